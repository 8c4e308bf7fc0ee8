from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import voicezoo
from voicezoo import VoicezooError
from voicezoo.cli import run
from voicezoo.hsmm import labels
from voicezoo_hts.voices import voice_of


@pytest.mark.parametrize(
    ("name", "language", "dialect", "third"),
    [
        ("debian", "en", labels.ENGLISH, set()),
        ("arctic_slt", "en", labels.ENGLISH_CARET, {"lowpass"}),
        ("voice.data", "en", labels.ENGLISH_RHVOICE, {"aperiodicity"}),
        ("f01-sad", "ja", labels.JAPANESE, {"lowpass"}),
    ],
)
def test_the_card_describes_the_voice(voice_path, name, language, dialect, third):
    card = voicezoo.load(voice_path(name)).card
    assert (card.language, card.labels) == (language, dialect)
    assert set(card.streams) == {"spectrum", "pitch", *third}


def test_another_language_under_the_english_header_does_not_read_english(toy):
    questions = {"a": ("*-a+*", "*-aa+*"), "b": tuple(f"*-{phone}+*" for phone in "eioubdgmn")}
    contents = replace(toy(), label_format="HTS_TTS_ENG", questions=questions)
    with pytest.raises(VoicezooError, match="give labels"):
        voice_of(contents, Path("toy")).say("Hello.")


@pytest.mark.parametrize("name", ["debian", "arctic_slt"])
def test_say_gives_hts_engines_tracks_for_the_labels_of_a_text(
    both, voice_path, tmp_path, capsys, name
):
    text, voice = "Well, is it raining?", voice_path(name)
    assert run(["text", text, "--as", "labels", "-v", voice]) == 0
    (tmp_path / "a.lab").write_text(capsys.readouterr().out)
    files = both("-m", voice, "-p", 8, tmp_path / "a.lab", outputs="mf")
    spectrum, pitch = (np.fromfile(files[kind][1], np.float32) for kind in "mf")
    speech = voicezoo.load(voice).say(text)
    np.testing.assert_allclose(speech.streams["spectrum"].ravel(), spectrum, atol=1e-3)
    np.testing.assert_allclose(speech.f0, np.exp(pitch), rtol=1e-3)


def test_rhvoice_does_not_take_speech_for_pauses(voice_path):
    voice = voicezoo.load(Path(voice_path("voice.data")).parent)
    speech = voice.say("We are all well.")
    vowels = [phone for phone in speech.phones if phone.text in ("iy", "aa", "ao", "eh")]
    frames = np.concatenate([np.arange(round(p.start * 200), round(p.end * 200)) for p in vowels])
    assert speech.streams["spectrum"][frames, 0].min() > 4
    assert np.median(speech.streams["aperiodicity"][frames, 0]) < -30


def test_is_found_by_any_name_and_saves_as_a_model(toy_path, toy_labels, tmp_path):
    voicezoo.load(toy_path.parent).save(tmp_path / "saved")
    for name in (toy_path.rename(tmp_path / "renamed"), tmp_path / "saved"):
        wav = name.with_suffix(".wav")
        assert run(["say", "--labels", str(toy_labels), "-v", str(name), "-o", str(wav)]) == 0
    assert (tmp_path / "renamed.wav").read_bytes() == (tmp_path / "saved.wav").read_bytes()


def test_a_missing_file_is_not_looked_for_on_the_hub():
    with pytest.raises(VoicezooError, match=r"cannot read mei/lost\.htsvoice: No such file"):
        voicezoo.load("mei/lost.htsvoice")
