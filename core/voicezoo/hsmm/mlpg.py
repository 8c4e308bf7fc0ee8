"""Maximum-likelihood parameter generation (Tokuda and others, 2000)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.banded import banded_solver, solve_banded

Windows = Sequence[Sequence[float]]
"""Regression windows, the static one first. The frame is at `len(window) // 2` in each."""

WINDOWS: Windows = ((1.0,), (-0.5, 0.0, 0.5), (1.0, -2.0, 1.0))

_BLOCK = 1 << 15
"""Values worked on together, so that a long utterance's arrays stay in the processor's cache."""

# Once glibc has freed one block this large, it keeps smaller ones for reuse. If not, it gives each
# temporary array back to the system, and page faults cost more than the arithmetic.
np.empty(1 << 24, np.uint8)


def with_dynamics(track: Floats, windows: Windows = WINDOWS) -> Floats:
    """W c: frames × D → frames × (windows · D). The end frames stand in for those beyond them."""
    reach, frames = max(map(len, windows)) // 2, len(track)
    padded = np.pad(track, ((reach, reach), (0, 0)), "edge")
    parts = []
    for window in windows:
        taps = enumerate(window, reach - len(window) // 2)
        parts.append(sum(weight * padded[at : at + frames] for at, weight in taps))
    return np.hstack(parts)


def blocks(dimensions: int, frames: int) -> Iterator[slice]:
    """Groups of dimensions that are small enough to work on together."""
    step = max(1, _BLOCK // max(frames, 1))
    return (slice(first, first + step) for first in range(0, dimensions, step))


@dataclass(frozen=True, eq=False)
class NormalEquations:
    """W'Σ⁻¹W c = W'Σ⁻¹μ, for each dimension apart."""

    band: Floats
    """Diagonals × dimensions × frames: `band[k, d, t]` links frames t and t + k, or is 0."""
    right: Floats
    """Dimensions × frames."""

    def solve(self) -> Floats:
        """Dimensions × frames. Laid end to end, the dimensions are one banded system."""
        if not self.right.size or (len(self.band) == 1 and self.band.all()):
            return self.right / self.band[0]
        size, frames = self.right.shape
        track = np.empty((size, frames))
        for rows in blocks(size, frames):
            band = np.stack([diagonal[rows].ravel() for diagonal in self.band], axis=1)
            track[rows] = solve_banded(band, self.right[rows].ravel()).reshape(-1, frames)
        return track

    def solver(self) -> Callable[[Floats], Floats]:
        """Factorise once, to solve for many right-hand sides with the dimensions end to end."""
        return banded_solver(self.band.reshape(len(self.band), -1).T)

    def times(self, track: Floats) -> Floats:
        """W'Σ⁻¹W c, for dimensions × frames."""
        band, flat = self.band.reshape(len(self.band), -1), track.ravel()
        product = band[0] * flat
        for k in range(1, len(band)):
            product[:-k] += band[k, :-k] * flat[k:]
            product[k:] += band[k, :-k] * flat[:-k]
        return product.reshape(track.shape)


def normal_equations(
    mean: Floats, variance: Floats, windows: Windows = WINDOWS, present: Bools | None = None
) -> NormalEquations:
    """The system for Gaussians of frames × (windows · D), over the `present` frames alone.

    As in HTS, a dynamic window that reaches past the ends, or into an absent frame, is dropped.
    """
    taps, pairs = _weights(tuple(map(tuple, windows)))
    broken = _broken(windows, np.ones(len(mean), bool) if present is None else present)
    if present is not None:
        mean, variance = mean[present], variance[present]
    frames, size = len(mean), mean.shape[1] // len(windows)
    means, variances = (_by_window(part, len(windows)) for part in (mean, variance))
    band, right = np.empty((len(taps), size, frames)), np.empty((size, frames))
    for rows in blocks(size, frames):
        precision = np.maximum(variances[:, rows], 1e-19).astype(np.float64, copy=False)
        np.divide(1, precision, out=precision)
        for number, dropped in enumerate(broken, 1):
            precision[number][:, dropped] = 0
        _gather(taps, precision * means[:, rows], right[rows])
        for k, products in enumerate(pairs):
            _gather(products, precision, band[k, rows])
            band[k, rows, max(frames - k, 0) :] = 0
    return NormalEquations(band, right)


@lru_cache(maxsize=32)
def _weights(windows: tuple[tuple[float, ...], ...]) -> tuple[Floats, list[Floats]]:
    """Offsets × windows: the centred weights, and their products with those k further on."""
    reach = max(map(len, windows)) // 2
    taps = np.zeros((2 * reach + 1, len(windows)))
    for number, window in enumerate(windows):
        taps[reach - len(window) // 2 :, number][: len(window)] = window
    ahead = np.pad(taps, ((0, len(taps)), (0, 0)))
    return taps, [taps * ahead[k : k + len(taps)] for k in range(len(taps))]


def _broken(windows: Windows, present: Bools) -> list[Ints]:
    """For each dynamic window, the present frames at which it reaches an absent one."""
    at = np.flatnonzero(present)
    found: list[Ints] = []
    for window in windows[1:]:
        before, span = len(window) // 2, len(window) - 1
        whole = np.zeros(len(at), bool)
        if len(at) > span:
            whole[before:][: len(at) - span] = at[span:] - at[: len(at) - span] == span
        found.append(np.flatnonzero(~whole))
    return found


def _by_window(values: Floats, windows: int) -> Floats:
    """Frames × (windows · D) → windows × D × frames, copied in strips that fit the cache."""
    turned = np.empty(values.shape[::-1], values.dtype)
    for first in range(0, len(values), 256):
        turned[:, first : first + 256] = values[first : first + 256].T
    return turned.reshape(windows, len(turned) // windows, len(values))


def _gather(weights: Floats, values: Floats, total: Floats) -> None:
    """total[d, t] = Σ weights[reach + j, w] · values[w, d, t − j], over offsets j and windows w."""
    reach, frames = len(weights) // 2, total.shape[1]
    # Shifting all the dimensions as one row is several times as fast as shifting each.
    flat, joined = values.reshape(len(values), -1), total.reshape(-1)
    np.dot(weights[reach], flat, out=joined)
    for offset, row in enumerate(weights.tolist(), -reach):
        if 0 < abs(offset) < frames and any(row):
            term = np.dot(row, flat)
            if offset > 0:
                term.reshape(total.shape)[:, -offset:] = 0
                joined[offset:] += term[:-offset]
            else:
                term.reshape(total.shape)[:, :-offset] = 0
                joined[:offset] += term[-offset:]


def mlpg(mean: Floats, variance: Floats, windows: Windows = WINDOWS) -> Floats:
    """The likeliest track, c = (W'Σ⁻¹W)⁻¹ W'Σ⁻¹μ: frames × (windows · D) → frames × D."""
    return normal_equations(mean, variance, windows).solve().T
