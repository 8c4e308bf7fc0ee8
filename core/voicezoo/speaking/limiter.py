"""Keeping speech under full scale, whatever the controls did to its level."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from voicezoo.hsmm.arrays import Floats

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
    edge = np.ones(2 * _REACH + 1)
    allowed = np.concatenate([edge, CEILING / np.maximum(peaks.astype(float), CEILING), edge, [1]])
    held = sliding_window_view(allowed, len(peaks) + 2 * _REACH + 1).min(axis=0)
    eased = np.convolve(held, edge / len(edge), "valid").astype(np.float32)
    ramp = np.arange(block, dtype=np.float32) / block
    gain = eased[:-1, None] + np.diff(eased)[:, None] * ramp
    return (samples * gain.ravel()[: len(samples)]).astype(np.float32, copy=False)
