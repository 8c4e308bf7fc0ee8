"""Keeping speech under full scale, whatever the controls did to its level."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from voicezoo.arrays import Floats

CEILING = 0.98
_BLOCK_SECONDS = 0.005
_REACH = 6
"""Blocks each side of a peak over which the gain falls: slow enough to leave pitch cycles whole."""


def limit(samples: Floats, rate: int) -> Floats:
    """Turn the level down smoothly around any peak over the ceiling, and nowhere else."""
    if not len(samples) or max(samples.max(), -samples.min()) <= CEILING:
        return samples
    block = round(_BLOCK_SECONDS * rate)
    peaks = np.maximum.reduceat(np.abs(samples), np.arange(0, len(samples), block))
    allowed = np.pad(CEILING / np.maximum(peaks.astype(float), CEILING), 2 * _REACH + 1, "edge")
    held = sliding_window_view(allowed, 2 * _REACH + 3).min(axis=1)
    eased = sliding_window_view(held, 2 * _REACH + 1).mean(axis=1)
    gain = np.interp(np.arange(len(samples)), (np.arange(len(eased)) + 0.5) * block, eased)
    return (samples * gain).astype(np.float32)
