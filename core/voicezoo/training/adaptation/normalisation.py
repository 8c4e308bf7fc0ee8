"""Speaker normalisation for speaker-adaptive training: CMLLR from each speaker to one model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicezoo.edits.transforms import Affine
from voicezoo.hsmm.acoustics import DURATION, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.hsmm.states import Gaussians
from voicezoo.models.monophones import Monophones
from voicezoo.models.voice import Voice
from voicezoo.training.adaptation.linear_regression import (
    RegressionSums,
    block_size,
    cmllr_sums,
    in_a_row,
    outer_sums,
    prior_weight,
    solve,
)
from voicezoo.training.adaptation.regression_classes import ClassTree, class_tree
from voicezoo.training.alignment.forward_backward import Posterior
from voicezoo.training.alignment.statistics import Expectation, Moments, expectation, posterior
from voicezoo.training.corpus.examples import Example, Observations
from voicezoo.training.run import Run

_MOST_FRAMES = 40_000
"""More of one speaker than this would hardly change a transform."""
_PRIOR = 300.0


@dataclass(frozen=True, eq=False)
class Normaliser:
    """Classes go by phone and state, so they outlive any change of the trees."""

    phones: Monophones
    trees: Mapping[str, ClassTree]
    speakers: Mapping[str, Mapping[str, Affine]]
    """For each speaker and stream, the map from the speaker's features to the model's."""

    @classmethod
    def over(cls, phones: Monophones, classes: int) -> "Normaliser":
        """One that has no speakers yet."""
        return cls(phones, {n: class_tree(s, classes) for n, s in phones.streams.items()}, {})

    def numbers(self, example: Example) -> Ints:
        return np.array([self.phones.phones.index(phone) for phone in example.utterance.phones])


def fit(
    run: Run, normaliser: Normaliser, voice: Voice | None, examples: Sequence[Example]
) -> Normaliser:
    """Each speaker's transforms to the voice, or to the monophones, on the present alignments."""
    speakers: dict[str, list[Example]] = {}
    for example in examples:
        speakers.setdefault(example.speaker, []).append(example)
    frames = np.array([sum(e.durations.sum() for e in own) for own in speakers.values()])
    some = [own[:: 1 + n // _MOST_FRAMES] for own, n in zip(speakers.values(), frames, strict=True)]
    shared = (replace(normaliser, speakers={}), voice)
    found = list(run.map(_fit_speaker, shared, some, "Speakers' transforms", 1))
    for name in normaliser.trees:
        centre = _centre([each[name] for each in found], frames)
        for each in found:
            moved = centre.after(each[name])
            each[name] = Affine(moved.matrix.astype(np.float32), moved.bias.astype(np.float32))
    return replace(normaliser, speakers=dict(zip(speakers, found, strict=True)))


def _centre(transforms: Sequence[Affine], weights: Floats) -> Affine:
    """The mean of the maps from the model to its speakers.

    Likelihood alone does not fix the model's space, and would turn it until diagonal covariances
    fit best. Composing every transform with this keeps it the space of the average speaker.
    """
    back = [transform.inverse() for transform in transforms]
    matrix = np.average([each.matrix for each in back], 0, weights)
    return Affine(matrix, np.average([each.bias for each in back], 0, weights))


def _fit_speaker(
    shared: tuple[Normaliser, Voice | None], examples: Sequence[Example]
) -> dict[str, Affine]:
    normaliser, voice = shared
    totals: dict[str, RegressionSums] = {}
    for example in examples:
        numbers = normaliser.numbers(example)
        row = {name: stream[numbers] for name, stream in normaliser.phones.streams.items()}
        row |= voice.states(example.utterance).streams if voice else {}
        observed, occupancy = example.observations(), Posterior.certain(example.durations)
        for name, moments in expectation(example, observed, occupancy).streams.items():
            tree, seen, outer = normaliser.trees[name], in_a_row(moments), None
            if name == SPECTRUM:
                size = block_size(name, seen.total.shape[1])
                outer = outer_sums(observed.streams[name], occupancy, size)
            shape = seen.total.shape
            model = Gaussians(row[name].mean.reshape(shape), row[name].variance.reshape(shape))
            sums = cmllr_sums(model, seen, tree.members[numbers].ravel(), len(tree.tips), outer)
            totals[name] = totals[name] + sums if name in totals else sums
    return {
        name: solve(sums, normaliser.trees[name], prior_weight(name, _PRIOR), constrained=True)
        for name, sums in totals.items()
    }


def normalised(shared: tuple[Normaliser, Voice | None], example: Example) -> Expectation:
    """The E-step on a speaker's normalised features, for `gather`.

    A frame keeps the class of the state that it was last aligned with, so one pass maps it once.
    """
    normaliser, voice = shared
    own, numbers = normaliser.speakers[example.speaker], normaliser.numbers(example)
    classes = {name: tree.members[numbers] for name, tree in normaliser.trees.items()}
    raw, streams, jacobian = example.observations(), {}, 0.0
    for name, values in raw.streams.items():
        at = np.repeat(classes[name].ravel(), example.durations.ravel())
        streams[name] = own[name](values, at)
        if name in (SPECTRUM, PITCH):
            volumes = np.linalg.slogdet(own[name].matrix)[1].sum(axis=1, dtype=float)
            jacobian += volumes[at[raw.voiced] if name == PITCH else at].sum()
    observed, occupancy = Observations(streams, raw.voiced), Posterior.certain(example.durations)
    gain = own[DURATION].matrix[classes[DURATION], :, 0, 0]
    shift = own[DURATION].bias[classes[DURATION], :, 0]
    if voice:
        row = dict(voice.states(example.utterance).streams)
        row[DURATION] = Gaussians(
            (row[DURATION].mean - shift) / gain, row[DURATION].variance / gain**2
        )
        occupancy = posterior(example, observed, row)
    found = expectation(example, observed, occupancy)
    lengths = found.streams[DURATION]
    squares = gain**2 * lengths.squares + 2 * gain * shift * lengths.total + shift**2
    lengths = Moments(lengths.frames, lengths.count, gain * lengths.total + shift, squares)
    streams_seen = {**found.streams, DURATION: lengths}
    return Expectation(streams_seen, found.durations, found.log_likelihood + jacobian)
