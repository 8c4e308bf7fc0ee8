"""What comes with a voice file: RHVoice's settings, notices, and a place on the system."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import voicezoo
from voicezoo import Span, VoicezooWarning, registry
from voicezoo.cli import run
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.utterance import Utterance
from voicezoo_hts.parser import read_contents
from voicezoo_hts.postfilter import postfilter
from voicezoo_hts.voices import voice_of
from voicezoo_hts.writer import serialise

REFINED = Path(__file__).parents[1] / "formats" / "2" / "refined-voice"


@pytest.fixture
def home(toy, tmp_path):
    """A toy voice, laid out as RHVoice's are."""
    (tmp_path / "toy" / "24000").mkdir(parents=True)
    (tmp_path / "toy" / "24000" / "voice.data").write_bytes(serialise(toy()))
    return tmp_path / "toy"


def bare(folder):
    path = folder / "24000" / "voice.data"
    return voice_of(read_contents(path), path)


def test_a_real_voice_has_its_name_and_its_postfilter(shared):
    folder = shared / "htsvoices" / "rhvoice-slt-24k"
    (utterance,) = registry.front_end("en").read([Span("The birch canoe slid on the planks.")], {})
    voice = voicezoo.load(folder)
    assert voice.card.name == "Slt"
    ours, plain = (each.say(utterance).streams["spectrum"] for each in (voice, bare(folder)))
    theirs = postfilter(plain, voice.card.space.warping, 0.4)
    np.testing.assert_allclose(ours[:, 1:], theirs[:, 1:], atol=1e-4)
    decibels = 20 / np.log(10) * (ours - theirs)[:, 0]
    assert np.sqrt(np.mean(decibels**2)) < 0.5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_beta_gain_and_voicing(home, toy_labels, encoding):
    labels = Utterance(read_labels(toy_labels).labels)
    plain = bare(home).say(labels)
    default = voicezoo.load(home).say(labels).streams["spectrum"]
    np.testing.assert_allclose(default[:, 2:], 1.4 * plain.streams["spectrum"][:, 2:], atol=0.02)
    text = "; mine\nbeta = 0\nGain=2 ; loud\nvoicing=0.7\nkey=173"
    (home / "voice.params").write_text(text, encoding, newline="\r\n")
    (home / "voice.info").write_text("name=Zoë\n", encoding)
    voice = voicezoo.load(home / "24000" / "voice.data")
    speech = voice.say(labels)
    change = speech.streams["spectrum"] - plain.streams["spectrum"]
    np.testing.assert_allclose(change - [np.log(2), 0, 0, 0], 0, atol=1e-3)
    assert (speech.f0 > 0).sum() < (plain.f0 > 0).sum()
    assert voice.card.name == "Zoë"


@pytest.mark.parametrize("value", ["much", "9", "nan", ""])
def test_a_wrong_setting_keeps_the_default(home, value):
    default = voicezoo.load(home)
    assert default.card.name == "toy"
    (home / "voice.params").write_text(f"beta={value}")
    with pytest.warns(VoicezooWarning, match="is not a number from -0.8 to 0.8, so 0.4 is used"):
        assert voicezoo.load(home).packed() == default.packed()


def test_files_in_an_unknown_code_page_still_give_the_settings(home):
    (home / "voice.params").write_text("beta=0.1")
    expected = voicezoo.load(home).packed()
    (home / "voice.params").write_text("; Настройки голоса\nbeta=0.1", "cp1251")
    (home / "voice.info").write_text("name=Анна", "cp1251")
    with pytest.warns(VoicezooWarning, match="only its ASCII lines are used"):
        voice = voicezoo.load(home)
    assert (voice.card.name, voice.packed()) == ("toy", expected)


def test_hts_engine_takes_no_settings_but_its_flags(home, toy_labels, both):
    both("-m", home / "24000" / "voice.data", toy_labels)


def test_the_systems_voices_go_by_name(home, toy_path, tmp_path, monkeypatch, capsys):
    share = tmp_path / "share"
    shutil.copytree(home, share / "RHVoice/voices/Anna")
    for place in ("festival/voices/us/fest/hts/fest.htsvoice", "hts-voice/x/jtalk.htsvoice"):
        (share / place).parent.mkdir(parents=True)
        shutil.copy(toy_path, share / place)
    (share / "hts-voice/x/COPYING").write_text("Its terms.")
    (share / "hts-voice/x/rotten.htsvoice").write_text("rot")
    monkeypatch.setenv("XDG_DATA_DIRS", str(share))
    assert run(["list", "--json"]) == 0
    listed = {model["name"]: model for model in json.loads(capsys.readouterr().out)}
    for name in ("rhvoice-anna", "fest", "jtalk"):
        assert (listed[name]["voice"], listed[name]["rate"]) == (True, 8000)
        assert voicezoo.load(name).card.name == name
    assert voicezoo.load("jtalk").card.notices == ("Its terms.",)
    assert "rotten is not an HTS voice" in listed["rotten"]["error"]


def test_debians_festival_voice_speaks_by_name(voice_path):
    by_path, by_name = map(voicezoo.load, (voice_path("debian"), "cmu_us_slt_arctic_hts"))
    np.testing.assert_array_equal(by_name.say("Hello.").samples, by_path.say("Hello.").samples)


def test_an_export_keeps_its_licence_and_notices(toy_path, toy_labels, tmp_path, both):
    notices = ("© Ünïcode\n[DATA]\n" + "long " * 500 + "end", "Second.")
    voice = voicezoo.load(toy_path).described(licence="CC-BY-4.0 AND MIT", notices=notices)
    voice.save(tmp_path / "model")
    assert run(["export", str(tmp_path / "model"), "-o", str(tmp_path / "out.htsvoice")]) == 0
    card = voicezoo.load(tmp_path / "out.htsvoice").card
    assert (card.licence, card.notices) == ("CC-BY-4.0 AND MIT", notices)
    both("-m", tmp_path / "out.htsvoice", toy_labels)


def test_a_refined_voice_is_exported_as_the_voice_beneath(tmp_path, capsys):
    assert run(["export", str(REFINED), "-o", str(tmp_path / "out.htsvoice")]) == 0
    assert "the refiner of refined-voice is left out" in capsys.readouterr().err
    labels = next(iter(registry.front_end("en").read([Span("Good morning.")], {})))
    voices = voicezoo.load(tmp_path / "out.htsvoice"), voicezoo.load(REFINED)
    exported, beneath = (voice.states(labels).streams for voice in voices)
    for stream in ("spectrum", "pitch"):
        np.testing.assert_allclose(exported[stream].mean, beneath[stream].mean, atol=1e-6)
