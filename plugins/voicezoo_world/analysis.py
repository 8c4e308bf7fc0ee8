"""From recordings to streams."""

from collections.abc import Iterable

import numpy as np
import pyworld

from voicezoo.acoustics import APERIODICITY, PITCH, SPECTRUM, AcousticSpace
from voicezoo.arrays import Floats
from voicezoo_world.bases import FULL_SCALE, cepstral_fit


class WorldAnalyser:
    version = "0"

    def space(self, rate: int) -> AcousticSpace:
        return AcousticSpace(
            rate=rate,
            frame_shift=round(rate / 200),
            order=39,
            warping=0.42,
            aperiodicity_hertz=(0, 1500, 3000, 5000, 7000),
        )

    def pitch_range(self, clips: Iterable[Floats], rate: int) -> tuple[float, float]:
        f0 = np.concatenate([pyworld.dio(c.astype("f8"), rate, 60, 800)[0] for c in clips])
        low, high = np.percentile(f0[f0 > 0], [25, 75]) if f0.any() else (100, 300)
        return max(50, float(0.6 * low)), float(1.9 * high)

    def analyse(
        self, samples: Floats, space: AcousticSpace, pitch_range: tuple[float, float]
    ) -> dict[str, Floats]:
        x, rate = np.ascontiguousarray(samples, np.float64), space.rate
        x = x + np.random.default_rng(0).normal(0, 0.3 / FULL_SCALE, len(x))
        f0, times = pyworld.dio(x, rate, *pitch_range, frame_period=1000 * space.frame_seconds)
        f0 = pyworld.stonemask(x, f0, times, rate)
        power, share = pyworld.cheaptrick(x, f0, times, rate), pyworld.d4c(x, f0, times, rate)
        size = 2 * power.shape[1] - 2
        bins = [round(hertz / rate * size) for hertz in space.aperiodicity_hertz]
        fit = cepstral_fit(space.order, space.warping, size)
        streams = {
            SPECTRUM: np.log(np.sqrt(power) * FULL_SCALE) @ fit,
            PITCH: np.log(np.where(f0 > 0, f0, np.nan))[:, None],
            APERIODICITY: 20 * np.log10(np.nan_to_num(share[:, bins], nan=1e-3)),
        }
        return {name: stream.astype(np.float32) for name, stream in streams.items()}
