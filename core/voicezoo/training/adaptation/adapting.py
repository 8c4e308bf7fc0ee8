"""Adapting a voice to recordings: linear transforms in regression classes, then MAP."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add
from typing import Any, TypeVar

import numpy as np

from voicezoo.edits.transforms import Affine, StreamTransform, Transforms
from voicezoo.hsmm.acoustics import SPECTRUM
from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.hsmm.states import Gaussians
from voicezoo.models.voice import Voice
from voicezoo.training.adaptation.linear_regression import (
    RegressionSums,
    block_size,
    cmllr_sums,
    in_a_row,
    mllr_sums,
    outer_sums,
    prior_weight,
    solve,
)
from voicezoo.training.adaptation.map_estimation import map_gaussians, map_leaves, residuals
from voicezoo.training.adaptation.regression_classes import ClassTree, class_tree
from voicezoo.training.alignment.forward_backward import Posterior
from voicezoo.training.alignment.statistics import Moments, expectation, pool, posterior
from voicezoo.training.corpus.examples import Example
from voicezoo.training.estimation.maximisation import example_variances, global_variance
from voicezoo.training.executor import Task
from voicezoo.training.run import Run

Key = TypeVar("Key", bound=Hashable)

_CHUNK = 24
"""Recordings in a task. Its statistics are as big as the voice, however many it has."""
_GV_PRIOR = 2.0
"""In sentences."""


@dataclass(frozen=True)
class AdaptationSettings:
    constrained: bool = False
    """CMLLR, in place of MLLR with variance factors."""
    classes: int = 16
    """The most regression classes in a stream."""
    prior: float = 400.0
    """How firmly a class keeps to its parent's matrix, in frames."""
    passes: int = 3
    """The first takes the examples' alignments as they are; the others align again."""


@dataclass(frozen=True, eq=False)
class Adapted:
    transforms: Transforms
    examples: tuple[Example, ...]
    """With their new alignments."""
    log_likelihoods: tuple[float, ...]
    """For a frame, under the transforms of each pass but the last."""


@dataclass(frozen=True, eq=False)
class _Seen:
    """What some recordings give."""

    leaves: Mapping[str, Moments]
    phones: Mapping[str, Moments]
    spectrum: RegressionSums | None
    """What CMLLR needs of the spectrum, which moments do not hold."""
    durations: tuple[Ints, ...]
    log_likelihood: float

    def __add__(self, other: "_Seen") -> "_Seen":
        return _Seen(
            {name: own + other.leaves[name] for name, own in self.leaves.items()},
            {name: own + other.phones[name] for name, own in self.phones.items()},
            self.spectrum + other.spectrum if self.spectrum and other.spectrum else None,
            self.durations + other.durations,
            self.log_likelihood + other.log_likelihood,
        )


@dataclass(frozen=True, eq=False)
class _Pass:
    base: Voice
    transforms: Transforms | None
    """Those to align with; without them, the alignments stand."""
    spectrum: ClassTree | None = None
    """The classes to gather CMLLR's sums in."""


def estimate_transforms(
    run: Run, base: Voice, examples: Sequence[Example], settings: AdaptationSettings | None = None
) -> Adapted:
    """The transforms from `base` to the speaker or style of some aligned examples."""
    settings = settings or AdaptationSettings()
    return _estimate(run, base, _class_trees(base, settings.classes), examples, settings)


def transforms_by_group(
    run: Run,
    base: Voice,
    groups: Mapping[Key, Sequence[Example]],
    settings: AdaptationSettings | None = None,
) -> dict[Key, Adapted]:
    """`estimate_transforms` for many small groups, each one whole on a worker."""
    settings = settings or AdaptationSettings()

    def compute() -> dict[Key, Adapted]:
        shared = (base, _class_trees(base, settings.classes), settings)
        results = run.map(_one_group, shared, list(groups.values()), "Adapting", 1)
        return dict(zip(groups, results, strict=True))

    return run.stage("Adaptation", compute)


def _one_group(
    shared: tuple[Voice, Mapping[str, ClassTree], AdaptationSettings], examples: Sequence[Example]
) -> Adapted:
    return _estimate(_Quiet(), shared[0], shared[1], examples, shared[2])


class _Quiet(Run):
    """A run inside a task, which shows no progress of its own."""

    def map(
        self, task: Task, shared: Any, items: Sequence[Any], title: str = "", batch: int = 16
    ) -> Iterator[Any]:
        return (task(shared, item) for item in items)


def _class_trees(base: Voice, classes: int) -> dict[str, ClassTree]:
    phones = base.monophones.streams if base.monophones else {}
    return {n: class_tree(tied.leaves, classes, phones.get(n)) for n, tied in base.streams.items()}


def _estimate(
    run: Run,
    base: Voice,
    trees: Mapping[str, ClassTree],
    examples: Sequence[Example],
    settings: AdaptationSettings,
) -> Adapted:
    def one_pass(last: Adapted) -> Adapted:
        aligning = last.transforms if last.transforms.streams else None
        work = _Pass(base, aligning, trees[SPECTRUM] if settings.constrained else None)
        seen = _see(run, work, last.examples)
        streams = {n: _transform(n, base, seen, trees[n], settings) for n in seen.leaves}
        pairs = zip(last.examples, seen.durations, strict=True)
        aligned = tuple(replace(example, durations=durations) for example, durations in pairs)
        scores = last.log_likelihoods
        if aligning:
            scores += (seen.log_likelihood / sum(int(each.sum()) for each in seen.durations),)
            run.tell(f"log likelihood {scores[-1]:.3f} a frame")
        return Adapted(Transforms(streams), aligned, scores)

    adapted = Adapted(Transforms({}), tuple(examples), ())
    for _ in range(settings.passes):
        adapted = run.stage("Transforms", partial(one_pass, adapted))
    gv = run.stage("Global variance", lambda: _gv_factors(run, base, adapted.examples))
    return replace(adapted, transforms=replace(adapted.transforms, gv=gv))


def _see(run: Run, work: _Pass, examples: Sequence[Example]) -> _Seen:
    chunks = [examples[start : start + _CHUNK] for start in range(0, len(examples), _CHUNK)]
    return reduce(add, run.map(_see_chunk, work, chunks, "Aligning", 1))


def _see_chunk(work: _Pass, examples: Sequence[Example]) -> _Seen:
    voice = work.transforms.apply(work.base) if work.transforms else work.base
    results, regression = [], None
    answers = [voice.questions.answers(example.utterance.labels) for example in examples]
    for example, own in zip(examples, answers, strict=True):
        observed, occupancy = example.observations(), Posterior.certain(example.durations)
        if work.transforms:
            row = {name: tied.pick(own) for name, tied in voice.streams.items()}
            occupancy = posterior(example, observed, row)
        results.append(expectation(example, observed, occupancy))
        if tree := work.spectrum:
            tied, values = work.base.streams[SPECTRUM], observed.streams[SPECTRUM]
            at = tied.forest.leaves(own).ravel()
            outer = outer_sums(values, occupancy, block_size(SPECTRUM, values.shape[1]))
            seen = in_a_row(results[-1].streams[SPECTRUM])
            sums = cmllr_sums(tied.leaves[at], seen, tree.members[at], len(tree.tips), outer)
            regression = regression + sums if regression else sums

    names = voice.monophones.phones if voice.monophones else ()
    numbers = {phone: number for number, phone in enumerate(names)}
    phone = np.array([numbers.get(p, len(names)) for e in examples for p in e.utterance.phones])
    leaves, phones, asked = {}, {}, np.concatenate(answers)
    for name in sorted(results[0].streams.keys() & voice.streams.keys()):
        parts = zip(*(result.streams[name].parts() for result in results), strict=True)
        moments, tied = Moments(*map(np.concatenate, parts)), voice.streams[name]
        leaves[name] = moments.pooled(tied.forest.leaves(asked), len(tied.leaves.mean))
        phones[name] = moments.pooled(phone, len(names) + 1)[:-1]
    durations = tuple(result.durations for result in results)
    return _Seen(leaves, phones, regression, durations, sum(r.log_likelihood for r in results))


def _transform(
    name: str, base: Voice, seen: _Seen, tree: ClassTree, settings: AdaptationSettings
) -> StreamTransform:
    model, moments, count = base.streams[name].leaves, seen.leaves[name], len(tree.tips)
    if not settings.constrained:
        size = block_size(name, model.mean.shape[1])
        sums = mllr_sums(model, moments, tree.members, count, size)
    elif name == SPECTRUM and seen.spectrum:
        sums = seen.spectrum
    else:
        sums = cmllr_sums(model, moments, tree.members, count)
    prior = prior_weight(name, settings.prior)
    affine, scale = solve(sums, tree, prior, settings.constrained), None
    if settings.constrained:
        affine = affine.inverse()
    else:
        scale = _variance_factors(affine, model, moments, tree.members, prior / 10)
    odds = _voicing_odds(model, moments, tree.members, count, prior / 10)
    return StreamTransform(affine, scale, odds, tree.members, tree.followers)


def _variance_factors(
    affine: Affine, model: Gaussians, seen: Moments, classes: Ints, prior: float
) -> Floats:
    """Classes × dimensions. A class's prior is the factor of all classes together."""
    moved = replace(model, mean=affine(model.mean, classes))
    scatter = pool(residuals(moved, seen)[1] / model.variance, classes, len(affine.bias))
    count = pool(seen.count, classes, len(affine.bias))[:, None]
    whole = (scatter.sum(axis=0) + prior) / (count.sum() + prior)
    return (scatter + prior * whole) / (count + prior)


def _voicing_odds(
    model: Gaussians, seen: Moments, classes: Ints, count: int, prior: float
) -> Floats:
    """The odds of voicing in each class, over the odds that the model expects there."""
    if model.voiced is None:
        return np.ones(count)
    frames, voiced, expected = (
        pool(part, classes, count) for part in (seen.frames, seen.count, seen.frames * model.voiced)
    )
    return (
        (voiced + prior)
        / (frames - voiced + prior)
        * (frames - expected + prior)
        / (expected + prior)
    )


def _gv_factors(run: Run, base: Voice, examples: Sequence[Example]) -> dict[str, Floats]:
    """MAP in logarithms, from the base's global variance towards that of the recordings."""
    own = global_variance(list(run.map(example_variances, None, examples, "Global variance")))
    share = len(examples) / (len(examples) + _GV_PRIOR)
    return {
        name: ((own[name].leaves.mean[0] + 1e-9) / (tied.leaves.mean.mean(axis=0) + 1e-9)) ** share
        for name, tied in base.gv.items()
        if name in own
    }


def refine(run: Run, base: Voice, adapted: Adapted, prior: float = 200.0) -> Voice:
    """The transformed voice after MAP, which keeps to it as firmly as `prior` frames would."""
    voice = adapted.transforms.apply(base)
    seen = run.stage("MAP", lambda: _see(run, _Pass(base, adapted.transforms), adapted.examples))
    streams, phones = dict(voice.streams), voice.monophones
    for name, moments in seen.leaves.items():
        weight = prior_weight(name, prior)
        streams[name] = map_leaves(streams[name], moments, weight)
        if phones:
            moved = map_gaussians(phones.streams[name], seen.phones[name], weight)
            phones = replace(phones, streams={**phones.streams, name: moved})
    return replace(voice, streams=streams, monophones=phones)
