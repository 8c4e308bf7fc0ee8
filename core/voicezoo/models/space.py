"""The acoustic space that a voice lives in, and the way into it from audio."""

from collections.abc import Iterable
from typing import Protocol

from pydantic import BaseModel, ConfigDict, Field

from voicezoo.hsmm.arrays import Floats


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
