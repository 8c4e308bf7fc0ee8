"""Global variance (Toda and Tokuda, 2007): giving a smooth track back its natural spread.

Tracks here are dimensions × frames, and only the `counted` frames are measured and moved.
"""

from collections.abc import Sequence

import numpy as np

from voicezoo.hsmm.arrays import Bools, Floats
from voicezoo.hsmm.mlpg import NormalEquations, blocks
from voicezoo.hsmm.states import Gaussians

_GAIN_LIMITS = (0.5, 6.5)
_SENTENCE_FRAMES = 300


def _spread(track: Floats, counted: Floats) -> tuple[Floats, Floats]:
    """Each counted (1) frame's distance from the mean, 0 elsewhere; and the variance."""
    count = np.count_nonzero(counted)
    centred = track - (track @ counted / count)[:, None].astype(track.dtype)
    centred *= counted
    return centred, np.vecdot(centred, centred).astype(float) / count


def scale_variance(
    track: Floats,
    counted: Bools,
    gv: Gaussians,
    weights: Floats | None = None,
    limits: Sequence[tuple[float, float]] = (),
) -> Floats:
    """Stretch each dimension about its mean to the target variance, within limits.

    A word or two cannot hold a sentence's variance, and forcing it to would distort them. So each
    dimension's gain stays within its `limits`, which a voice learns from what its sentences need.
    `weights` says how many frames each one stands for when the variance is measured.
    """
    centred, variance = _spread(track, counted.astype(float))
    frames = float(counted.sum())
    if weights is not None and (frames := float(weights @ counted)):
        shares = weights * counted / frames
        centred = (track - (track @ shares)[:, None]) * counted
        variance = np.square(centred) @ shares
    least, most = np.transpose(limits) if limits else _usual_limits(len(track), frames)
    gain = np.sqrt(gv.mean / np.maximum(variance, 1e-12)).clip(least, most)
    return track + (gain - 1)[:, None] * centred


def _usual_limits(dimensions: int, frames: float) -> tuple[float, Floats]:
    """The gain that is needed grows with a cepstrum's index, and short phrases are spared.

    The first cepstra never need much: their variance mostly tells how many sibilants there are.
    """
    index = np.arange(dimensions)
    most = 1.3 + 0.13 * index + 1.5 * min(1, frames / _SENTENCE_FRAMES) ** 2
    most[1:] = np.minimum(most, 1.1 + 0.1 * index + 0.02 * index**2)[1:]
    return _GAIN_LIMITS[0], most.clip(max=_GAIN_LIMITS[1])


def climb_variance(
    track: Floats, counted: Bools, gv: Gaussians, system: NormalEquations, windows: int
) -> Floats:
    """hts_engine's search: stretch to the target, then five Newton steps on the joint objective.

    `track` is the solution of `system`.
    """
    centred, variance = _spread(track, counted.astype(float))
    target, weight = gv.mean.astype(float), gv.variance.astype(float)
    gain = np.sqrt(target / np.where(variance > 1e-20, variance, np.maximum(target, 1e-20)))
    climbed = track.copy()
    for rows in blocks(*track.shape):
        single = NormalEquations(system.band[:, rows].astype(np.float32), system.right[rows])
        start = centred[rows].astype(np.float32)
        moved = _times(start, gain[rows] - 1)
        _climb(moved, start, counted, target[rows], windows * weight[rows], single)
        climbed[rows] += moved
    return climbed


def _climb(
    moved: Floats,
    start: Floats,
    counted: Bools,
    target: Floats,
    weight: Floats,
    system: NormalEquations,
) -> None:
    """Update `moved`, the distance δ from the likeliest track, in place.

    The cost is δ'W'Σ⁻¹Wδ + T·weight·(variance − target)², up to a constant and a factor. Written
    in δ, it subtracts no large numbers, so single precision is enough.
    """
    frames, mask = moved.shape[1], counted.astype(np.float32)
    step, last = np.full(len(moved), 0.1), None
    for _ in range(5):
        centred, variance = _spread(start + moved, mask)
        slope, excess = system.times(moved), weight * (variance - target)
        cost = np.vecdot(moved, slope) + frames * excess * (variance - target)
        if last is not None:
            step *= np.where(cost > last, 0.5, np.where(cost < last, 1.2, 1))
        last = cost
        slope += _times(centred, 2 * excess)
        bend = _times(np.square(centred, out=centred), 4 * weight / frames)
        bend += (2 * (frames - 1) / frames * excess).astype(np.float32)[:, None]
        bend += system.band[0]
        slope /= bend
        slope *= mask
        moved += _times(slope, step)


def _times(track: Floats, factors: Floats) -> Floats:
    """A factor for each dimension, in the track's own precision."""
    return track * factors.astype(track.dtype)[:, None]
