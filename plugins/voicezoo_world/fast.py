"""The default vocoder: pulses and noise, mixed and filtered in the frequency domain."""

from collections.abc import Mapping

import numpy as np

from voicezoo.acoustics import APERIODICITY, LOWPASS, PITCH, SPECTRUM, AcousticSpace
from voicezoo.arrays import Array, Floats
from voicezoo_world.bases import FULL_SCALE
from voicezoo_world.blocks import OverlapAdd
from voicezoo_world.excitation import Noise, Pulses
from voicezoo_world.responses import cycles_per_sample, log_amplitude, lowpass_response, minimum_phase, noise_share

LEAD_SECONDS = 0.008
RING_SECONDS = 0.014
GLOT=1.0
GK=1.0
HP=1.0

def vocode(streams: Mapping[str, Floats], space: AcousticSpace, seed: int = 0) -> Floats:
    """Float32 samples, frames × frame shift of them, with frame n centred on n × shift."""
    frames, shift = len(streams[SPECTRUM]), space.frame_shift
    ring = round(RING_SECONDS * space.rate)
    lead = round(LEAD_SECONDS * space.rate)
    filtering = OverlapAdd(frames, space, lead, ring)
    size = filtering.size
    speed = cycles_per_sample(streams[PITCH], space.rate)
    pulses, noise = Pulses(speed, shift), Noise(seed, shift)

    for first in range(0, frames, filtering.block):
        last = min(first + filtering.block, frames)
        cepstra = streams[SPECTRUM][first:last]
        voiced = np.flatnonzero(speed[first:last])
        hiss = filtering.cut(noise.advance((last - first) * shift))
        buzz = filtering.cut(pulses.between((first - 1) * shift, last * shift))[voiced]
        rows = first + voiced
        if APERIODICITY in streams:
            source = filtering.spectra(hiss)
            share = noise_share(streams[APERIODICITY][rows], space, size)
            glottal = filtering.spectra(buzz) * _glottal_response(speed[rows], share)
            source[voiced] = source[voiced] * share + glottal
        elif LOWPASS in streams:
            source = filtering.spectra(hiss)
            passed = lowpass_response(streams[LOWPASS][rows], size)
            source[voiced] += filtering.spectra(buzz - hiss[voiced]) * passed
        else:
            either = hiss.copy()
            either[voiced] = buzz
            source = filtering.spectra(either)
        source *= _polar(np.exp(log_amplitude(cepstra, space, size)), minimum_phase(cepstra, space, size))
        filtering.add(first, source)

    samples = filtering.samples()
    samples /= FULL_SCALE
    return samples


def _glottal_response(speed: Floats, share: Floats) -> Array:
    bins = share.shape[1]
    harmonic = np.linspace(0, 0.5, bins, dtype=np.float32) / speed[:, None].astype(np.float32)
    gain = np.sqrt(np.abs(1 - share * share))
    low = int(2 * bins * speed.max(initial=0)*HP) + 1
    gain[:, :low] *= np.sin(np.pi / 2 * np.minimum(harmonic[:, :low]/HP, 1)) ** 2
    return _polar(gain, -2 * np.pi*GLOT / (1 + harmonic/GK))


def _polar(gain: Floats, phase: Floats) -> Array:
    """gain × exp(j phase). Float32 sines are vectorised, and the complex exponential is not."""
    response = np.empty(gain.shape, np.complex64)
    np.multiply(gain, np.cos(phase), out=response.real)
    np.multiply(gain, np.sin(phase), out=response.imag)
    return response
