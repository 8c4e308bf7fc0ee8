import numpy as np
import soundfile

import voicezoo
from voicezoo import registry
from voicezoo.testing import SENTENCES, check_controller, check_trainer, tiny_voice
from voicezoo_whisper.model import timbre


def test_a_voice_learns_to_whisper(tmp_path):
    speaker = tiny_voice(tilt=20)
    vocoder = registry.get("vocoders", "fast")
    for number, text in enumerate(SENTENCES[:3]):
        streams = speaker.say(text).streams
        unvoiced = {**streams, "pitch": streams["pitch"] * np.nan}
        soundfile.write(tmp_path / f"{number}.wav", vocoder(unvoiced, speaker.card.space, 0), 16000)
        (tmp_path / f"{number}.txt").write_text(text)

    model = check_trainer("whisper", [tmp_path])
    check_controller("whisper", "slt", [model])

    speech = voicezoo.load("slt").say("Keep it quiet.", {"whisper.amount": 1}, models=[model])
    assert not speech.f0.any()
    assert np.allclose(timbre(speech.streams["spectrum"]), model.timbre, atol=1e-3)
