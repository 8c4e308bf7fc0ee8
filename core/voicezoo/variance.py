"""Global variance (Toda and Tokuda, 2007): giving a smooth track back its natural spread.

Tracks here are dimensions × frames, and only the `counted` frames are measured and moved.
"""

import numpy as np

from voicezoo.arrays import Bools, Floats
from voicezoo.mlpg import NormalEquations
from voicezoo.states import Gaussians

_GAIN_LIMITS = (0.5, 1.6)
"""A word or two cannot hold a sentence's variance, and forcing it to would distort them."""


def _spread(track: Floats, counted: Bools) -> tuple[Floats, Floats]:
    """Each counted frame's distance from the mean (0 elsewhere), and the variance."""
    share = counted / counted.sum()
    centred = (track - (track @ share)[:, None]) * counted
    return centred, np.einsum("dt,dt->d", centred, centred) / counted.sum()


def scale_variance(track: Floats, counted: Bools, gv: Gaussians) -> Floats:
    """Stretch each dimension about its mean to the target variance, within limits."""
    centred, variance = _spread(track, counted)
    gain = np.sqrt(gv.mean / np.maximum(variance, 1e-12)).clip(*_GAIN_LIMITS)
    return track + (gain - 1)[:, None] * centred


def climb_variance(
    track: Floats, counted: Bools, gv: Gaussians, system: NormalEquations, windows: int
) -> Floats:
    """hts_engine's search: stretch to the target, then five Newton steps on the joint objective."""
    frames = track.shape[1]
    target, weight, share = gv.mean.astype(float), gv.variance.astype(float), 1 / (windows * frames)
    centred, variance = _spread(track, counted)
    gain = np.sqrt(target / np.where(variance > 1e-20, variance, np.maximum(target, 1e-20)))
    track = track + (gain - 1)[:, None] * centred
    step, last = np.full(len(track), 0.1), None
    for _ in range(5):
        centred, variance = _spread(track, counted)
        product, excess = system.times(track), weight * (variance - target)
        cost = 0.5 * variance * weight * (variance - 2 * target)
        cost -= share * np.einsum("dt,dt->d", track, system.right - 0.5 * product)
        slope = share * (system.right - product) - (2 * excess / frames)[:, None] * centred
        bend = ((frames - 1) * excess)[:, None] + 2 * weight[:, None] * centred**2
        bend = -share * system.band[0] - 2 / frames**2 * bend
        if last is not None:
            step *= np.where(cost > last, 0.5, np.where(cost < last, 1.2, 1))
        track = track + step[:, None] * slope / bend * counted
        last = cost
    return track
