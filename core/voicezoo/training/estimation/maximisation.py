"""The M-step: from statistics to trees, Gaussians and a voice."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from voicezoo.hsmm.acoustics import APERIODICITY, DURATION, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Bools, Floats
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.models.monophones import Monophones
from voicezoo.training.alignment.statistics import Moments, Statistics
from voicezoo.training.corpus.examples import Example
from voicezoo.training.estimation.clustering import (
    gaussian_score,
    gaussian_statistics,
    grow,
    mdl_penalty,
)
from voicezoo.training.run import Run

LEAST_OCCUPANCY = {SPECTRUM: 20.0, PITCH: 20.0, APERIODICITY: 20.0, DURATION: 5.0}
"""The smallest occupancy of a leaf: frames, or phones for durations."""
_STRICTNESS = {PITCH: 2.0, APERIODICITY: 2.0}
"""MDL takes frames as independent. These streams change so slowly that it would overfit them."""


def variance_floor(name: str, whole: Moments) -> Floats:
    """A hundredth of the stream's whole variance, as in HTS; for durations, a frame squared."""
    if name == DURATION:
        return np.ones(whole.total.shape[-1])
    return np.maximum(0.01 * estimate(name, whole, 0.0).variance, 1e-8)


def estimate(name: str, moments: Moments, floor: Floats | float) -> Gaussians:
    """Maximum-likelihood Gaussians."""
    count = np.maximum(moments.count, 1e-9)[..., None]
    mean = moments.total / count
    variance = np.maximum(moments.squares / count - mean**2, floor)
    voiced = (moments.count / np.maximum(moments.frames, 1e-9)).clip(0, 1)
    return Gaussians(mean, variance, voiced if name == PITCH else None, moments.frames)


def with_prior(moments: Moments, prior: Moments, weight: float) -> Moments:
    """Add `weight` frames that are distributed as the prior's are."""
    scale = weight / np.maximum(prior.count, 1e-9)
    share = prior.count / np.maximum(prior.frames, 1e-9)
    voiced = (moments.count + share * _VOICING_PRIOR) / (moments.frames + _VOICING_PRIOR)
    count = moments.count + weight
    return Moments(
        count / np.maximum(voiced, 1e-9),
        count,
        moments.total + scale[..., None] * prior.total,
        moments.squares + scale[..., None] * prior.squares,
    )


_VOICING_PRIOR = 1e-3


def tie(name: str, forest: Forest, answers: Bools, moments: Moments, prior: float = 1e-3) -> Tied:
    """Estimate the leaves from rows × states of moments.

    Each node borrows `prior` frames from its parent, so a leaf with little data stays near its
    ancestors, and one with no voiced frames still has a pitch.
    """
    leaves = moments.pooled(forest.leaves(answers), forest.size)
    nodes = len(forest.question)
    table = np.zeros((nodes + forest.size, 2 + 2 * leaves.total.shape[1]))
    table[nodes:] = np.column_stack(leaves.parts())[::-1]  # so that a reference indexes it
    for node in reversed(range(nodes)):
        table[node] = table[forest.children[node]].sum(axis=0)

    def at(index: object) -> Moments:
        rows = table[index]  # type: ignore[call-overload]
        return Moments(rows[:, 0], rows[:, 1], *np.split(rows[:, 2:], 2, axis=1))

    whole = leaves.overall()
    level, parents = forest.roots, whole[None]
    while len(level):
        table[level] = np.column_stack(with_prior(at(level), parents, prior).parts())
        inner = level[level >= 0]
        level, parents = forest.children[inner].ravel(), at(np.repeat(inner, 2))
    found = estimate(name, at(~np.arange(forest.size)), variance_floor(name, whole))
    return Tied(forest, Gaussians(found.mean, found.variance, found.voiced, leaves.frames))


def cluster(
    run: Run,
    answers: Bools,
    streams: Mapping[str, Moments],
    factor: float = 1.0,
    grower: Callable[..., Forest] = grow,
) -> dict[str, Forest]:
    """A tree for each stream and state, stopped by minimum description length."""

    def tree(job: tuple[str, int]) -> Forest:
        moments = streams[job[0]][:, job[1]]
        strictness = factor * _STRICTNESS.get(job[0], 1.0)
        penalty = mdl_penalty(2 * moments.total.shape[1], moments.frames.sum(), strictness)
        statistics = gaussian_statistics(moments)
        return grower(
            answers, statistics, gaussian_score, penalty, LEAST_OCCUPANCY.get(job[0], 20.0)
        )

    jobs = [(name, state) for name, m in streams.items() for state in range(m.count.shape[1])]
    trees = dict(zip(jobs, run.threads(tree, jobs, "Clustering"), strict=True))
    return {name: Forest.join([trees[job] for job in jobs if job[0] == name]) for name in streams}


def monophones(statistics: Statistics) -> Monophones:
    phones, index = statistics.phones()
    streams = {}
    for name, moments in statistics.streams.items():
        pooled = moments.pooled(index, len(phones))
        whole = pooled.overall()
        found = estimate(name, with_prior(pooled, whole, 1e-3), variance_floor(name, whole))
        streams[name] = Gaussians(found.mean, found.variance, found.voiced, pooled.frames)
    return Monophones(phones, streams)


def track_variances(tracks: Mapping[str, Floats], speaking: Bools) -> dict[str, Floats]:
    """One sentence's variance of spectrum and pitch outside its pauses; NaN if it is too short."""
    result = {}
    for name in (SPECTRUM, PITCH):
        values = tracks[name][speaking & ~np.isnan(tracks[name][:, 0])]
        result[name] = values.var(axis=0) if len(values) > 9 else np.full(values.shape[1], np.nan)
    return result


def example_variances(_: None, example: Example) -> dict[str, Floats]:
    return track_variances(example.tracks(), example.speaking())


def global_variance(sentences: Sequence[Mapping[str, Floats]]) -> dict[str, Tied]:
    """From each sentence's `track_variances`. The median, since F0 errors only ever add to it."""
    result = {}
    for name in (SPECTRUM, PITCH):
        values = np.array([each[name] for each in sentences if not np.isnan(each[name][0])], float)
        if len(values):
            mean = np.median(values, axis=0)[None]
            variance = np.maximum(values.var(axis=0), (0.1 * mean) ** 2)
            result[name] = Tied(Forest.stumps(1), Gaussians(mean, variance))
    return result
