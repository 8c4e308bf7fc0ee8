"""Moving every formant, as a longer or shorter vocal tract does.

An offset averaged over other speakers cannot know where a voice has its peaks, so it changes their
heights and hardly moves them. An all-pass warp of the voice's own mel-cepstra does.
"""

from functools import lru_cache

import numpy as np

from voicezoo.plugin import Floats, warp

MOST_WARP = 0.2
"""A warp of α raises the lower formants by about 2α: here, by half."""
_STEP = 0.001


@lru_cache(maxsize=128)
def _matrix(size: int, steps: int) -> Floats:
    radians = (np.arange(4 * size) + 0.5) * np.pi / (4 * size)
    moved = np.cos(np.outer(np.arange(size), warp(radians, -steps * _STEP)))
    fit = np.cos(np.outer(radians, np.arange(size))) * 2 / len(radians)
    fit[:, 0] /= 2
    return (moved @ fit).astype(np.float32)


def warped(means: Floats, warps: Floats | float, order: int) -> Floats:
    """Warp rows × … × (windows · cepstra) of means, each row by its own α."""
    steps = np.broadcast_to(np.clip(warps, -MOST_WARP, MOST_WARP) / _STEP, len(means)).round()
    result = means.copy()
    for step in set(steps.tolist()) - {0}:
        own = means[steps == step]
        moved = own.reshape(-1, order + 1) @ _matrix(order + 1, int(step))
        result[steps == step] = moved.reshape(own.shape)
    return result
