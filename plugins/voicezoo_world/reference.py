"""WORLD's own synthesis, to measure the fast vocoder against."""

from collections.abc import Mapping

import numpy as np
import pyworld

from voicezoo.acoustics import APERIODICITY, LOWPASS, PITCH, SPECTRUM, AcousticSpace
from voicezoo.arrays import Floats
from voicezoo_world.bases import FULL_SCALE, NEPERS_PER_DB, band_basis, cepstral_bases, tap_basis
from voicezoo_world.excitation import cycles_per_sample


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
    cosines, _ = cepstral_bases(space.order, space.warping, size)
    amplitude = np.exp((streams[SPECTRUM].clip(-1e3, 1e3) @ cosines).clip(-30, 30)) / FULL_SCALE
    tracks = f0, amplitude.astype(np.float64) ** 2, _noise_share(streams, space, size)
    held = [np.concatenate([track, track[-1:], track[-1:]], dtype=np.float64) for track in tracks]
    samples = pyworld.synthesize(*held, space.rate, 1000 * space.frame_seconds)
    return samples[: frames * space.frame_shift].astype(np.float32)


def _noise_share(streams: Mapping[str, Floats], space: AcousticSpace, size: int) -> Floats:
    """Frames × bins of WORLD's aperiodicity, from whichever stream the voice has."""
    if APERIODICITY in streams:
        basis = band_basis(space.aperiodicity_hertz, space.rate, size)
        share = np.exp(NEPERS_PER_DB * streams[APERIODICITY].clip(-80, 0) @ basis)
    elif LOWPASS in streams:
        taps = streams[LOWPASS].clip(-1e3, 1e3).astype(np.float32)
        share = np.abs(1 - (taps @ tap_basis(taps.shape[1], size)).view(np.complex64))
    else:
        share = np.zeros((len(streams[PITCH]), size // 2 + 1))
    return np.where(np.isnan(streams[PITCH]), 1, share.clip(1e-3, 1))
