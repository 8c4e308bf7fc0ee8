"""A model's card: what it is, what it needs, and where it came from."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from voicezoo.hsmm.modulation import USUAL_BOOST
from voicezoo.models.notices import limits_of
from voicezoo.models.space import AcousticSpace

FORMAT = 2

_Gain = Annotated[float, Field(gt=0, le=10)]


def _plain_name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,99}", name):
        raise ValueError("a file must be named plainly, inside the model's folder")
    return name


class Record(BaseModel):
    """The base of a card and of its parts."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Card(Record):
    """What every model's card holds. Each kind of model extends it."""

    format: int = Field(default=FORMAT, ge=1, description="The version of the stored format")
    kind: str = Field(description="The card kind that opens it")
    name: str = ""
    description: str = ""
    plugins: tuple[str, ...] = Field(default=(), description="The plugins that it needs")
    language: str = Field(default="und", description="A language code, such as en")
    labels: str = Field(default="other", description="The label dialect that its trees ask about")
    phonemiser: str = Field(
        default="", description="The outside program that gave its phones, with its version"
    )
    space: AcousticSpace | None = None
    controls: dict[str, tuple[float, float] | tuple[str, ...]] = Field(
        default={}, description="The controls that it brings, each with its range or its choices"
    )
    licence: str = Field(
        default="unknown", description="The licence that its training data gives it"
    )
    credit: tuple[str, ...] = Field(
        default=(), description="Its training data, and the changes made to it"
    )
    notices: tuple[str, ...] = Field(
        default=(), description="The texts that its data's licences require to be passed on"
    )
    recipe: str = Field(default="", description="The command that rebuilds it")
    figures: dict[str, float] = Field(default={}, description="What has been measured of it")
    files: dict[Annotated[str, AfterValidator(_plain_name)], str] = Field(
        default={}, description="The SHA-256 of each file"
    )

    @property
    def caution(self) -> str:
        """A warning, if its licence is non-commercial, forbids derivatives or is "not stated"."""
        limits = " and ".join(limits_of(self.licence))
        return limits and f"the licence of {self.name or 'this model'} ({self.licence}) {limits}"


class StreamCard(Record):
    """How one stream of a voice is generated."""

    windows: tuple[Annotated[tuple[float, ...], Field(min_length=1, max_length=21)], ...] = Field(
        default=((1.0,), (-0.5, 0.0, 0.5), (1.0, -2.0, 1.0)), min_length=1, max_length=8
    )
    gv: Literal["scale", "climb"] = Field(
        default="scale",
        description="Reach the global variance by sharpened scaling, or by hts_engine's search",
    )
    voicing_threshold: float = Field(default=0.5, ge=0, le=1)
    postfilter: float = Field(
        default=USUAL_BOOST,
        ge=0,
        le=3,
        description="For the spectrum: how much is added of its fast movements, before scaling",
    )
    gv_limits: tuple[tuple[_Gain, _Gain], ...] = Field(
        default=(),
        description="The least and most by which each dimension is scaled; or a rule for any voice",
    )
    noise_cut: float = Field(
        default=0.0,
        ge=0,
        le=1000,
        description="For aperiodicity: the Hz under which noise fades out",
    )


class Pauses(Record):
    """How long a voice pauses at each kind of punctuation."""

    seconds: dict[
        Literal["breath", "comma", "clause", "sentence"], Annotated[float, Field(gt=0, le=10)]
    ]
    growth: float = Field(
        default=0.0, ge=0, le=1, description="The power of the phrases' length by which they grow"
    )


class VoiceCard(Card):
    kind: str = "voice"
    space: AcousticSpace
    states: int = Field(default=5, ge=1, le=32, description="States in each phone")
    streams: dict[str, StreamCard]
    gv_off: tuple[str, ...] = Field(
        default=(), description="Patterns of the labels that global variance leaves out: the pauses"
    )
    pauses: Pauses | None = Field(default=None, description="If none, the trees alone decide")
