"""How far refined speech is from a recording: in its tracks, and in its sound."""

from functools import cache

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

_RESOLUTIONS = ((8, 3, 80), (4, 2, 40))
"""Each window's length in frames, its overlap, and its mel bands. The long one sees harmonics."""
_FLOOR = 1e-9


def source_loss(pitch: Tensor, voicing: Tensor, wanted: Tensor) -> Tensor:
    """Pitch counts mainly where voiced, and its slope counts too, or contours come out flat."""
    voiced, error = (wanted[..., 1] > 0).float(), pitch - wanted[..., 0]
    level = (error.abs() * (voiced + 0.1)).mean()
    slope = ((error[:, 2:] - error[:, :-2]).abs() * voiced[:, 2:] * voiced[:, :-2]).mean()
    return level + 2 * slope + functional.binary_cross_entropy_with_logits(voicing, voiced)


def sound_loss(ours: Tensor, recorded: Tensor, shift: int, rate: int) -> Tensor:
    """A multi-resolution STFT loss on crops × samples, in mel bands.

    Logarithms weigh every band alike. Square roots add weight to the peaks, which are heard most.
    """
    total = torch.zeros(())
    for frames, overlap, bands in _RESOLUTIONS:
        a, b = (_log_mel(x, frames * shift, overlap, bands, rate) for x in (ours, recorded))
        total = total + (a - b).abs().mean() + 9 * ((a / 2).exp() - (b / 2).exp()).abs().mean()
    return total / len(_RESOLUTIONS)


def _log_mel(samples: Tensor, size: int, overlap: int, bands: int, rate: int) -> Tensor:
    pieces = samples.unfold(1, size, size // overlap) * (torch.hann_window(size) / size**0.5)
    real, imaginary = torch.view_as_real(torch.fft.rfft(pieces)).unbind(-1)
    return ((real * real + imaginary * imaginary) @ _mel(size, bands, rate) + _FLOOR).log() / 2


@cache
def _mel(size: int, bands: int, rate: int) -> Tensor:
    """Bins × bands: triangles that each average the power under them."""
    mels = np.log1p(np.fft.rfftfreq(size, 1 / rate) / 700)
    centres = np.linspace(0, mels[-1], bands)
    triangles = np.array([np.interp(mels, centres, row) for row in np.eye(bands)])
    triangles = triangles[triangles.sum(axis=1) > 0.2]
    return torch.tensor((triangles / triangles.sum(axis=1, keepdims=True)).T, dtype=torch.float32)
