import subprocess
from dataclasses import replace

import numpy as np
import pytest
import soundfile

import voicezoo
from voicezoo import Span, VoicezooError, registry
from voicezoo.cli import run
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.inheritance import plain_voice
from voicezoo.models.space import AcousticSpace
from voicezoo_hts.export import write_voice
from voicezoo_hts.lowpass import TAPS, mixing_filters

TEXT = "Several quick showers passed over the village before the sun came back."


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    path = tmp_path_factory.mktemp("export") / "slt.htsvoice"
    assert run(["export", "slt", "-o", str(path)]) == 0
    return path


@pytest.fixture(scope="module")
def beneath():
    """slt, less what an .htsvoice file cannot hold."""
    voice = plain_voice(voicezoo.load("slt"), pauses=None)
    streams = {n: s.model_copy(update={"noise_cut": 0}) for n, s in voice.card.streams.items()}
    unlimited = ((0.01, 10),) * (voice.card.space.order + 1)  # as hts_engine's GV is
    streams["spectrum"] = streams["spectrum"].model_copy(update={"gv_limits": unlimited})
    return voice.described(streams=streams)


def octave_levels(samples):
    edges = np.array([125, 500, 1000, 2000, 4000]) * len(samples) // 16000
    return 10 * np.log10(np.add.reduceat(np.abs(np.fft.rfft(samples)) ** 2, edges))


def test_hts_engine_plays_a_trained_voice_much_as_we_do(both, exported, beneath, tmp_path):
    (utterance,) = registry.front_end("en").read([Span(TEXT)], {})
    (tmp_path / "a.lab").write_text("\n".join(utterance.labels) + "\n")
    files = both("-m", exported, tmp_path / "a.lab", outputs="dmflw")
    speech = beneath.say(utterance)
    spectrum, pitch = (np.fromfile(files[kind][1], np.float32) for kind in "mf")
    np.testing.assert_array_equal(pitch > 0, speech.f0 > 0)
    np.testing.assert_allclose(np.exp(pitch), speech.f0, rtol=0.05)
    assert np.std(spectrum - speech.streams["spectrum"].ravel()) < 0.04
    theirs = soundfile.read(files["w"][1])[0]
    off = np.abs(octave_levels(theirs) - octave_levels(speech.samples))
    assert (off < [1, 1, 1, 1, 2.5]).all()


def test_festival_speaks_with_it(exported, beneath, program, voice_path, tmp_path):
    voice_path("debian")
    flags = f'(list (list "-m" "{exported}"))'
    choose = f"(begin (voice_cmu_us_slt_arctic_hts) (set! hts_engine_params {flags}))"
    command = [program("text2wave"), "-eval", choose, "-o", tmp_path / "a.wav"]
    subprocess.run(command, input=TEXT, text=True, check=True)
    samples, rate = soundfile.read(tmp_path / "a.wav")
    ours = beneath.say(TEXT).samples
    assert rate == 16000
    np.testing.assert_allclose(octave_levels(samples), octave_levels(ours), atol=4)


def test_it_keeps_its_dialect_and_credit(tmp_path):
    voice = voicezoo.load("average")
    before = voice.card.model_copy(update={"licence": "CC-BY-4.0", "credit": ("Our\nvoice",) * 999})
    write_voice(replace(voice, card=before), tmp_path / "a.htsvoice")
    after = voicezoo.load(tmp_path / "a.htsvoice").card
    assert (after.language, after.labels) == (before.language, before.labels)
    assert after.description.startswith("Licence: CC-BY-4.0. Notices to pass on")
    assert "Our voice" in after.description
    assert after.notices == before.notices


@pytest.mark.parametrize("name", ["mei_sad", "f01-happy"])
def test_an_hts_voice_comes_back_unchanged(voice_path, shared, tmp_path, name):
    voice = voicezoo.load(voice_path(name))
    write_voice(voice, tmp_path / "a.htsvoice")
    utterance = Utterance(read_labels(shared / "htsvoices/labels-ja/ja4.lab").labels)
    again = voicezoo.load(tmp_path / "a.htsvoice")
    np.testing.assert_array_equal(again.say(utterance).samples, voice.say(utterance).samples)


def test_odd_question_names_and_voicing_thresholds_survive(both, toy_path, toy_labels):
    voice = voicezoo.load(toy_path)
    patterns = dict(zip(['is "é" {a}', 'is "è" {a}'], [("*-sil+*",), ()], strict=True))
    pitch = voice.card.streams["pitch"].model_copy(update={"voicing_threshold": 0.7})
    card = voice.card.model_copy(update={"streams": {**voice.card.streams, "pitch": pitch}})
    voice = replace(voice, card=card, questions=Questions(patterns))
    write_voice(voice, toy_path)
    pitch = np.fromfile(both("-m", toy_path, toy_labels)["f"][1], np.float32)
    f0 = voice.say(Utterance(read_labels(toy_labels).labels)).f0
    np.testing.assert_allclose(np.exp(pitch), f0, rtol=1e-3)


def test_a_pattern_that_the_format_cannot_hold_is_refused(toy_path):
    voice = replace(voicezoo.load(toy_path), questions=Questions({"a": ['*-"a+*'], "b": ["*"]}))
    with pytest.raises(VoicezooError, match="cannot hold the pattern"):
        write_voice(voice, toy_path)
    assert voicezoo.load(toy_path).questions.patterns["C-sil"] == ("*-sil+*",)


def test_mixing_filters_keep_the_noise_share_and_the_power():
    hertz = (0, 4000, 8000)
    space = AcousticSpace(rate=16000, frame_shift=80, order=1, warping=0, aperiodicity_hertz=hertz)
    (taps,) = mixing_filters(np.array([[-40.0, -4, 0]]), space)
    response = np.fft.rfft(np.roll(np.pad(taps, (0, 64 - TAPS)), -(TAPS // 2)))[:-3]
    wanted = 10 ** (np.interp(np.arange(30) * 250, hertz, [-40, -4, 0]) / 20)
    np.testing.assert_allclose(abs(1 - response), wanted, atol=0.05)
    np.testing.assert_allclose(abs(response) ** 2 + abs(1 - response) ** 2, 1, atol=0.05)
