"""hts_engine's formant emphasis (Yoshimura and others, 2005)."""

import numpy as np

from voicezoo.plugin import Floats, Gaussians, warp

_MEASURED = 576
"""The samples of an impulse response whose energy hts_engine keeps the same."""
_SIZE, _BLOCK = 2048, 64
_STEP = 0.1


def postfilter(spectrum: Floats, warping: float, strength: float) -> Floats:
    """Multiply c2 onwards by 1 + strength, and keep each frame's energy: frames × (order + 1)."""
    sharpened = spectrum.copy()
    sharpened[:, 2:] *= 1 + strength
    sharpened[:, 0] += np.log(_energy(spectrum, warping) / _energy(sharpened, warping)) / 2
    return sharpened


def emphasised(leaves: Gaussians, size: int, warping: float, strength: float) -> Gaussians:
    """Leaves from which MLPG gives what the postfilter would make of the tracks.

    That is exact for c1 onwards, which are only scaled. c0 is corrected at each leaf's mean, and
    its dynamic features by the slope of that correction.
    """
    mean = leaves.mean.reshape(len(leaves.mean), -1, size).astype(float)
    factor = np.where(np.arange(size) < 2, 1, 1 + strength)
    moved = mean * factor
    moved[:, 0] = postfilter(mean[:, 0], warping, strength)
    for window in range(1, mean.shape[1]):
        nearby = postfilter(mean[:, 0] + _STEP * mean[:, window], warping, strength)
        moved[:, window, 0] = (nearby[:, 0] - moved[:, 0, 0]) / _STEP
    variance = leaves.variance * np.tile(factor, mean.shape[1]) ** 2
    return Gaussians(moved.reshape(leaves.mean.shape).astype(np.float32), variance.astype("f4"))


def _energy(spectrum: Floats, warping: float) -> Floats:
    """Of each frame's minimum-phase impulse response, leaving c0 out."""
    radians = warp(2 * np.pi * np.fft.rfftfreq(_SIZE), warping)
    angles = np.outer(np.arange(1, spectrum.shape[1]), radians)
    cosines, sines = np.cos(angles).astype(np.float32), -np.sin(angles).astype(np.float32)
    energy = np.empty(len(spectrum))
    for first in range(0, len(spectrum), _BLOCK):
        block = spectrum[first : first + _BLOCK, 1:].astype(np.float32)
        gain, phase = np.exp((block @ cosines).clip(-40, 40)), block @ sines
        response = np.empty(gain.shape, np.complex64)
        response.real, response.imag = gain * np.cos(phase), gain * np.sin(phase)
        start = np.fft.irfft(response)[:, :_MEASURED]
        energy[first : first + _BLOCK] = np.einsum("ft,ft->f", start, start)
    return energy
