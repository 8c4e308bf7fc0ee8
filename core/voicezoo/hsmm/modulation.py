"""A modulation-spectrum postfilter (after Takamichi and others, 2016).

Generated cepstra lack far more of their fast movement than of their slow. Global variance alone
makes up for that with slow movement, which exaggerates the spectrum and leaves transitions dull.
"""

import numpy as np

from voicezoo.hsmm.arrays import Floats

_BLUR = np.exp(-0.5 * (np.arange(-5, 6) / 2.7) ** 2)
_BOOST = 1.2

SHARPENING = (1 + _BOOST) * np.eye(11)[5] - _BOOST * _BLUR / _BLUR.sum()
"""Taps, a frame apart. At 5 ms a frame, the gain rises from 1 at 0 Hz to about 2.2 past 25 Hz."""


def sharpen(track: Floats) -> Floats:
    """Filter each row of dimensions × frames."""
    reach, (size, frames) = len(SHARPENING) // 2, track.shape
    padded = np.empty((size, frames + 2 * reach))
    padded[:, :reach], padded[:, reach:-reach], padded[:, -reach:] = (
        track[:, :1],
        track,
        track[:, -1:],
    )
    return np.convolve(padded.ravel(), SHARPENING, "same").reshape(size, -1)[:, reach:-reach]
