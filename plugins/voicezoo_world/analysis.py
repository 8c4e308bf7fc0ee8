"""From recordings to the spectrum, pitch and aperiodicity streams."""

from collections.abc import Iterable

import numpy as np
import pyworld

from voicezoo.plugin import APERIODICITY, PITCH, SPECTRUM, AcousticSpace, Floats, VoicezooError
from voicezoo_world.bases import FULL_SCALE, NEPERS_PER_DB, band_basis, cepstral_fit
from voicezoo_world.periodicity import Periods
from voicezoo_world.pitch import track

RATES = (8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000)
ORDERS = (24, 39, 44, 44, 49, 59, 59, 59)
WARPINGS = (0.31, 0.42, 0.45, 0.47, 0.5, 0.54, 0.55, 0.63)
BAND_HERTZ = (0.0, 1500.0, 3000.0, 5000.0, 7000.0, 11000.0, 16000.0)

PITCH_LIMITS = (40.0, 1200.0)
SURVEY_RANGE = (55.0, 900.0)
"""Searched to find a speaker's range, and kept if that finds no voice."""

DITHER = 0.3 / FULL_SCALE
"""About the rounding noise of 16-bit audio. It gives digital silence a spectrum."""
UNVOICED_HERTZ = 200.0
"""Sets CheapTrick's window for unvoiced frames. Its own 6 ms skips much of a 5 ms step."""
NOISE_BIAS_DB = 1.45
"""How far CheapTrick's mean log spectrum of white noise lies under the true one."""
BLOCK = 2000


class WorldAnalyser:
    """CheapTrick's envelope, on F0 and aperiodicity from `pitch` and `periodicity`."""

    version = "2"

    def space(self, rate: int) -> AcousticSpace:
        if not RATES[0] <= rate <= RATES[-1]:
            raise VoicezooError(f"the rate must be {RATES[0]} to {RATES[-1]} Hz, not {rate}")
        return AcousticSpace(
            rate=rate,
            frame_shift=round(rate / 200),
            order=round(np.interp(rate, RATES, ORDERS)),
            warping=round(float(np.interp(rate, RATES, WARPINGS)), 2),
            aperiodicity_hertz=tuple(hertz for hertz in BAND_HERTZ if hertz < rate / 2),
        )

    def pitch_range(self, clips: Iterable[Floats], rate: int) -> tuple[float, float]:
        space = self.space(rate)
        f0 = np.concatenate([[], *(track(_prepared(clip), space, SURVEY_RANGE) for clip in clips)])
        if np.count_nonzero(f0) < 20:
            return SURVEY_RANGE
        # The extremes hold the survey's octave errors, so reach out from the bulk instead.
        lower, median, upper = np.percentile(f0[f0 > 0], [20, 50, 85])
        low, high = np.clip([max(0.62 * lower, 0.48 * median), 1.8 * upper], *PITCH_LIMITS).round()
        return float(low), float(high)

    def analyse(
        self, samples: Floats, space: AcousticSpace, pitch_range: tuple[float, float]
    ) -> dict[str, Floats]:
        low, high = np.clip(pitch_range, *PITCH_LIMITS).tolist()
        if not low < high:
            raise VoicezooError(
                f"the F0 range must rise, within {PITCH_LIMITS[0]:g} to {PITCH_LIMITS[1]:g} Hz; "
                f"got {pitch_range[0]:g} to {pitch_range[1]:g}"
            )
        samples = _prepared(samples)
        periods = Periods(samples, space)
        f0 = periods.refine(track(samples, space, (low, high)))
        streams = {
            SPECTRUM: _mel_cepstra(samples, f0, space),
            PITCH: np.log(np.where(f0 > 0, f0, np.nan))[:, None],
        }
        if space.aperiodicity_hertz:
            noise_db = periods.noise_db(f0)
            streams[SPECTRUM] += _noise_correction(noise_db, space)
            streams[APERIODICITY] = _without_flutter(noise_db, space)
        return {name: stream.astype(np.float32) for name, stream in streams.items()}


def _prepared(samples: Floats) -> Floats:
    """Contiguous float64, as WORLD wants, and never empty or exactly silent."""
    if not np.isfinite(samples).all():
        raise VoicezooError("the audio has samples that are not finite numbers")
    dithered = np.random.default_rng(0).normal(0, DITHER, max(len(samples), 1))
    dithered[: len(samples)] += samples
    return dithered


def _mel_cepstra(samples: Floats, f0: Floats, space: AcousticSpace) -> Floats:
    """Frames × (order + 1) of CheapTrick's envelope."""
    f0 = np.where(f0 > 0, f0, UNVOICED_HERTZ).clip(max=space.rate / 4)
    # The window is three periods long, and must fit in the FFT.
    size = pyworld.get_cheaptrick_fft_size(space.rate, min(0.95 * f0.min(), 100.0))
    size = max(size, 2 << (4 * space.order).bit_length())
    fit = cepstral_fit(space.order, space.warping, size)
    times = np.arange(len(f0)) * space.frame_seconds
    blocks = []
    for first in range(0, len(f0), BLOCK):
        part = slice(first, first + BLOCK)
        power = pyworld.cheaptrick(samples, f0[part], times[part], space.rate, fft_size=size)
        blocks.append(np.log(np.sqrt(power) * FULL_SCALE) @ fit)
    return np.concatenate(blocks)


def _noise_correction(noise_db: Floats, space: AcousticSpace) -> Floats:
    """Mel-cepstra that give noise back the level that it loses by being averaged in dB."""
    size = 2 << (4 * space.order + 64).bit_length()
    bands = band_basis(space.aperiodicity_hertz, space.rate, size)
    lift = NOISE_BIAS_DB * NEPERS_PER_DB * 10 ** (noise_db / 10)
    return lift @ (bands @ cepstral_fit(space.order, space.warping, size))


def _without_flutter(noise_db: Floats, space: AcousticSpace) -> Floats:
    """Aperiodicity to synthesise with: the measured dB, doubled at 0 Hz and unchanged by 4.5 kHz.

    What fails to repeat in the low harmonics is mostly jitter and shimmer, not breath, and sounds
    hoarse if all of it comes back as added noise.
    """
    return (noise_db * np.interp(space.aperiodicity_hertz, [0, 4500], [2, 1])).clip(min=-80)
