"""The default vocoder: pulses and noise, mixed and filtered in the frequency domain.

A voice without an aperiodicity stream is excited just as hts_engine would excite it. One with
that stream also gets pulses shaped more like the glottis's own.
"""

from collections.abc import Mapping

import numpy as np

from voicezoo.acoustics import APERIODICITY, LOWPASS, PITCH, SPECTRUM, AcousticSpace
from voicezoo.arrays import Array, Floats
from voicezoo_world import responses
from voicezoo_world.bases import FULL_SCALE
from voicezoo_world.blocks import OverlapAdd
from voicezoo_world.excitation import Noise, Pulses

RING_SECONDS = 0.0105
"""The least room for the filter to ring after a frame's window closes."""
GLOTTAL_SECONDS = 0.008
"""Room before the window, as a glottal pulse builds up ahead of its closing."""


def vocode(streams: Mapping[str, Floats], space: AcousticSpace, seed: int = 0) -> Floats:
    """Float32 samples, frames × frame shift of them, with frame n centred on n × shift."""
    shift = space.frame_shift
    filtering = OverlapAdd(len(streams[SPECTRUM]), space, *_room(streams, space))
    size = filtering.size
    speed = responses.cycles_per_sample(streams[PITCH], space.rate)
    pulses, noise = Pulses(speed, shift), Noise(seed, shift)

    for span in filtering.spans():
        voiced = np.flatnonzero(speed[span])
        hiss = filtering.cut(noise.advance((span.stop - span.start) * shift))
        buzz = filtering.cut(pulses.between((span.start - 1) * shift, span.stop * shift))[voiced]
        gain = np.exp(responses.log_amplitude(streams[SPECTRUM][span], space, size))
        phase = responses.minimum_phase(streams[SPECTRUM][span], space, size)
        if APERIODICITY in streams:
            share = responses.noise_share(streams[APERIODICITY][span][voiced], space, size)
            harmonic = _harmonic_numbers(speed[span][voiced], size)
            source = filtering.spectra(hiss)
            periodic = filtering.spectra(buzz) * _periodic_share(share, harmonic)
            source[voiced] = source[voiced] * share + periodic
            # An all-pass does nothing to noise, so the pulses' can ride on the filter for free.
            phase[voiced] += _glottal_phase(harmonic)
        elif LOWPASS in streams:
            passed = responses.lowpass_response(streams[LOWPASS][span][voiced], size)
            source = filtering.spectra(hiss)
            passed *= filtering.spectra(buzz - hiss[voiced])
            source[voiced] += passed
        else:
            hiss[voiced] = buzz
            source = filtering.spectra(hiss)
        source *= _polar(gain, phase)
        filtering.add(span.start, source)

    samples = filtering.samples()
    samples /= FULL_SCALE
    return samples


def _room(streams: Mapping[str, Floats], space: AcousticSpace) -> tuple[int, int]:
    """The samples by which a frame's response may lead and trail its window."""
    ring = round(RING_SECONDS * space.rate)
    if APERIODICITY in streams:
        lead = round(GLOTTAL_SECONDS * space.rate)
        return lead, ring + lead // 3
    lead = streams[LOWPASS].shape[1] // 2 if LOWPASS in streams else 0
    return lead, ring + lead


def _harmonic_numbers(speed: Floats, size: int) -> Floats:
    """Frames × bins of frequency over F0."""
    return np.arange(size // 2 + 1, dtype=np.float32) / (size * speed[:, None]).astype(np.float32)


def _periodic_share(noise_share: Floats, harmonic: Floats) -> Floats:
    """The amplitude that the noise leaves, faded out below F0.

    A pulse train has a mean, which speech has not. It would thump at every change of level.
    """
    share = np.sqrt(np.abs(1 - noise_share * noise_share))
    low = np.count_nonzero(harmonic[harmonic[:, 1].argmin()] < 1) if len(share) else 0
    share[:, :low] *= np.sin(np.pi / 2 * np.minimum(harmonic[:, :low], 1)) ** 2
    return share


def _glottal_phase(harmonic: Floats) -> Floats:
    """An all-pass that brings the lowest harmonics forward, as the glottis's open phase does.

    It turns a double pole at F0 from minimum to maximum phase, which no cepstrum of the amplitude
    can express.
    """
    return 4 * np.arctan(harmonic)


def _polar(gain: Floats, phase: Floats) -> Array:
    """gain × exp(j phase). Float32 sines are vectorised, and the complex exponential is not."""
    response = np.empty(gain.shape, np.complex64)
    np.multiply(gain, np.cos(phase), out=response.real)
    np.multiply(gain, np.sin(phase), out=response.imag)
    return response
