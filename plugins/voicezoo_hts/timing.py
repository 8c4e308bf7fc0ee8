"""hts_engine's way of fitting states to a length: the less certain a state, the more it gives."""

import heapq
from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import Floats, Gaussians, Ints


def fit_durations(mean: Floats, variance: Floats, frames: float) -> Ints:
    """d = μ + ρσ² (Yoshimura and others, 1998), rounded to add up to `frames`; all are flat."""
    target, variance = int(frames + 0.5), np.maximum(variance, 1e-19)
    if target <= len(mean):
        return np.ones(len(mean), np.int64)
    rho = (target - mean.sum()) / variance.sum()
    durations = np.floor(mean + rho * variance + 0.5).clip(1).astype(np.int64)
    missing = target - int(durations.sum())
    step = 1 if missing > 0 else -1

    def move(state: int) -> tuple[float, int]:
        return abs(rho - (durations[state] + step - mean[state]) / variance[state]), state

    moves = sorted(map(move, np.flatnonzero(durations + step > 0).tolist())) if missing else []
    for _ in range(abs(missing)):
        _, state = heapq.heappop(moves)
        durations[state] += step
        if durations[state] + step > 0:
            heapq.heappush(moves, move(state))
    return durations


def at_speed(duration: Gaussians, speed: float) -> Ints:
    """Phones × states, for the whole utterance `speed` times as fast."""
    mean = duration.mean.ravel()
    fitted = fit_durations(mean, duration.variance.ravel(), mean.sum() / speed)
    return fitted.reshape(len(duration.mean), -1)


def aligned(duration: Gaussians, ends: Sequence[float]) -> Ints:
    """Phones × states, with each phone ending as near as it can to its frame in `ends`."""
    rows, reached = [], 0
    for mean, variance, end in zip(duration.mean, duration.variance, ends, strict=True):
        rows.append(fit_durations(mean[0], variance[0], end - reached))
        reached += int(rows[-1].sum())
    return np.array(rows)
