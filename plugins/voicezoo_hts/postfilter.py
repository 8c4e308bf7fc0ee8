"""hts_engine's formant emphasis (Yoshimura and others, 2005)."""

import numpy as np

from voicezoo.plugin import Floats, warp

_MEASURED = 576
"""The samples of an impulse response whose energy hts_engine keeps the same."""
_SIZE, _BLOCK = 2048, 64


def postfilter(spectrum: Floats, warping: float, strength: float) -> Floats:
    """Multiply c2 onwards by 1 + strength, and keep each frame's energy: frames × (order + 1)."""
    sharpened = spectrum.copy()
    sharpened[:, 2:] *= 1 + strength
    sharpened[:, 0] += np.log(_energy(spectrum, warping) / _energy(sharpened, warping)) / 2
    return sharpened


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
