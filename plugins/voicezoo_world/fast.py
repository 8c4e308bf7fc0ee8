"""The default vocoder: mixed excitation, filtered a block of frames at a time by FFT."""

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from voicezoo.acoustics import APERIODICITY, LOWPASS, PITCH, SPECTRUM, AcousticSpace
from voicezoo.arrays import Array, Floats
from voicezoo_world.bases import FULL_SCALE, NEPERS_PER_DB, band_basis, cepstral_bases, tap_basis
from voicezoo_world.excitation import Pulses

BLOCK_SAMPLES = 1 << 15
LEAD_SECONDS = 0.002
RING_SECONDS = 0.02


def vocode(streams: Mapping[str, Floats], space: AcousticSpace, seed: int = 0) -> Floats:
    frames, shift = len(streams[SPECTRUM]), space.frame_shift
    lead = round(LEAD_SECONDS * space.rate)
    need = lead + 2 * shift + round(RING_SECONDS * space.rate)
    size = min(n << k for n in (4, 5, 6) for k in range(1, 20) if n << k >= need)
    block = max(1, BLOCK_SAMPLES // size)
    pulses, random = Pulses(streams[PITCH], space), np.random.default_rng(seed)
    cosines, sines = cepstral_bases(space.order, space.warping, size)
    window = (1 - np.abs(np.arange(-shift, shift)) / shift).astype(np.float32)
    padded = np.zeros((block, size), np.float32)
    spans = -(-size // shift)
    out = np.zeros((frames + spans + 1, shift), np.float32)

    def spectra(source: Floats) -> Array:
        pieces = sliding_window_view(source, 2 * shift)[::shift]
        np.multiply(pieces, window, out=padded[: len(pieces), lead : lead + 2 * shift])
        return np.fft.rfft(padded[: len(pieces)], norm="ortho")

    noise = random.standard_normal(shift, np.float32)
    for first in range(0, frames, block):
        last = min(first + block, frames)
        part = {name: np.clip(s[first:last], -1e3, 1e3).astype("f4") for name, s in streams.items()}
        voiced = ~np.isnan(part[PITCH])
        fresh = random.standard_normal((last - first) * shift, np.float32)
        noise = np.concatenate([noise[-shift:], fresh])
        periodic, mixed = spectra(pulses.between((first - 1) * shift, last * shift)), spectra(noise)
        if APERIODICITY in part:
            basis = band_basis(space.aperiodicity_hertz, space.rate, size)
            share = np.exp((part[APERIODICITY].clip(-80, 0) * voiced * NEPERS_PER_DB) @ basis)
            mixed = mixed * share + periodic * np.sqrt(np.abs(1 - share * share))
        elif LOWPASS in part:
            taps = part[LOWPASS] * voiced
            mixed += (periodic - mixed) * (taps @ tap_basis(taps.shape[1], size)).view(np.complex64)
        else:
            mixed = mixed * ~voiced + periodic
        gain, phase = np.exp((part[SPECTRUM] @ cosines).clip(-30, 30)), part[SPECTRUM] @ sines
        response = np.empty_like(mixed)
        response.real, response.imag = gain * np.cos(phase), gain * np.sin(phase)
        pieces = np.fft.irfft(mixed * response, norm="ortho")
        for span in range(spans):
            piece = pieces[:, span * shift : (span + 1) * shift]
            out[first + span : last + span, : piece.shape[1]] += piece
    out /= FULL_SCALE
    return out.ravel()[lead + shift :][: frames * shift]
