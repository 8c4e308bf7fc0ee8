"""Giving the network's tracks back the contrast that any regression hedges away."""

from functools import cache

import numpy as np

from voicezoo.plugin import AcousticSpace, Floats
from voicezoo_refiner.features import cepstra

_POINTS = 64


def stretched(tracks: Floats, gain: Floats, centre: Floats, space: AcousticSpace) -> Floats:
    """Packed tracks, with each column stretched about its centre.

    Each frame keeps its power. Otherwise sibilants, which are far from the centre, grow too loud.
    """
    wide, at = centre + gain * (tracks - centre), cepstra(space)
    wide[:, at.start] += _level(tracks[:, at], space) - _level(wide[:, at], space)
    return wide


def _level(spectrum: Floats, space: AcousticSpace) -> Floats:
    """The logarithm of each frame's RMS amplitude."""
    cosines, widths = _grid(space.order, space.warping)
    return spectrum[:, 0] + np.log(np.exp(2 * spectrum[:, 1:] @ cosines) @ widths) / 2


@cache
def _grid(order: int, warping: float) -> tuple[Floats, Floats]:
    """Cosines at even steps of warped frequency, and the share of the band that each step spans."""
    warped = (np.arange(_POINTS) + 0.5) * np.pi / _POINTS
    widths = (1 - warping**2) / (1 + warping**2 + 2 * warping * np.cos(warped)) / _POINTS
    return np.cos(np.outer(np.arange(1, order + 1), warped)).astype("f4"), widths.astype("f4")
