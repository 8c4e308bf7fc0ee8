"""The acoustic space that a voice lives in, and the interfaces into and out of it.

Streams go by name, each as frames × dimensions:

- `spectrum`: mel-cepstra c0..cM of the amplitude response, ln|H| = Σ c(m) cos(m ω̃), for an
  excitation of unit power and samples on the 16-bit scale, as in HTS.
- `pitch`: one column of ln F0, NaN where unvoiced.
- `aperiodicity` (optional): the noise share of the amplitude in dB (at most 0), at each of the
  space's `aperiodicity_hertz`.
- `lowpass` (optional): taps of the HTS low-pass filter that parts pulses from noise.
"""

from collections.abc import Iterable, Mapping
from typing import Protocol

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from voicezoo.arrays import Floats

SPECTRUM, PITCH, APERIODICITY, LOWPASS = "spectrum", "pitch", "aperiodicity", "lowpass"
DURATION = "duration"


class AcousticSpace(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    rate: int = Field(ge=4000, le=192000, description="Samples a second")
    frame_shift: int = Field(ge=8, le=4800, description="Samples a frame")
    order: int = Field(ge=0, le=255, description="The last mel-cepstral coefficient")
    warping: float = Field(gt=-1, lt=1, description="The all-pass constant")
    aperiodicity_hertz: tuple[float, ...] = Field(
        default=(), description="Where aperiodicity is given; it is linear in dB between these"
    )

    @property
    def frame_seconds(self) -> float:
        return self.frame_shift / self.rate


def warp(frequency: Floats, warping: float) -> Floats:
    """Radian frequency on the all-pass warped axis; `-warping` maps it back."""
    return frequency + 2 * np.arctan(
        warping * np.sin(frequency) / (1 - warping * np.cos(frequency))
    )


class Vocoder(Protocol):
    def __call__(self, streams: Mapping[str, Floats], space: AcousticSpace, seed: int) -> Floats:
        """Float32 samples, frames × frame shift of them, with full scale at 1 and not clipped."""


class Analyser(Protocol):
    version: str
    """Changes whenever the same audio would give other features, to retire cached ones."""

    def space(self, rate: int) -> AcousticSpace:
        """The usual space for a sample rate."""

    def pitch_range(self, clips: Iterable[Floats], rate: int) -> tuple[float, float]:
        """The F0 range in Hz to search, from a few clips of one speaker in one style."""

    def analyse(
        self, samples: Floats, space: AcousticSpace, pitch_range: tuple[float, float]
    ) -> dict[str, Floats]:
        """The streams of mono samples at the space's rate. Frame n is centred on n × shift."""
