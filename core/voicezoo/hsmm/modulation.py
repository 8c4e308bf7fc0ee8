"""A modulation-spectrum postfilter (after Takamichi and others, 2016).

Generated cepstra lack far more of their fast movement than of their slow. Global variance alone
makes up for that with slow movement, which exaggerates the spectrum and leaves transitions dull.
"""

import numpy as np

from voicezoo.hsmm.arrays import Floats

_BLUR = np.exp(-0.5 * (np.arange(-5, 6) / 2.7) ** 2)
USUAL_BOOST = 1.2
"""For a voice that has not learnt its own."""


def postfilter_taps(boost: float) -> Floats:
    """Taps, a frame apart. At 5 ms a frame, the gain is 1 at 0 Hz and 1 + `boost` past 25 Hz."""
    return (1 + boost) * np.eye(11)[5] - boost * _BLUR / _BLUR.sum()


SHARPENING = postfilter_taps(USUAL_BOOST)


def sharpen(track: Floats, boost: float = USUAL_BOOST) -> Floats:
    """Filter each row of dimensions × frames."""
    taps, (size, frames) = postfilter_taps(boost), track.shape
    reach = len(taps) // 2
    padded = np.empty((size, frames + 2 * reach))
    padded[:, :reach], padded[:, reach:-reach], padded[:, -reach:] = (
        track[:, :1],
        track,
        track[:, -1:],
    )
    return np.convolve(padded.ravel(), taps, "same").reshape(size, -1)[:, reach:-reach]
