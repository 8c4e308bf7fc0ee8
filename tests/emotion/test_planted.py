"""Regression matrices are planted in generated features, and training must find them."""

from dataclasses import dataclass, replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from voicezoo.hsmm.phonelabels import phone_contexts
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.space import AcousticSpace
from voicezoo.training.alignment.dataset import Dataset
from voicezoo.training.corpus.examples import Example
from voicezoo.training.corpus.reading import Recording
from voicezoo.training.run import Run
from voicezoo_emotion.training.one_speaker import train_one_speaker
from voicezoo_emotion.training.sentences import pitch_register
from voicezoo_emotion.training.speakers import factor_speakers
from voicezoo_emotion.training.transfer import shared_offsets

SPACE = AcousticSpace(rate=16000, frame_shift=80, order=2, warping=0.42, aperiodicity_hertz=(0,))
STYLES = ("bright", "slow")
MEANS = np.random.default_rng(1).normal(size=(4, 5, 5)) * [2, 2, 2, 0.05, 1] + [0, 0, 0, 5, -9]
"""(pause and three phones) × states × (three cepstra, pitch, aperiodicity)."""
COLUMNS = np.array([[0.5, -0.4, 0.2, 0.3, 1.0], [-0.3, 0.0, 0.4, -0.1, -2.0]])
ONLY_IN_THE_FIRST_PHONE = np.array([[0, 0, 0.8, 0, 0], [0, 0, 0, 0, 0]])
FRAMES = np.array([0.0, 2.0])


@dataclass(frozen=True, eq=False)
class Generated:
    tracks: dict

    def streams(self):
        return self.tracks


def example(random, name, speaker, vector, bias, names):
    kinds = np.array([0, *(1 + np.cumsum(random.integers(1, 3, 8)) % 3), 0])
    durations = np.round(4 + vector @ FRAMES + random.normal(0, 0.5, (10, 5))).clip(1).astype(int)
    means = MEANS[kinds] + vector @ COLUMNS + bias
    means[kinds == 1] += vector @ ONLY_IN_THE_FIRST_PHONE
    frames = np.repeat(means.reshape(-1, 5), durations.ravel(), axis=0)
    frames += random.normal(size=frames.shape) * [0.1, 0.1, 0.1, 0.02, 0.1]
    tracks = {"spectrum": frames[:, :3], "pitch": frames[:, 3:4], "aperiodicity": frames[:, 4:]}
    # The first alignment is a frame out here and there, for EM to mend.
    ends = np.cumsum(durations) + np.append(random.integers(0, 2, durations.size - 1), 0)
    first = np.diff(ends, prepend=0).reshape(-1, 5)
    utterance = Utterance(phone_contexts([names[kind] for kind in kinds]))
    return Example(
        Recording(name, Path(), None, None, speaker), Generated(tracks), utterance, first
    )


def corpus(speakers, count, names=("pau", "a", "b", "c")):
    """`speakers` gives each one's bias, and the greatest intensity that they reach."""
    random, examples, vectors = np.random.default_rng(0), [], {}
    for speaker, (bias, most) in speakers.items():
        for number in range(count):
            vector = np.eye(3)[number % 3, 1:] * random.uniform(0.5, 1) * most
            examples.append(example(random, f"{speaker}{number}", speaker, vector, bias, names))
            vectors[f"{speaker}{number}"] = tuple(vector)
    return Dataset(tuple(examples), SPACE, "und", "phones", {}), vectors


def columns(offsets, name, phone):
    """Styles × dimensions, averaged over the states."""
    answers = offsets.questions.answers(phone_contexts(["pau", "c", phone, "c", "pau"])[2:3] * 2)
    return offsets.streams[name][0].at(answers, np.eye(2)).mean(axis=1)


def assert_planted(offsets, tolerance):
    for phone, planted in (("a", COLUMNS + ONLY_IN_THE_FIRST_PHONE), ("b", COLUMNS)):
        spectrum, pitch, noise = (
            columns(offsets, name, phone) for name in ("spectrum", "pitch", "aperiodicity")
        )
        found = np.column_stack([spectrum[:, :3], pitch[:, 0], noise[:, 0]])
        assert found == pytest.approx(planted, abs=tolerance)


def test_one_speakers_matrices_are_recovered_from_graded_intensities():
    dataset, vectors = corpus({"only": (0, 1.5)}, 120)
    told = []
    voice, fitted, _ = train_one_speaker(Run(tell=told.append), dataset, STYLES, vectors, 1, None)
    assert_planted(fitted.offsets, 0.06)
    assert columns(fitted.offsets, "duration", "b").mean(axis=1) == pytest.approx(FRAMES, abs=0.2)
    utterance = dataset.examples[0].utterance
    neutral = voice.states(utterance).streams["spectrum"].mean[utterance.phones.index("b")]
    assert neutral[:, :3] == pytest.approx(MEANS[2, :, :3], abs=0.1)
    likelihoods = [float(line.split()[2]) for line in told if line.startswith("log likelihood")]
    assert likelihoods[-1] > likelihoods[0]


def test_global_variance_follows_the_style():
    dataset, vectors = corpus({"only": (0, 1)}, 45)
    for each in dataset.examples:
        pitch = each.features.tracks["pitch"]
        pitch += (pitch - pitch.mean()) * (np.exp(0.5 * vectors[each.recording.id][0]) - 1)
    gv = train_one_speaker(Run(), dataset, STYLES, vectors, 1, None)[1].offsets.gv
    assert gv["pitch"][:, 0] == pytest.approx([1, 0], abs=0.25)


def test_speakers_are_factored_out_even_if_the_highest_acts_hardest():
    biases = np.array([[2, -1, 1, 0.6, 3], [0, 0, 0, 0, 0], [-2, 1, -1, -0.5, -3]])
    dataset, vectors = corpus(
        dict(zip("xyz", zip(biases, (2, 1, 0.6), strict=True), strict=True)), 90
    )
    factored = factor_speakers(Run(), dataset, STYLES, vectors, None)
    offsets = shared_offsets(Run(), [factored], STYLES, vectors, 1).offsets
    assert_planted(offsets, 0.25)
    assert columns(offsets, "pitch", "b")[:, 0] == pytest.approx(COLUMNS[:, 3], abs=0.02)
    assert np.exp(columns(offsets, "stretch", "b")[:, 0]) == pytest.approx([1, 1.45], abs=0.07)


def test_another_language_teaches_the_phones_that_sound_like_its_own():
    home, vectors = corpus({"x": (0, 1)}, 30)
    foreign, theirs = corpus({"y": (0.3, 1.5), "z": (-0.3, 1.5)}, 120, ("pau", "q", "a", "r"))
    vectors |= theirs
    datasets = home, replace(foreign, language="xx")
    languages = [factor_speakers(Run(), each, STYLES, vectors, None) for each in datasets]
    assert_planted(shared_offsets(Run(), languages, STYLES, vectors, 1).offsets, 0.25)


def test_a_rise_that_depends_on_the_speakers_pitch_is_found():
    heights = dict(zip("wxyz", (-0.9, -0.3, 0.3, 0.9), strict=True))
    speakers = {name: (height * np.eye(5)[3], 1) for name, height in heights.items()}
    dataset, vectors = corpus(speakers, 6)
    for each in dataset.examples:
        each.features.tracks["pitch"] -= 0.2 * heights[each.speaker] * vectors[each.recording.id][0]
    register = pitch_register(Run(), [SimpleNamespace(examples=dataset.examples)], vectors)
    assert register.slopes == pytest.approx([-0.2, 0], abs=0.03)
    assert register.speakers == pytest.approx([4.1, 5, 5.9], abs=0.03)
