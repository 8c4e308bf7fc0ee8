import numpy as np
import pytest

from voicezoo.testing import check_controller, check_trainer, tiny_voice


@pytest.fixture(scope="module")
def model():
    """Trained on the tiny corpus, whose speaker is at about 130 Hz."""
    return check_trainer("old_pitch")


def test_the_controller_keeps_its_contract(model):
    check_controller("old_pitch", models=[model])


def test_a_high_voice_takes_the_pitch_of_the_corpus(model):
    speech = tiny_voice(pitch=220).say("Hello there.", {"old_pitch.amount": 1}, models=[model])
    assert np.median(speech.f0[speech.f0 > 0]) == pytest.approx(130, rel=0.1)
