"""The joint model's acoustic features: a level and line spectral frequencies (LSFs).

A straight line through LSFs slides the formants along. One through mel-cepstra only tilts the
spectrum round each peak, which then grows instead of moving. So the model works in LSFs, as the
paper's does, and `Reshaper` carries a change in them over to a voice's mel-cepstra.
"""

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from voicezoo.plugin import AcousticSpace, Floats, warp
from voicezoo_articulation.prediction import band_envelope, emphasis, predictor

TOP = 8000.0
"""The band in Hz. It is the same for every voice, so that any voice can use any model."""
POLES = 18
SIZE = 1 + POLES

_GRID = 384
_NODES = np.cos(np.linspace(0, np.pi, POLES // 2 + 1)).astype(np.float32)
"""A polynomial is worked out at these few points, and interpolated to the bins."""
_LEAST_GAP = 0.01
_MOST_NARROWING, _SAFE_GAP = 0.7, 0.03
"""Two LSFs that met would whistle, so a gap keeps this share of its width, or these radians."""
_MOST_GAIN = 0.7
"""In nepers, so 6 dB. Closures teach steep slopes, which a large move must not follow."""


def _interpolate(at: Floats, knots: Floats, values: Floats) -> Floats:
    """`np.interp` for each row, in one call. Each row of `knots` must span its row of `at`."""
    apart = (np.ptp(knots) + 1.0) * np.arange(len(knots), dtype=float)[:, None]
    return np.interp(
        at + apart, (knots + apart).ravel(), np.broadcast_to(values, knots.shape).ravel()
    )


def _level(envelope: Floats, weights: Floats) -> Floats:
    """Each frame's ln RMS amplitude, as a column."""
    peak = envelope.max(axis=1, keepdims=True)
    return peak + 0.5 * np.log(np.exp(2 * (envelope - peak)) @ weights)[:, None]


def line_spectra(spectrum: Floats, space: AcousticSpace) -> Floats:
    """Frames × cepstra → frames × (level, LSFs in radians)."""
    envelope, radians = band_envelope(spectrum, space, TOP)
    a, grid = predictor(envelope, radians, POLES).astype("f4"), np.linspace(0, np.pi, _GRID)
    angles = np.outer(np.arange(1, SIZE), grid).astype("f4")
    phase = np.arctan2(a @ np.sin(angles), 1 - a @ np.cos(angles))
    if (np.abs(phase) > 2).any():
        phase = np.unwrap(phase)
    # The LSFs are where the phase of the all-pass z⁻⁽ᴾ⁺¹⁾A(1/z)/A(z) passes multiples of π.
    found = _interpolate(np.pi * np.arange(1, SIZE), SIZE * grid + 2 * phase, grid)
    level = _level(envelope, np.full(len(radians), 1 / len(radians)))
    return np.hstack([level, found]).astype(np.float32)


def _with_ends(frequencies: Floats) -> Floats:
    whole = np.zeros((len(frequencies), POLES + 2), np.float32)
    whole[:, 1:-1], whole[:, -1] = frequencies, np.pi
    return whole


def _spaced(knots: Floats, gaps: Floats) -> Floats:
    """Push 0, the LSFs and π apart until they have these gaps, as much one way as the other."""
    taken = np.zeros_like(knots)
    np.cumsum(gaps, axis=1, out=taken[:, 1:])
    slack = np.clip(knots - taken, 0, np.pi - taken[:, -1:])
    rising = np.maximum.accumulate(slack, axis=1)
    falling = np.minimum.accumulate(slack[:, ::-1], axis=1)[:, ::-1]
    return taken + (rising + falling) / 2


def _ordered(features: Floats) -> Floats:
    return _spaced(_with_ends(features[:, 1:]), np.full((len(features), SIZE), _LEAST_GAP, "f4"))


class Reshaper:
    """Turns changes of the features into changes of one space's mel-cepstra."""

    def __init__(self, space: AcousticSpace) -> None:
        bins, orders = max(128, 2 * space.order + 2), np.arange(space.order + 1)
        warped = (np.arange(bins) + 0.5) * np.pi / bins
        radians = warp(warped, -space.warping) * space.rate / (2 * TOP)
        inside = radians < np.pi
        radians = radians[inside]
        self._edges = np.concatenate([[0], (radians[1:] + radians[:-1]) / 2, [np.pi]])
        self._weights = (np.diff(self._edges) / np.pi).astype("f4")
        self._emphasis = emphasis(radians).astype("f4")
        x, degree = np.cos(radians), len(_NODES) - 1
        through = chebvander(x, degree) @ np.linalg.inv(chebvander(_NODES.astype(float), degree))
        self._from_nodes = (np.sqrt([[1 + x], [1 - x]]) * through.T).astype("f4")
        self._cosines = np.cos(np.outer(orders, warped[inside])).astype("f4")
        # A voice with a wider band keeps its own treble, so the change fades out below it.
        fade = np.interp(radians, (0.9 * np.pi, np.pi), (1.0, float(inside.all())))
        self._fit = (self._cosines * fade * 2 / bins).T.astype("f4")
        self._fit[:, 0] /= 2

    def _envelope(self, knots: Floats) -> Floats:
        """−ln|A|, up to a constant. Alternate LSFs are the roots of two polynomials in cos ω."""
        roots = np.cos(knots[:, 1:-1].T, order="C").reshape(-1, 2, 1, len(knots))
        first, second = (_NODES[:, None] - roots).prod(axis=0).mT @ self._from_nodes
        return -0.5 * np.log(first**2 + second**2 + 1e-30)

    def _slid(self, values: Floats, old: Floats, new: Floats) -> Floats:
        """Frames × bins, stretched so that what lay at the old knots lies at the new."""
        bins = np.arange(values.shape[1])
        old, new = (np.interp(knots, self._edges, range(len(self._edges))) for knots in (old, new))
        source = _interpolate(bins + 0.5, new, old).astype("f4") - 0.5
        below = source.astype(np.int32).clip(0, len(bins) - 2)
        share = (source - below.astype("f4")).clip(0, 1)
        below += len(bins) * np.arange(len(values), dtype=np.int32)[:, None]
        low, high = values.take(below), values.take(below + 1)
        return low + share * (high - low)

    def change(self, spectrum: Floats, before: Floats, after: Floats) -> Floats:
        """What to add to frames × cepstra when their features go from `before` to `after`.

        The all-pole envelope is exchanged. What the voice has beyond it, such as its own sharper
        peaks, slides along with the LSFs.
        """
        result = np.zeros(spectrum.shape, np.float32)
        moved = np.abs(after - before).max(axis=1) > 1e-5
        if not moved.any():
            return result
        before, after, old = before[moved], after[moved], _ordered(before[moved])
        wanted = old + _with_ends(after[:, 1:]) - _with_ends(before[:, 1:])
        new = _spaced(wanted, np.minimum(_MOST_NARROWING * np.diff(old), _SAFE_GAP))
        own = spectrum[moved].astype("f4") @ self._cosines
        detail = own - self._envelope(old) + self._emphasis
        reshaped = self._envelope(new) + self._slid(detail, old, new) - self._emphasis
        reshaped += _level(own, self._weights) - _level(reshaped, self._weights)
        result[moved] = (reshaped - own) @ self._fit
        result[moved, 0] += _MOST_GAIN * np.tanh((after[:, 0] - before[:, 0]) / _MOST_GAIN)
        return result

    def replacement(self, spectrum: Floats, features: Floats) -> Floats:
        """What to add to frames × cepstra to leave just the envelope that the features describe."""
        envelope = self._envelope(_ordered(features)) - self._emphasis
        envelope += features[:, :1] - _level(envelope, self._weights)
        return (envelope - spectrum @ self._cosines) @ self._fit
