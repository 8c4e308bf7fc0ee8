"""Speaker-adaptive training and adaptation, on speakers drawn from one known HSMM."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
import safetensors.numpy

from voicezoo.edits.transforms import Transforms
from voicezoo.errors import VoicezooError
from voicezoo.hsmm.labels import PHONES
from voicezoo.hsmm.phonelabels import phone_contexts
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.space import AcousticSpace
from voicezoo.training.adaptation.adapting import (
    AdaptationSettings,
    estimate_transforms,
    refine,
    transforms_by_group,
)
from voicezoo.training.adaptation.speaker_adaptive import train_average
from voicezoo.training.alignment.dataset import Dataset
from voicezoo.training.alignment.statistics import gather
from voicezoo.training.corpus.examples import Example
from voicezoo.training.corpus.reading import Recording
from voicezoo.training.estimation.recipe import train_voice
from voicezoo.training.run import Run

NAMES = ["pau", "a", "i", "s", "m"]
SPACE = AcousticSpace(rate=16000, frame_shift=80, order=3, warping=0.42)
RNG = np.random.default_rng(0)
SPECTRUM = RNG.normal(0, 0.5, (5, 1, 4)) + RNG.normal(0, 0.3, (5, 5, 4))
PITCH = np.log([np.nan, 140, 170, np.nan, 120])
NOISE = np.array([0.0, -20, -15, 0, -25])
LENGTH = RNG.uniform(3, 7, (5, 5))
TURN, SHIFT = RNG.normal(0, 0.12, (4, 4)), RNG.normal(0, 0.4, 4)
SENTENCE = [0, 1, 3, 2, 4, 1, 2, 3, 4, 0]


@dataclass(frozen=True)
class Drawn:
    """Stands in for the cache of analysed audio."""

    tracks: dict
    space = SPACE

    def streams(self):
        return self.tracks


def spectrum_of(way, spectrum):
    """Speakers lie along one line, with the average at 0."""
    return spectrum @ (np.eye(4) + way * TURN).T + way * SHIFT


def draw(way, number):
    rng = np.random.default_rng([number, round(100 + 10 * way)])
    phones = np.array([0, *(1 + np.cumsum(rng.integers(1, 4, 8)) % 4), 0])
    durations = (rng.normal(LENGTH[phones], 1) * (1 + 0.2 * way)).round().clip(1).astype(int)
    phone, state = np.divmod(np.repeat(np.arange(50), durations.ravel()), 5)
    tracks = {
        "aperiodicity": rng.normal(NOISE[phones[phone]] * (1 + 0.2 * way), 1)[:, None],
        "pitch": rng.normal(PITCH[phones[phone]] + 0.3 * way, 0.02)[:, None],
        "spectrum": spectrum_of(way, rng.normal(SPECTRUM[phones[phone], state], 0.1)),
    }
    recording = Recording(f"{way}_{number}", Path(), None, None, str(way))
    utterance = Utterance(phone_contexts([NAMES[n] for n in phones]))
    return Example(recording, Drawn(tracks), utterance, durations)


def blurred(example):
    """With each phone shared evenly among its states."""
    ends = np.outer(example.durations.sum(axis=1), np.arange(6) / 5).round().astype(int)
    return replace(example, durations=np.diff(ends))


def row(voice):
    return voice.states(Utterance(phone_contexts([NAMES[n] for n in SENTENCE]))).streams


def assert_speaks_as(streams, way, phones=SENTENCE):
    voiced = ~np.isnan(PITCH[phones])
    assert (
        np.abs(streams["spectrum"].mean[..., :4] - spectrum_of(way, SPECTRUM[phones])).mean() < 0.03
    )
    assert (
        np.abs(streams["pitch"].mean[voiced, :, 0].T - PITCH[phones][voiced] - 0.3 * way).max()
        < 0.03
    )
    assert (
        np.abs(streams["aperiodicity"].mean[..., 0].T - NOISE[phones] * (1 + 0.2 * way)).mean()
        < 0.7
    )
    assert np.abs(streams["duration"].mean[:, 0] - LENGTH[phones] * (1 + 0.2 * way)).mean() < 0.4


@pytest.fixture(scope="module")
def dataset():
    examples = tuple(draw(way, n) for way in (-1, -0.5, 0.5, 1) for n in range(20))
    return Dataset(examples, SPACE, "und", PHONES, {})


@pytest.fixture(scope="module")
def average(dataset):
    lines = []
    return train_average(Run(tell=lines.append), dataset, mdl=2)[0], lines


@pytest.fixture(scope="module")
def target():
    return [draw(1.5, n) for n in range(30)]


def test_the_average_has_no_speaker_in_its_variances(average, dataset):
    streams, pooled = row(average[0]), row(train_voice(Run(), dataset, mdl=2)[0])
    assert_speaks_as(streams, 0.15)  # slower speakers give more frames
    assert np.median(streams["spectrum"].variance[..., :4]) < 0.02
    assert streams["pitch"].variance[1, 2, 0] < 0.05 * pooled["pitch"].variance[1, 2, 0]


def test_speaker_adaptive_training_raises_the_likelihood(dataset):
    lines = []
    rough = replace(dataset, examples=tuple(map(blurred, dataset.examples)))
    train_average(Run(tell=lines.append), rough, mdl=2)
    scores = [float(line.split()[2]) for line in lines if line.startswith("log likelihood")]
    assert len(scores) > 1
    assert (np.diff(scores) > 0).all()


@pytest.mark.parametrize("constrained", [False, True])
def test_a_new_speaker_is_recovered(average, target, constrained):
    base, rough = average[0], [blurred(example) for example in target]
    adapted = estimate_transforms(
        Run(), base, rough, AdaptationSettings(constrained, 2, 30, passes=4)
    )
    voice = adapted.transforms.apply(base)
    assert_speaks_as(row(voice), 1.5)
    assert_speaks_as(
        voice.monophones.streams, 1.5, [NAMES.index(p) for p in base.monophones.phones]
    )
    assert adapted.log_likelihoods[-1] > adapted.log_likelihoods[0]
    own = np.median([e.tracks()["spectrum"][e.speaking()].var(axis=0) for e in target], axis=0)
    np.testing.assert_allclose(voice.gv["spectrum"].leaves.mean[0, :2], own[:2], rtol=0.15)


def test_each_step_raises_the_likelihood_of_held_out_recordings(average):
    def lisping(number):
        example = draw(1.5, number)
        lisp = np.repeat(
            [p == "s" for p in example.utterance.phones], example.durations.sum(axis=1)
        )
        example.features.tracks["spectrum"][lisp, 1] += 0.5
        return example

    base, examples = average[0], [lisping(n) for n in range(30)]
    adapted = estimate_transforms(Run(), base, examples[:20], AdaptationSettings(classes=1))
    voices = base, adapted.transforms.apply(base), refine(Run(), base, adapted)
    scores = [gather(Run(), examples[20:], voice).log_likelihood for voice in voices]
    assert (np.diff(scores) > 0.1).all()


def test_groups_get_what_each_would_alone(average, target):
    groups = {"one": target[:3], "two": [draw(-1, n) for n in range(3)]}
    together = transforms_by_group(Run(), average[0], groups)
    for name, examples in groups.items():
        alone = estimate_transforms(Run(), average[0], examples).transforms
        np.testing.assert_equal(together[name].transforms.tensors(), alone.tensors())


@pytest.mark.parametrize("constrained", [False, True])
def test_stored_transforms_give_the_same_voice(average, target, constrained):
    base = average[0]
    transforms = estimate_transforms(
        Run(), base, target[:5], AdaptationSettings(constrained)
    ).transforms
    stored = {name: np.ascontiguousarray(each) for name, each in transforms.tensors().items()}
    stored = safetensors.numpy.load(safetensors.numpy.save(stored))
    made = Transforms.from_tensors(stored).apply(base).tensors()
    for name, expected in transforms.apply(base).tensors().items():
        np.testing.assert_allclose(made[name], expected, rtol=5e-3, atol=0.01)

    with pytest.raises(ValueError, match="class"):
        Transforms.from_tensors(stored | {"streams/pitch/leaves": np.array([200])})
    other = replace(base, streams={**base.streams, "pitch": base.streams["duration"]})
    with pytest.raises(VoicezooError, match="another base"):
        transforms.apply(other)


def test_a_stopped_run_resumes_to_the_same_transforms(average, target, tmp_path):
    whole = estimate_transforms(Run(checkpoints=tmp_path), average[0], target[:4])
    for late in sorted(tmp_path.iterdir())[2:]:
        late.unlink()
    lines = []
    again = estimate_transforms(
        Run(checkpoints=tmp_path, tell=lines.append), average[0], target[:4]
    )
    assert lines.count("Transforms: resumed") == 2
    np.testing.assert_equal(again.transforms.tensors(), whole.transforms.tensors())
