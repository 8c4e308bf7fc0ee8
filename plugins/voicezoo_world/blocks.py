"""Overlap-add filtering, a block of frames at a time.

Each frame takes its source through a triangular window two frames wide. The windows sum to one,
so the filter's impulse response moves in a straight line from one frame's to the next.
"""

from collections.abc import Iterator
from typing import NamedTuple, Self

import numpy as np

from voicezoo.plugin import Array, Floats, Ints

BLOCK = 96
"""Frames filtered at once: enough to repay each numpy call, and few enough to stay in cache."""


class Framing(NamedTuple):
    """Where a frame's window lies in its FFT, in samples."""

    shift: int
    lead: int
    size: int

    @classmethod
    def with_room(cls, shift: int, lead: int, ring: int) -> Self:
        """Responses may start `lead` samples early and last `ring` more, without wrapping round."""
        least = lead + 2 * shift + ring
        unit = 1 << max(1, least.bit_length() - 3)
        return cls(shift, lead, next(n * unit for n in (4, 5, 6, 8) if n * unit >= least))

    def spectra(self, source: Floats, frames: Ints) -> Array:
        """Some frames × bins, of a source that starts a shift before frame 0's centre."""
        steps = source.reshape(-1, self.shift)
        rise = np.arange(self.shift, dtype=np.float32) / self.shift
        padded = np.zeros((len(frames), self.size), np.float32)
        middle = self.lead + self.shift
        padded[:, self.lead : middle] = steps[frames] * rise
        padded[:, middle : middle + self.shift] = steps[frames + 1] * (1 - rise)
        # Without a norm, numpy leaves its float32 path and can be five times slower.
        return np.fft.rfft(padded, norm="ortho")


class OverlapAdd:
    def __init__(self, frames: int, framing: Framing) -> None:
        self._frames, self._framing = frames, framing
        rows = frames + framing.size // framing.shift + 2
        self._sum = np.zeros((rows, framing.shift), np.float32)

    def spans(self) -> Iterator[slice]:
        return (slice(n, min(n + BLOCK, self._frames)) for n in range(0, self._frames, BLOCK))

    def add(self, span: slice, spectra: Array) -> None:
        shift, _, size = self._framing
        pieces = np.fft.irfft(spectra, norm="ortho")
        for row, start in enumerate(range(0, size, shift), span.start):
            part = pieces[:, start : start + shift]
            self._sum[row : row + len(part), : part.shape[1]] += part

    def samples(self) -> Floats:
        shift, lead, _ = self._framing
        return self._sum.ravel()[lead + shift :][: self._frames * shift]
