"""The acoustic streams, and the vocoder that turns them into samples.

Streams go by name, each as frames × dimensions:

- `spectrum`: mel-cepstra c0..cM of the amplitude response, ln|H| = Σ c(m) cos(m ω̃), for an
  excitation of unit power and samples on the 16-bit scale, as in HTS.
- `pitch`: one column of ln F0, NaN where unvoiced.
- `aperiodicity` (optional): the noise share of the amplitude in dB (at most 0), at each of the
  space's `aperiodicity_hertz`.
- `noise_cut` (optional): one column of the Hz under which the noise fades out. An envelope says
  little of what lies under the first harmonic, and noise that follows it there rumbles.
- `lowpass` (optional): taps of the HTS low-pass filter that parts pulses from noise.
"""

from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np

from voicezoo.hsmm.arrays import Floats

SPECTRUM, PITCH, APERIODICITY, LOWPASS = "spectrum", "pitch", "aperiodicity", "lowpass"
DURATION, NOISE_CUT = "duration", "noise_cut"


def warp(frequency: Floats, warping: float) -> Floats:
    """Radian frequency on the all-pass warped axis; `-warping` maps it back."""
    return frequency + 2 * np.arctan(
        warping * np.sin(frequency) / (1 - warping * np.cos(frequency))
    )


class Vocoder(Protocol):
    def __call__(self, streams: Mapping[str, Floats], space: Any, seed: int) -> Floats:
        """Float32 samples, frames × frame shift of them, with full scale at 1 and not clipped.

        `space` is the `AcousticSpace` on the voice's card.
        """
