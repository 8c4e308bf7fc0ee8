"""Matrices between the streams and the bins of a real FFT. All are cached, so read-only."""

from functools import lru_cache

import numpy as np

from voicezoo.plugin import Floats, warp

FULL_SCALE = 32768.0
"""The spectrum stream is on the 16-bit scale, and samples are not."""

NEPERS_PER_DB = float(np.log(10) / 20)


def _frozen(matrix: Floats) -> Floats:
    matrix = np.ascontiguousarray(matrix, np.float32)
    matrix.flags.writeable = False
    return matrix


def _radians(size: int) -> Floats:
    return 2 * np.pi * np.fft.rfftfreq(size)


@lru_cache(maxsize=16)
def cepstral_bases(order: int, warping: float, size: int) -> tuple[Floats, Floats]:
    """Two (order + 1) × bins matrices, from a mel-cepstrum to log amplitude and minimum phase.

    They are the real and imaginary parts of ln H = Σ c(m) exp(−j m ω̃).
    """
    angles = np.outer(np.arange(order + 1), warp(_radians(size), warping)).astype(np.float32)
    return _frozen(np.cos(angles)), _frozen(-np.sin(angles))


@lru_cache(maxsize=16)
def cepstral_fit(order: int, warping: float, size: int) -> Floats:
    """Bins × (order + 1): the mel-cepstrum nearest to a log amplitude, on the warped axis."""
    radians = _radians(size)
    slope = (1 - warping**2) / (1 - 2 * warping * np.cos(radians) + warping**2)
    slope[[0, -1]] /= 2
    fit = np.cos(np.outer(warp(radians, warping), np.arange(order + 1))) * slope[:, None] * 4 / size
    fit[:, 0] /= 2
    return _frozen(fit)


@lru_cache(maxsize=16)
def band_basis(hertz: tuple[float, ...], rate: int, size: int) -> Floats:
    """Bands × bins: straight lines between the given frequencies, level beyond the ends."""
    bins = rate * np.fft.rfftfreq(size)
    return _frozen(np.array([np.interp(bins, hertz, row) for row in np.eye(len(hertz))]))


@lru_cache(maxsize=16)
def tap_basis(taps: int, size: int) -> Floats:
    """Taps × (2 × bins): a filter's response about its middle tap, to view as complex."""
    angles = np.outer(np.arange(taps) - (taps - 1) // 2, _radians(size)).astype(np.float32)
    return _frozen(np.stack([np.cos(angles), -np.sin(angles)], axis=-1).reshape(taps, -1))
