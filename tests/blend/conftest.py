from dataclasses import replace

import numpy as np
import pytest

from voicezoo.hsmm.trees import Tied
from voicezoo.testing import tiny_voice
from voicezoo.training.trainer import train

# Each speaker's pitch and formants, and the semitones and tempo that they add when happy.
SPEAKERS = {"low": (100, 0.95, 2, 0.9), "mid": (150, 1.05, 4, 0.8), "high": (240, 1.2, 9, 0.6)}


def planted(name, pitch, formants=1.0, length=1.0):
    voice = tiny_voice(pitch, formants)
    tied = voice.streams["duration"]
    slower = Tied(tied.forest, replace(tied.leaves, mean=tied.leaves.mean * length))
    phones = voice.monophones.streams
    lengths = replace(phones["duration"], mean=phones["duration"].mean * length)
    return replace(
        voice,
        card=voice.card.model_copy(update={"name": name}),
        streams={**voice.streams, "duration": slower},
        monophones=replace(voice.monophones, streams={**phones, "duration": lengths}),
    )


@pytest.fixture(scope="session")
def make_voice():
    return planted


@pytest.fixture(scope="session")
def semitones():
    """From one speech's mean pitch to another's."""

    def between(first, second):
        low, high = (np.nanmean(each.streams["pitch"]) for each in (first, second))
        return 12 * (high - low) / np.log(2)

    return between


@pytest.fixture(scope="session")
def voices(tmp_path_factory):
    """A folder of finished voices, named SPEAKER_EMOTION."""
    folder = tmp_path_factory.mktemp("voices")
    for speaker, (pitch, formants, rise, length) in SPEAKERS.items():
        planted(f"{speaker}_normal", pitch, formants).save(folder / f"{speaker}_normal")
        happy = planted(f"{speaker}_happy", pitch * 2 ** (rise / 12), formants, length)
        happy.save(folder / f"{speaker}_happy")
    return folder


@pytest.fixture(scope="session")
def pool_folder(voices, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models") / "three"
    train("pool", voices, folder, jobs=1)
    return folder
