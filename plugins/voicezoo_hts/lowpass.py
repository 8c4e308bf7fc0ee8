"""Aperiodicity as the filter that hts_engine mixes pulses and noise with."""

import numpy as np

from voicezoo.plugin import AcousticSpace, Floats

TAPS = 31
_SIZE = 512


def mixing_filters(aperiodicity: Floats, space: AcousticSpace) -> Floats:
    """Rows × bands in dB → rows × TAPS.

    hts_engine's source is H·pulses + (1 − H)·noise. A real H would lose up to 3 dB where the two
    mix. With noise share s and p² = 1 − s², the complex H = p² + jps has |H| = p and |1 − H| = s.
    """
    hertz = space.rate * np.fft.rfftfreq(_SIZE)
    bands = np.eye(len(space.aperiodicity_hertz))
    lines = np.array([np.interp(hertz, space.aperiodicity_hertz, band) for band in bands])
    noise = 10 ** (aperiodicity.clip(-80, 0) @ lines / 10)
    response = 1 - noise + 1j * np.sqrt(np.abs(noise * (1 - noise)))
    return np.roll(np.fft.irfft(response), TAPS // 2, axis=1)[:, :TAPS]
