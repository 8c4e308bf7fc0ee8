"""EM on streams drawn from a known HSMM."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from voicezoo.formats.labelfiles import phone_contexts
from voicezoo.hsmm.labels import PHONES
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.space import AcousticSpace
from voicezoo.training.alignment.dataset import Dataset
from voicezoo.training.alignment.flat_start import align
from voicezoo.training.alignment.statistics import gather
from voicezoo.training.corpus.examples import Example
from voicezoo.training.corpus.reading import Recording
from voicezoo.training.estimation.recipe import reestimate, train_voice
from voicezoo.training.run import Run

NAMES = ["pau", "a", "i", "s", "m"]
SPACE = AcousticSpace(rate=16000, frame_shift=80, order=5, warping=0.42)
RNG = np.random.default_rng(0)
SPECTRUM = RNG.normal(0, 0.4, (5, 1, 6)) + RNG.normal(0, 0.25, (5, 5, 6))
SPECTRUM[1:, :, 0] += 5
PITCH = np.log([np.nan, 200, 240, np.nan, 180])
LENGTH = RNG.uniform(3, 7, (5, 5))


@dataclass(frozen=True)
class Drawn:
    """Stands in for the cache of analysed audio."""

    tracks: dict
    durations: np.ndarray
    space = SPACE

    def streams(self):
        return self.tracks


def draw(number):
    rng = np.random.default_rng(number)
    phones = np.array([0, *(1 + np.cumsum(rng.integers(1, 4, 8)) % 4), 0])
    durations = rng.normal(LENGTH[phones], 1).round().clip(1).astype(int)
    phone, state = np.divmod(np.repeat(np.arange(50), durations.ravel()), 5)
    tracks = {
        "spectrum": rng.normal(SPECTRUM[phones[phone], state], 0.1).astype("f4"),
        "pitch": (PITCH[phones[phone]] + rng.normal(0, 0.02, len(phone)))[:, None].astype("f4"),
    }
    recording = Recording(str(number), Path(), None, None, "speaker")
    utterance = Utterance(phone_contexts([NAMES[n] for n in phones]))
    return Example(recording, Drawn(tracks, durations), utterance)


@pytest.fixture(scope="module")
def flat_started():
    return [example for example, _ in align(Run(), [draw(n) for n in range(60)], "und")]


@pytest.fixture(scope="module")
def trained():
    """From boundaries that are up to two frames out."""
    examples = []
    for example in map(draw, range(60)):
        ends = np.cumsum(example.features.durations)
        spare = np.sort(ends - np.arange(1, 51) + RNG.integers(-2, 3, 50)).clip(0, ends[-1] - 50)
        spare[-1] = ends[-1] - 50
        durations = 1 + np.diff(spare, prepend=0).reshape(10, 5)
        examples.append(Example(example.recording, example.features, example.utterance, durations))
    return train_voice(Run(), Dataset(tuple(examples), SPACE, "und", PHONES, {}), mdl=2)


def test_a_flat_start_finds_the_phones(flat_started):
    off = [
        np.cumsum(e.durations.sum(axis=1) - e.features.durations.sum(axis=1))[:-1] + e.frames[0]
        for e in flat_started
    ]
    assert np.mean(np.abs(off) <= 3) > 0.8


def test_planted_parameters_are_recovered(trained):
    voice, _ = trained
    phones = [0, 1, 3, 2, 4, 0]
    row = voice.states(Utterance(phone_contexts([NAMES[n] for n in phones]))).streams
    assert np.abs(row["spectrum"].mean[..., :6] - SPECTRUM[phones]).mean() < 0.02
    assert np.median(row["spectrum"].variance[..., 1:6]) == pytest.approx(0.01, rel=0.3)
    # The deltas were not planted, and a first state may shrink to model the jump into its phone.
    off = row["duration"].mean[:, 0] - LENGTH[phones]
    assert np.abs(off[:, 2:]).max() < 0.3
    assert np.abs(off[:, :2].sum(axis=1)).max() < 0.3
    voiced = ~np.isnan(PITCH[phones])
    assert ((row["pitch"].voiced > 0.5) == voiced[:, None]).all()
    assert np.abs(row["pitch"].mean[voiced, :, 0] - PITCH[phones][voiced, None]).max() < 0.02


def test_em_never_lowers_the_likelihood(trained, flat_started):
    voice, examples = reestimate(Run(), trained[0], flat_started, mdl=50)
    history = []
    for _ in range(5):
        history.append(gather(Run(), examples, voice).log_likelihood)
        voice, examples = reestimate(Run(), voice, examples)
    assert all(later >= earlier - 1e-6 for earlier, later in pairwise(history))
    assert history[-1] > history[0]


def test_repeated_contexts_share_their_rows(flat_started):
    once, thrice = (gather(Run(), flat_started[:5] * times, None) for times in (1, 3))
    assert thrice.labels == once.labels
    np.testing.assert_allclose(
        thrice.streams["spectrum"].total, 3 * once.streams["spectrum"].total, atol=1e-3
    )
