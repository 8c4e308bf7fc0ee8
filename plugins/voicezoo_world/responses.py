"""What the streams mean at the bins of an FFT, for both vocoders.

Each takes frames × dimensions and gives frames × bins. Values are bounded far outside anything
that speech reaches, so that no finite track overflows float32; pass cepstra through `bounded`.
"""

import numpy as np

from voicezoo.plugin import AcousticSpace, Array, Floats
from voicezoo_world.bases import NEPERS_PER_DB, band_basis, cepstral_bases, tap_basis

LOWEST_HERTZ = 10.0
NOISE_CUT_REACH = 1500
"""The Hz over which a noise cut has no effect; the cut itself is at most half of it."""


def cycles_per_sample(pitch: Floats, rate: int) -> Floats:
    """F0 over the sample rate, one value a frame: at most Nyquist, and 0 where unvoiced."""
    bounded = np.clip(pitch[:, 0].astype(np.float64), np.log(LOWEST_HERTZ), np.log(rate / 2))
    return np.where(np.isnan(bounded), 0, np.exp(bounded) / rate)


def log_amplitude(cepstra: Floats, space: AcousticSpace, size: int) -> Floats:
    cosines, _ = cepstral_bases(space.order, space.warping, size)
    return (cepstra @ cosines).clip(-30, 30)


def minimum_phase(cepstra: Floats, space: AcousticSpace, size: int) -> Floats:
    _, sines = cepstral_bases(space.order, space.warping, size)
    return cepstra @ sines


def polar(gain: Floats, phase: Floats) -> Array:
    """gain × exp(j phase). Float32 sines are vectorised, and the complex exponential is not."""
    response = np.empty(gain.shape, np.complex64)
    np.multiply(gain, np.cos(phase), out=response.real)
    np.multiply(gain, np.sin(phase), out=response.imag)
    return response


def noise_share(aperiodicity: Floats, space: AcousticSpace, size: int) -> Floats:
    """The noise's amplitude, from 0 to 1."""
    nepers = aperiodicity.clip(-100, 0).astype(np.float32) * NEPERS_PER_DB
    return np.exp(nepers @ band_basis(space.aperiodicity_hertz, space.rate, size))


def noise_gain(hertz: Floats, rate: int, size: int) -> Floats:
    """The amplitude of a fourth-order Butterworth high-pass, up to where it is all but 1."""
    bins = np.arange(min(size * NOISE_CUT_REACH // rate, size // 2) + 1, dtype=np.float32)
    ratio = hertz.clip(0, NOISE_CUT_REACH / 2).astype(np.float32) / (bins * (rate / size) + 1)
    return 1 / np.sqrt(1 + np.square(np.square(np.square(ratio))))


def lowpass_response(taps: Floats, size: int) -> Array:
    """Complex, as the taps need not be symmetric."""
    return (bounded(taps) @ tap_basis(taps.shape[1], size)).view(np.complex64)


def bounded(values: Floats) -> Floats:
    return values.clip(-1e3, 1e3).astype(np.float32, order="C")
