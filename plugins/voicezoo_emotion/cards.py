"""What an emotion model's card says."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from voicezoo.plugin import Card, Record, VoiceCard

NEUTRAL = "neutral"
STYLE_NAME = r"^\w[\w-]{0,39}$"
RESERVED = ("arousal", "valence", "mapping", NEUTRAL)
"""Names that no style's control can have."""
MappingName = Literal["anchored", "mds", "av"]
MAPPINGS: tuple[MappingName, ...] = get_args(MappingName)
MOST_STYLES = 32
STRONGEST = 2.0
"""The most that the strengths may add up to, where 1 is as recorded."""


class Anchor(Record):
    """Where listeners placed one emotion: the means and standard deviations of their ratings."""

    arousal: float = Field(ge=-1, le=1)
    valence: float = Field(ge=-1, le=1)
    arousal_spread: float = Field(ge=0.01, le=2)
    valence_spread: float = Field(ge=0.01, le=2)


class StyleFields(Record):
    styles: tuple[Annotated[str, Field(pattern=STYLE_NAME)], ...] = Field(
        min_length=1, max_length=MOST_STYLES, description="The axes of the control vector"
    )
    anchors: dict[str, Anchor] = Field(
        {}, description="Neutral, and the styles that have a place on the arousal–valence plane"
    )

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if len({*self.styles, *RESERVED}) < len(self.styles) + len(RESERVED):
            raise ValueError("a style is named twice, or has the name of another control")
        placed = [self.anchors[style] for style in self.styles if style in self.anchors]
        whole = NEUTRAL in self.anchors and len(self.anchors) == len(placed) + 1 >= 3
        if self.anchors and not (whole and all(each.arousal or each.valence for each in placed)):
            raise ValueError("the anchors must be neutral and two or more styles away from it")
        return self


class EmotionCard(StyleFields, Card):
    kind: str = "emotion"


class EmotionVoiceCard(StyleFields, VoiceCard):
    kind: str = "emotion-voice"
