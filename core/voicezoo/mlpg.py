"""Maximum-likelihood parameter generation (Tokuda and others, 2000)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicezoo.arrays import Bools, Floats
from voicezoo.banded import solve_banded

Windows = Sequence[Sequence[float]]
"""Regression windows of odd length, centred on the frame; the static one comes first."""

WINDOWS: Windows = ((1.0,), (-0.5, 0.0, 0.5), (1.0, -2.0, 1.0))


def with_dynamics(track: Floats, windows: Windows = WINDOWS) -> Floats:
    """W c: frames × D → frames × (windows · D). The end frames stand in for those beyond them."""
    reach, frames = max(map(len, windows)) // 2, len(track)
    padded = np.pad(track, ((reach, reach), (0, 0)), "edge")
    parts = []
    for window in windows:
        taps = enumerate(window, reach - len(window) // 2)
        parts.append(sum(weight * padded[at : at + frames] for at, weight in taps))
    return np.hstack(parts)


@dataclass(frozen=True, eq=False)
class NormalEquations:
    """W'Σ⁻¹W c = W'Σ⁻¹μ, for each dimension apart."""

    band: Floats
    """Diagonals × dimensions × frames: `band[k, d, t]` links frames t and t + k."""
    right: Floats
    """Dimensions × frames."""

    def solve(self) -> Floats:
        """Dimensions × frames. Laid end to end, the dimensions are one banded system."""
        if len(self.band) == 1 or not self.right.size:
            return self.right / self.band[0]
        band = np.stack([diagonal.ravel() for diagonal in self.band], axis=1)
        return solve_banded(band, self.right.ravel()).reshape(self.right.shape)

    def times(self, track: Floats) -> Floats:
        """W'Σ⁻¹W c, for dimensions × frames."""
        product = self.band[0] * track
        for k in range(1, len(self.band)):
            product[:, :-k] += self.band[k, :, :-k] * track[:, k:]
            product[:, k:] += self.band[k, :, :-k] * track[:, :-k]
        return product


def normal_equations(
    mean: Floats, variance: Floats, windows: Windows = WINDOWS, present: Bools | None = None
) -> NormalEquations:
    """The system for Gaussians of frames × (windows · D), over the `present` frames alone.

    As in HTS, a dynamic window that reaches past the ends, or into an absent frame, is dropped.
    """
    reach = max(map(len, windows)) // 2
    around = np.zeros(len(mean) + 2 * reach, bool)
    around[reach : reach + len(mean)] = True if present is None else present
    kept = np.flatnonzero(around)
    if present is not None:
        mean, variance = mean[present], variance[present]
    frames, size = len(mean), mean.shape[1] // len(windows)
    band = np.zeros((2 * reach + 1, size, frames + 2 * reach))
    right = np.zeros((size, frames + 2 * reach))
    for number, window in enumerate(windows):
        half, columns = len(window) // 2, slice(number * size, (number + 1) * size)
        precision = 1 / np.maximum(variance[:, columns].T, 1e-19, dtype=np.float64, order="C")
        if number:
            whole = np.logical_and.reduce([around[kept + k] for k in range(-half, half + 1)])
            precision[:, ~whole] = 0
        weighted = precision * mean[:, columns].T
        for i, first in enumerate(window):
            if first:
                at = slice(reach - half + i, reach - half + i + frames)
                right[:, at] += first * weighted
                for k, second in enumerate(window[i:]):
                    if second:
                        band[k, :, at] += first * second * precision
    inner = slice(reach, reach + frames)
    return NormalEquations(band[:, :, inner], right[:, inner])


def mlpg(mean: Floats, variance: Floats, windows: Windows = WINDOWS) -> Floats:
    """The likeliest track, c = (W'Σ⁻¹W)⁻¹ W'Σ⁻¹μ: frames × (windows · D) → frames × D."""
    return normal_equations(mean, variance, windows).solve().T
