"""Each check catches the faults that it names."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
from pydantic import Field

from outside_plugins import registered
from voicezoo import registry
from voicezoo.models.cards import Card
from voicezoo.models.model import Model
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.options import Options
from voicezoo.testing import (
    check_card,
    check_controller,
    check_trainer,
    check_vocoder,
    tiny_voice,
)
from voicezoo.training.trainer import Trainer


def raised(tracks, by=0.1):
    return replace(tracks, streams={**tracks.streams, "pitch": tracks.streams["pitch"] + by})


def in_place(self, tracks):
    tracks.streams["pitch"][:] += 0.1
    return tracks


def spoiling_the_voice(self, tracks):
    self.voice.streams["pitch"].leaves.occupancy[:] += 1
    return raised(tracks)


def not_finite(self, tracks):
    spectrum = tracks.streams["spectrum"] * np.nan
    return replace(tracks, streams={**tracks.streams, "spectrum": spectrum})


GOOD = {"default": 0.0, "ge": 0, "le": 1, "description": "How much"}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("edit", "lacking", "complaint"),
    [
        (lambda self, tracks: tracks, "", "no setting"),
        (lambda self, tracks: None, "", "must return Tracks"),
        (lambda self, tracks: raised(tracks, np.random.default_rng().random()), "", "same input"),
        (in_place, "", "must edit a copy"),
        (spoiling_the_voice, "", "changed a voice"),
        (not_finite, "", "NaN"),
        *[
            (lambda self, tracks: raised(tracks), key, key)
            for key in ("default", "le", "description")
        ],
    ],
)
def test_a_faulty_controller(edit, lacking, complaint):
    class Faulty(Controller):
        class options(Options):
            amount: float = Field(**{key: GOOD[key] for key in GOOD.keys() - {lacking}})

        def tracks(self, tracks, controls):
            return edit(self, tracks)

    with registered("controllers", "x", Faulty), pytest.raises(AssertionError, match=complaint):
        check_controller("x")


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        (lambda samples: samples[:-1], "length"),
        (lambda samples: samples.astype(float), "float32"),
        (lambda samples: samples * 32768, "level"),
        (lambda samples: np.repeat(samples, 2)[: len(samples)], "pitch"),
        (lambda samples: samples * np.random.default_rng().uniform(0.9, 1), "same seed"),
    ],
)
def test_a_faulty_vocoder(fault, complaint):
    fast = registry.get("vocoders", "fast")
    faulty = registered("vocoders", "x", lambda *arguments: fault(fast(*arguments)))
    with faulty, pytest.raises(AssertionError, match=complaint):
        check_vocoder("x")


@dataclass
class Lossy(Model):
    card: Card
    value: np.ndarray

    def tensors(self):
        return {"value": self.value}

    @classmethod
    def from_tensors(cls, card, tensors):
        return cls(card, tensors.get("value").round())


def test_a_faulty_kind_of_model():
    card = Card(kind="lossy")
    with pytest.raises(AssertionError, match="not registered"):
        check_card(Lossy(card, np.ones(1)))
    with registered("card_kinds", "lossy", Lossy):
        with pytest.raises(AssertionError, match="does not undo"):
            check_card(Lossy(card, np.array([0.3])))
        with pytest.raises(AssertionError, match="without 'value'"):
            check_card(Lossy(card, np.ones(1)))
        with pytest.raises(AssertionError, match="CONTROLLER"):
            check_card(Lossy(Card(kind="lossy", controls={"rate": (0, 1)}), np.ones(1)))


@pytest.mark.parametrize(
    ("work", "complaint"),
    [
        (lambda source: (source / "scratch").touch(), "changed the files"),
        (lambda source: next(source.iterdir()), "needs a VoicezooError"),
        (lambda source: None, "from nothing"),
    ],
)
def test_a_faulty_trainer(work, complaint, tmp_path):
    class Faulty(Trainer):
        def train(self, sources, options, run):
            work(Path(sources[0]))
            return tiny_voice()

    (tmp_path / "data").touch()
    with registered("trainers", "x", Faulty), pytest.raises(AssertionError, match=complaint):
        check_trainer("x", [tmp_path])
