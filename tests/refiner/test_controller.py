import subprocess
import sys

import numpy as np
import pytest

import voicezoo
from voicezoo import Span, Voice, VoicezooError, VoicezooWarning
from voicezoo.cli import run
from voicezoo.testing import tiny_voice

TEXT = "My father measures each long wooden shelf."
OFF = {"refiner.amount": 0}


@pytest.fixture(scope="module")
def lark():
    return voicezoo.load("lark")


def spectrum(voice, controls, text=TEXT):
    return voice.say(text, controls).streams["spectrum"]


def test_it_is_on_by_default_and_off_leaves_the_trees_alone(lark):
    trees = Voice(lark.card, lark.questions, lark.streams, lark.gv, lark.monophones)
    np.testing.assert_array_equal(lark.say(TEXT, OFF).samples, trees.say(TEXT).samples)
    on, off = spectrum(lark, {}), spectrum(lark, OFF)
    assert np.abs(on - off)[:, 1:13].mean() > 0.03
    np.testing.assert_allclose(spectrum(lark, {"refiner.amount": 0.5}), (on + off) / 2, atol=1e-5)


@pytest.mark.filterwarnings("ignore::voicezoo.VoicezooWarning")
@pytest.mark.parametrize(
    "controls",
    [{"quality.brightness": 1}, {"emotion.angry": 1}, {"blend.voice": "bdl", "blend.weight": 0.5}],
    ids=str,
)
def test_a_control_keeps_its_effect(lark, controls):
    def effect(refiner):
        steered, plain = (lark.say(TEXT, refiner | each) for each in (controls, {}))
        voiced = [s.streams["spectrum"][s.f0 > 0].mean(axis=0)[:8] for s in (steered, plain)]
        pitch = [np.nanmean(s.streams["pitch"]) for s in (steered, plain)]
        return np.append(voiced[0] - voiced[1], pitch[0] - pitch[1])

    on, off = effect({}), effect(OFF)
    assert np.linalg.norm(off) > 0.1
    assert on @ off / (off @ off) == pytest.approx(1, abs=0.2)


def test_a_word_is_refined_alone(lark):
    parts = ["My father ", Span("measures", OFF), " each long wooden shelf."]
    speech = lark.say(parts)
    start, end = (round(t / 0.005) for t in (speech.words[2].start, speech.words[2].end))
    word, rest = slice(start + 3, end - 3), np.r_[: start - 3, end + 3 : len(speech.f0)]
    np.testing.assert_allclose(speech.streams["spectrum"][word], spectrum(lark, OFF)[word], 0, 1e-5)
    np.testing.assert_allclose(speech.streams["spectrum"][rest], spectrum(lark, {})[rest], 0, 1e-5)


def test_a_voice_with_no_refiner_takes_off_and_warns_of_on(capsys, tmp_path):
    voice = tiny_voice()
    np.testing.assert_array_equal(voice.say(TEXT, OFF).samples, voice.say(TEXT).samples)
    with pytest.warns(VoicezooWarning, match="has no refiner"):
        voice.say(TEXT, {"refiner.amount": 1})
    voice.save(tmp_path / "voice")
    assert run(["controls", "-v", str(tmp_path / "voice")]) == 0
    assert "refiner.amount" not in capsys.readouterr().out


def test_a_refiner_is_not_lent_to_another_voice(lark):
    with pytest.raises(VoicezooError, match="fits that voice alone"):
        tiny_voice().say(TEXT, {"refiner.amount": 1}, models=[lark])


def test_its_trees_are_exported(lark, tmp_path):
    assert run(["export", "lark", "-o", str(tmp_path / "lark.htsvoice")]) == 0
    exported = voicezoo.load(tmp_path / "lark.htsvoice").say(TEXT)
    assert np.median(exported.f0[exported.f0 > 0]) == pytest.approx(lark.usual_pitch, rel=0.15)


def test_speaking_needs_no_pytorch():
    code = (
        "import sys, voicezoo; voicezoo.load('lark').say('Hi.'); sys.exit('torch' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
