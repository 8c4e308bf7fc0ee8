"""Overlap-add filtering, a block of frames at a time.

Each frame takes its source through a triangular window two frames wide. The windows sum to one,
so the filter's impulse response moves in a straight line from one frame's to the next.
"""

from collections.abc import Iterator

import numpy as np

from voicezoo.acoustics import AcousticSpace
from voicezoo.arrays import Array, Floats

BLOCK = 64
"""Frames filtered at once: enough to repay each numpy call, and few enough to stay in cache."""


class OverlapAdd:
    def __init__(self, frames: int, space: AcousticSpace, lead: int, ring: int) -> None:
        """Responses may start `lead` samples early and last `ring` more, without wrapping round."""
        self.frames, self.shift, self.lead = frames, space.frame_shift, lead
        self.size = _quick_size(lead + 2 * self.shift + ring)
        self._window = 1 - np.abs(np.arange(-self.shift, self.shift, dtype=np.float32)) / self.shift
        self._padded = np.zeros((min(frames, BLOCK), self.size), np.float32)
        self._sum = np.zeros((frames + self.size // self.shift + 2, self.shift), np.float32)

    def cut(self, source: Floats) -> Floats:
        """Frames × 2 shift, from a source that runs a shift past its outer frames' centres."""
        steps = source.reshape(-1, self.shift)
        return np.concatenate([steps[:-1], steps[1:]], axis=1)

    def spectra(self, pieces: Floats) -> Array:
        padded = self._padded[: len(pieces)]
        np.multiply(pieces, self._window, out=padded[:, self.lead : self.lead + 2 * self.shift])
        # Without a norm, numpy leaves its float32 path and can be five times slower.
        return np.fft.rfft(padded, norm="ortho")

    def spans(self) -> Iterator[slice]:
        return (slice(n, min(n + BLOCK, self.frames)) for n in range(0, self.frames, BLOCK))

    def add(self, first: int, spectra: Array) -> None:
        pieces = np.fft.irfft(spectra, norm="ortho")
        for row, start in enumerate(range(0, self.size, self.shift), first):
            part = pieces[:, start : start + self.shift]
            self._sum[row : row + len(part), : part.shape[1]] += part

    def samples(self) -> Floats:
        return self._sum.ravel()[self.lead + self.shift :][: self.frames * self.shift]


def _quick_size(least: int) -> int:
    """The first FFT size from `least` up that is 4, 5 or 6 times a power of two."""
    unit = 1 << max(1, least.bit_length() - 3)
    return next(n * unit for n in (4, 5, 6, 8) if n * unit >= least)
