"""The fast vocoder in PyTorch, so that a network can be trained on the sound that it leads to.

Gradients reach the amplitudes of pulses and noise. Pitch and phase are taken as given: a loss on
magnitudes says next to nothing of use about them, and they would double the work.
"""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from voicezoo.plugin import APERIODICITY, AcousticSpace, Floats
from voicezoo_world.bases import FULL_SCALE, NEPERS_PER_DB, band_basis, cepstral_bases
from voicezoo_world.blocks import Framing
from voicezoo_world.excitation import Pulses, glottal_response, noise_spectra
from voicezoo_world.fast import framing_for
from voicezoo_world.responses import NOISE_CUT_REACH, polar


def vocode(
    f0: Floats, spectrum: Tensor, aperiodicity: Tensor, cut: Tensor, space: AcousticSpace, seed: int
) -> Tensor:
    """Crops × samples. `f0` (0 where unvoiced) and `cut` are crops × frames, in Hz."""
    framing = framing_for({APERIODICITY: f0}, space)
    cosines, sines = cepstral_bases(space.order, space.warping, framing.size)
    bands = band_basis(space.aperiodicity_hertz, space.rate, framing.size) * NEPERS_PER_DB
    phase = (spectrum.detach() @ torch.tensor(sines)).numpy()
    turn = polar(np.ones_like(phase), phase)
    pulses, noise = (each * turn for each in _sources(f0 / space.rate, framing, seed))

    gain = (spectrum @ torch.tensor(cosines) - float(np.log(FULL_SCALE))).exp()
    voiced = torch.tensor(f0 > 0)[..., None]
    share = (aperiodicity.clamp(max=0) * voiced @ torch.tensor(bands)).exp()
    pulse_gain = gain * (1.0001 - share * share).sqrt()
    noise_gain = gain * share * _high_pass(cut, space.rate, framing.size)
    real, imaginary = (
        torch.tensor(part(pulses)) * pulse_gain + torch.tensor(part(noise)) * noise_gain
        for part in (np.real, np.imag)
    )
    return _overlap_add(torch.fft.irfft(torch.complex(real, imaginary), norm="ortho"), framing)


def _sources(speed: Floats, framing: Framing, seed: int) -> tuple[Floats, Floats]:
    """The spectra of pulses and of noise, crops × frames × bins, with the crops run together."""
    flat, shift = speed.ravel().astype(float), framing.shift
    noise, voiced = noise_spectra(slice(0, len(flat)), framing, seed), np.flatnonzero(flat)
    pulses = np.zeros_like(noise)
    train = Pulses(flat, shift).between(-shift, len(flat) * shift)
    pulses[voiced] = framing.spectra(train, voiced) * glottal_response(flat[voiced], framing.size)
    return pulses.reshape(*speed.shape, -1), noise.reshape(*speed.shape, -1)


def _high_pass(cut: Tensor, rate: int, size: int) -> Tensor:
    bins = torch.arange(min(size * NOISE_CUT_REACH // rate, size // 2) + 1) * (rate / size) + 1
    octaves = bins.log() - cut.clamp(max=NOISE_CUT_REACH / 2).log()[..., None]
    low = (functional.logsigmoid(8 * octaves) / 2).exp()
    return functional.pad(low, (0, size // 2 + 1 - len(bins)), value=1.0)


def _overlap_add(pieces: Tensor, framing: Framing) -> Tensor:
    (crops, frames, size), (shift, lead, _) = pieces.shape, framing
    parts = -(-size // shift)
    rows = functional.pad(pieces, (0, parts * shift - size)).view(crops, frames, parts, shift)
    moved = [functional.pad(row, (0, 0, n, parts - n)) for n, row in enumerate(rows.unbind(2))]
    return sum(moved[1:], moved[0]).reshape(crops, -1)[:, lead + shift :][:, : frames * shift]
