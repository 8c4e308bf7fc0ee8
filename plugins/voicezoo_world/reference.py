"""WORLD's own synthesis, to measure the fast vocoder against."""

from collections.abc import Mapping

import numpy as np
import pyworld

from voicezoo.plugin import APERIODICITY, LOWPASS, PITCH, SPECTRUM, AcousticSpace, Floats
from voicezoo_world.bases import FULL_SCALE
from voicezoo_world.responses import (
    bounded,
    cycles_per_sample,
    log_amplitude,
    lowpass_response,
    noise_share,
)


def vocode(streams: Mapping[str, Floats], space: AcousticSpace, seed: int = 0) -> Floats:
    """WORLD restarts its own noise generator at each call, so `seed` changes nothing."""
    frames = len(streams[SPECTRUM])
    if not frames:
        return np.zeros(0, np.float32)
    # WORLD writes past its buffers if a period is longer than the FFT, even while it glides to
    # an unvoiced frame at half the F0. It also reads two frames, however few there are.
    size = max(1024, pyworld.get_cheaptrick_fft_size(space.rate))
    speed = cycles_per_sample(streams[PITCH], space.rate)
    f0 = np.where(speed > 0, speed.clip(2.5 / size, 0.45), 0) * space.rate
    amplitude = np.exp(log_amplitude(bounded(streams[SPECTRUM]), space, size)) / FULL_SCALE
    tracks = f0, amplitude.astype(np.float64) ** 2, _aperiodicity(streams, space, size)
    f0, power, share = (np.concatenate([t, t[-1:], t[-1:]], dtype=np.float64) for t in tracks)
    samples = pyworld.synthesize(f0, power, share, space.rate, 1000 * space.frame_seconds)
    return samples[: frames * space.frame_shift].astype(np.float32)


def _aperiodicity(streams: Mapping[str, Floats], space: AcousticSpace, size: int) -> Floats:
    """Frames × bins of WORLD's aperiodicity, from whichever stream the voice has."""
    if APERIODICITY in streams:
        share = noise_share(streams[APERIODICITY], space, size)
    elif LOWPASS in streams:
        share = np.abs(1 - lowpass_response(streams[LOWPASS], size))
    else:
        share = np.zeros((len(streams[PITCH]), size // 2 + 1))
    return np.where(np.isnan(streams[PITCH]), 1, share.clip(1e-3, 1))
