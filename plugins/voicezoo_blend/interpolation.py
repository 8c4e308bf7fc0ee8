"""Weighted sums of Gaussians.

Equation numbers in this package are those of Hsu and Chen, "Speaker-dependent model interpolation
for statistical emotional speech synthesis" (2012).
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import Literal

import numpy as np

from voicezoo.plugin import APERIODICITY, DURATION, LOWPASS, PITCH, SPECTRUM, Floats, Gaussians

STREAMS = (SPECTRUM, PITCH, DURATION)
"""Each has its own weights and its own choice of speaker."""

Variance = Literal["squared", "linear"]
VARIANCE: Variance = "linear"
"""The default: it comes closer to real recordings than the paper's squares do."""
Weighting = Literal["fixed", "occupancy"]

_MOST_RATIO = 4.0


def leader(stream: str) -> str:
    """The one of `STREAMS` whose weights a stream takes: the excitation goes together."""
    return PITCH if stream in (APERIODICITY, LOWPASS) else stream


def _weighted_sum(parts: Sequence[Floats], weights: Floats) -> Floats:
    """In the parts' own precision, so that a weight of 1 returns one of them bit for bit."""
    spread = weights.reshape(*weights.shape, *[1] * (parts[0].ndim + 1 - weights.ndim))
    terms = (a.astype(part.dtype) * part for a, part in zip(spread, parts, strict=True))
    return reduce(np.add, terms)


def interpolate(models: Sequence[Gaussians], weights: Floats, variance: Variance) -> Gaussians:
    """(4): μ = Σ aμ and Σ = Σ a²Σ, or Σ aΣ as in hts_engine.

    `weights` is voices × as many of the models' leading axes as it varies over.
    """

    def summed(parts: Sequence[Floats | None]) -> Floats | None:
        known = [part for part in parts if part is not None]
        return _weighted_sum(known, weights) if len(known) == len(parts) else None

    return Gaussians(
        _weighted_sum([m.mean for m in models], weights),
        _weighted_sum([m.variance for m in models], weights ** (2 if variance == "squared" else 1)),
        summed([m.voiced for m in models]),
        summed([m.occupancy for m in models]),
    )


def occupancy_weights(occupancies: Sequence[Floats], weights: Floats) -> Floats:
    """(5), voices × phones × states, if the voices × phones `weights` are equal; they tilt it."""
    counts = (np.array(occupancies, float) + 1e-6) * weights[..., None]
    return counts / counts.sum(axis=0)


def with_difference(models: Sequence[Gaussians], weights: Floats) -> Gaussians:
    """The first model, with the others' means and voicing added; their weights add up to 0."""
    first, change = models[0], interpolate(models[1:], weights[1:], "linear")
    if first.voiced is not None and change.voiced is not None:
        first = replace(first, voiced=(first.voiced + change.voiced).clip(0, 1))
    return first.shifted(change.mean)


def _ratio(values: Sequence[Floats], weights: Floats) -> Floats:
    logs = _weighted_sum([np.log(np.maximum(each, 1e-12)) for each in values], weights)
    return np.exp(logs).clip(1 / _MOST_RATIO, _MOST_RATIO)


def with_ratio(models: Sequence[Gaussians], weights: Floats) -> Gaussians:
    """`with_difference` in logarithms, for global variances."""
    factors = _ratio([m.mean for m in models[1:]], weights[1:])
    return replace(models[0], mean=models[0].mean * factors)


def with_tempo(models: Sequence[Gaussians], weights: Floats) -> Gaussians:
    """`with_ratio` for the lengths of whole phones: voices part a phone into states differently.

    As in HTS, the states that vary most take up the change.
    """
    own, *others = (m.mean.sum(axis=-1, keepdims=True) for m in models)
    first, give = models[0], models[0].variance + 1e-6
    extra = own * (_ratio(others, weights[1:]) - 1) * give / give.sum(axis=-1, keepdims=True)
    return replace(first, mean=np.maximum(first.mean + extra, first.mean / _MOST_RATIO))
