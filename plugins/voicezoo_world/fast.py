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
from voicezoo_world.blocks import Framing, OverlapAdd
from voicezoo_world.excitation import Pulses, noise_spectra

RING_SECONDS = 0.0105
"""The least room for the filter to ring after a frame's window closes."""
GLOTTAL_SECONDS = 0.008
"""Room before the window, as a glottal pulse builds up ahead of its closing."""


def vocode(streams: Mapping[str, Floats], space: AcousticSpace, seed: int = 0) -> Floats:
    """Float32 samples, frames × frame shift of them, with frame n centred on n × shift."""
    framing = _framing(streams, space)
    shift, _, size = framing
    speed = responses.cycles_per_sample(streams[PITCH], space.rate)
    pulses, output = Pulses(speed, shift), OverlapAdd(len(speed), framing)

    for span in output.spans():
        voiced = np.flatnonzero(speed[span])
        source = noise_spectra(span, framing, seed)
        buzz = framing.spectra(pulses.between((span.start - 1) * shift, span.stop * shift), voiced)
        gain = np.exp(responses.log_amplitude(streams[SPECTRUM][span], space, size))
        phase = responses.minimum_phase(streams[SPECTRUM][span], space, size)
        if APERIODICITY in streams:
            share = responses.noise_share(streams[APERIODICITY][span][voiced], space, size)
            harmonic = _harmonic_numbers(speed[span][voiced], size)
            buzz *= _periodic_share(share, harmonic)
            buzz += source[voiced] * share
            # An all-pass does nothing to noise, so the pulses' can ride on the filter for free.
            phase[voiced] += _glottal_phase(harmonic)
        elif LOWPASS in streams:
            hiss = source[voiced]
            buzz -= hiss
            buzz *= responses.lowpass_response(streams[LOWPASS][span][voiced], size)
            buzz += hiss
        source[voiced] = buzz
        source *= _polar(gain, phase)
        output.add(span, source)

    samples = output.samples()
    samples /= FULL_SCALE
    return samples


def _framing(streams: Mapping[str, Floats], space: AcousticSpace) -> Framing:
    ring = round(RING_SECONDS * space.rate)
    if APERIODICITY in streams:
        lead = round(GLOTTAL_SECONDS * space.rate)
        return Framing.with_room(space.frame_shift, lead, ring + lead // 3)
    lead = streams[LOWPASS].shape[1] // 2 if LOWPASS in streams else 0
    return Framing.with_room(space.frame_shift, lead, ring + lead)


def _harmonic_numbers(speed: Floats, size: int) -> Floats:
    """Frames × bins of frequency over F0."""
    per_bin = (1 / (size * speed)).astype(np.float32)
    return np.outer(per_bin, np.arange(size // 2 + 1, dtype=np.float32))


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
