"""The default vocoder: pulses and noise, mixed and filtered in the frequency domain.

A voice without an aperiodicity stream is excited just as hts_engine would excite it. One with
that stream also gets pulses shaped more like the glottis's own.
"""

from collections.abc import Mapping

import numpy as np

from voicezoo.plugin import APERIODICITY, LOWPASS, NOISE_CUT, PITCH, SPECTRUM, AcousticSpace, Floats
from voicezoo_world import responses
from voicezoo_world.bases import FULL_SCALE
from voicezoo_world.blocks import Framing, OverlapAdd
from voicezoo_world.excitation import Pulses, glottal_response, noise_spectra

RING_SECONDS = 0.0105
"""The least room for the filter to ring after a frame's window closes."""
GLOTTAL_SECONDS = 0.008
"""Room before the window, as a glottal pulse builds up ahead of its closing."""


def vocode(streams: Mapping[str, Floats], space: AcousticSpace, seed: int = 0) -> Floats:
    """Float32 samples, frames × frame shift of them, with frame n centred on n × shift."""
    framing = framing_for(streams, space)
    shift, _, size = framing
    speed = responses.cycles_per_sample(streams[PITCH], space.rate)
    pulses, output = Pulses(speed, shift), OverlapAdd(len(speed), framing)
    cepstra = responses.bounded(streams[SPECTRUM])

    for span in output.spans():
        voiced = np.flatnonzero(speed[span])
        source = noise_spectra(span, framing, seed)
        if NOISE_CUT in streams:
            kept = responses.noise_gain(streams[NOISE_CUT][span], space.rate, size)
            source[:, : kept.shape[1]] *= kept
        buzz = framing.spectra(pulses.between((span.start - 1) * shift, span.stop * shift), voiced)
        if APERIODICITY in streams:
            share = responses.noise_share(streams[APERIODICITY][span][voiced], space, size)
            buzz *= glottal_response(speed[span][voiced], size)
            buzz *= np.sqrt(np.abs(1 - share * share))
            buzz += source[voiced] * share
        elif LOWPASS in streams:
            hiss = source[voiced]
            buzz -= hiss
            buzz *= responses.lowpass_response(streams[LOWPASS][span][voiced], size)
            buzz += hiss
        source[voiced] = buzz
        gain = np.exp(responses.log_amplitude(cepstra[span], space, size))
        source *= responses.polar(gain, responses.minimum_phase(cepstra[span], space, size))
        output.add(span, source)

    samples = output.samples()
    samples /= FULL_SCALE
    return samples


def framing_for(streams: Mapping[str, Floats], space: AcousticSpace) -> Framing:
    ring = round(RING_SECONDS * space.rate)
    if APERIODICITY in streams:
        lead = round(GLOTTAL_SECONDS * space.rate)
        return Framing.with_room(space.frame_shift, lead, ring + lead // 3)
    lead = streams[LOWPASS].shape[1] // 2 if LOWPASS in streams else 0
    return Framing.with_room(space.frame_shift, lead, ring + lead)
