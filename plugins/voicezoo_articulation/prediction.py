"""Linear prediction on a band of the spectrum stream's envelope."""

import numpy as np

from voicezoo.plugin import AcousticSpace, Floats, warp

_BINS = 192


def emphasis(radians: Floats) -> Floats:
    """The log amplitude of the pre-emphasis that frees the poles from the voice's slope."""
    return np.log(np.abs(1 - 0.97 * np.exp(-1j * radians)))


def band_envelope(spectrum: Floats, space: AcousticSpace, top: float) -> tuple[Floats, Floats]:
    """Frames × bins of log amplitude below `top` Hz, and the bins' radians, with `top` at π."""
    radians = (np.arange(_BINS) + 0.5) * np.pi / _BINS
    warped = warp(radians * min(2 * top / space.rate, 1), space.warping)
    return spectrum @ np.cos(np.outer(np.arange(spectrum.shape[1]), warped)), radians


def predictor(envelope: Floats, radians: Floats, poles: int) -> Floats:
    """Frames × poles: the a of A(z) = 1 − Σ aₖz⁻ᵏ, for the pre-emphasised envelope."""
    level = envelope + emphasis(radians)
    power = np.exp(2 * (level - level.max(axis=1, keepdims=True))) + 1e-7
    lags = np.arange(poles + 1)
    correlation = power @ np.cos(np.outer(radians, lags))
    toeplitz = correlation[:, np.abs(lags[1:, None] - lags[1:])]
    return np.linalg.solve(toeplitz, correlation[:, 1:, None])[..., 0]
