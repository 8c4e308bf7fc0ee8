"""How well each pitch period repeats, band by band, and the F0 at which it repeats best.

Around each voiced frame the signal is resampled along the F0 track, so that every period has the
same length, and seen through three windows, one period apart. What the outer two cannot predict
of the middle one is noise. So a glide in pitch, level or formants does not count as noise.
"""

from collections.abc import Iterator

import numpy as np
import soxr

from voicezoo.plugin import AcousticSpace, Array, Floats, Ints

PERIODS = 2
"""The length of each window."""
OVERSAMPLING = 4
BLOCK = 32
GUIDE_HARMONICS = 6
FLOOR_DB = -60.0


class Periods:
    def __init__(self, samples: Floats, space: AcousticSpace) -> None:
        self.space = space
        self.fine = soxr.resample(samples.astype(np.float32), 1, OVERSAMPLING)

    def refine(self, f0: Floats) -> Floats:
        """F0 corrected by the phase that the low harmonics gain over one supposed period."""
        better = f0.copy()
        for frames, spectra in self._spectra(f0):
            early, middle, late = spectra[:, :, PERIODS::PERIODS][:, :, :GUIDE_HARMONICS]
            cross = late * middle.conj() + middle * early.conj()
            number, gained = np.arange(1, cross.shape[1] + 1), np.angle(cross)
            weight = np.sqrt(np.abs(cross)) * np.cos(gained / 2) ** 4 * number
            slip = (weight * gained).sum(axis=1) / ((weight * number).sum(axis=1) + 1e-20)
            better[frames] *= 1 + slip / (2 * np.pi)
        return better

    def noise_db(self, f0: Floats) -> Floats:
        """Frames × bands of the noise's share, which is 0 dB where unvoiced."""
        centres = self.space.aperiodicity_hertz
        match = np.zeros((len(f0), len(centres)))
        for frames, (early, middle, late) in self._spectra(f0):
            harmonic = np.arange(middle.shape[1]) / PERIODS
            hertz = harmonic * f0[frames, None]
            inside = (harmonic >= 1) & (hertz < self.space.rate / 2)
            guess = early + late
            products = np.stack([middle * guess.conj(), np.abs(middle) ** 2, np.abs(guess) ** 2])
            for band, row in enumerate(np.eye(len(centres))):
                weight = np.interp(hertz, centres, row) * inside
                cross, own, other = np.abs((products * weight).sum(axis=2))
                match[frames, band] = cross**2 / (own * other + 1e-40)
        # The guess averages two periods' noise, so match = (1 − noise)² / (1 − noise / 2).
        noise = 1 - match / 4 - np.sqrt(match * (match + 8)) / 4
        return 10 * np.log10(noise.clip(10 ** (FLOOR_DB / 10), 1))

    def _spectra(self, f0: Floats) -> Iterator[tuple[Ints, Array]]:
        """Blocks of voiced frames, each with 3 × frames × bins, PERIODS bins to a harmonic."""
        voiced = np.flatnonzero(f0)
        if not len(voiced):
            return
        margin = int((PERIODS + 2) / f0[voiced].min() / self.space.frame_seconds) + 1
        grid = np.arange(-margin, len(f0) + margin)
        speed = np.interp(grid, voiced, f0[voiced]) * self.space.frame_seconds
        cycles = np.cumsum(speed) - speed / 2
        for first in range(0, len(voiced), BLOCK):
            frames = voiced[first : first + BLOCK]
            points = 32 * int(self.space.rate / f0[frames].min() / 32 + 1)
            around = np.arange((PERIODS + 2) * points) / points - (PERIODS + 2) / 2
            places = np.interp(cycles[frames + margin, None] + around, cycles, grid)
            pieces = self._at(places * self.space.frame_shift * OVERSAMPLING)
            window = np.hanning(PERIODS * points + 1)[:-1].astype(np.float32)
            thirds = np.stack([pieces[:, n * points :][:, : len(window)] for n in range(3)])
            yield frames, np.fft.rfft(thirds * window, norm="ortho")

    def _at(self, places: Floats) -> Floats:
        whole = np.floor(places)
        left, right = (self.fine.take(whole.astype(np.intp) + n, mode="clip") for n in (0, 1))
        return left + (places - whole).astype(np.float32) * (right - left)
