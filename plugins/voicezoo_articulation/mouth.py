"""The sensors, and what each control does to them. Positions are in cm, x forward and y up."""

from collections.abc import Mapping
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from voicezoo.plugin import Floats, Record

TRACKS, PLAIN_TRACKS = "articulation", "articulation_plain"
"""The streams of positions: as steered, and as generated."""

TONGUE, LIPS = ("td", "tb", "tt"), ("ul", "ll")
SENSORS = {
    "td": "tongue dorsum",
    "tb": "tongue body",
    "tt": "tongue tip",
    "li": "lower incisor",
    "ul": "upper lip",
    "ll": "lower lip",
}
SHIFTS = ("tongue_height", "tongue_front", "jaw", "lips")
SCALES = ("scale_x", "scale_y")

_JAW_LENGTH = 9.0
"""From the jaw's hinge to the lower incisor in an adult, roughly."""

Point = tuple[float, float]
Positions = Literal["measured", "estimated"]


class Mouth(Record):
    """The part of a card that says what the channels are."""

    positions: Positions = Field(description="Read from EMA files, or estimated from the audio")
    sensors: dict[str, Point] = Field(min_length=1, description="Each one's mean position")
    moves: dict[str, dict[str, float]] = Field(
        description="For each control, how far one cm of it moves each channel"
    )
    pivot: Point = Field(description="The point that scaling leaves where it is")

    @classmethod
    def of(cls, sensors: Mapping[str, Point], positions: Positions) -> Self:
        """Scaling is about the upper front teeth, where EMA corpora have their origin."""
        x, y = zip(*sensors.values(), strict=True)
        front = sensors["li"][0] if "li" in sensors else max(x)
        top = sensors["ul"][1] if "ul" in sensors else max(y)
        # The jaw turns on its hinge, and carries the tongue and the lower lip with it.
        carried = (*TONGUE, "li", "ll") if "li" in sensors else ()
        behind = {name: max(front - sensors[name][0], 0) for name in carried if name in sensors}
        moves = {
            "tongue_height": {f"{name}_y": 1.0 for name in TONGUE if name in sensors},
            "tongue_front": {f"{name}_x": 1.0 for name in TONGUE if name in sensors},
            "jaw": {f"{name}_y": round(cm / _JAW_LENGTH - 1, 2) for name, cm in behind.items()},
            "lips": {f"{name}_x": 1.0 for name in LIPS if name in sensors},
        }
        moves = {control: channels for control, channels in moves.items() if channels}
        return cls(positions=positions, sensors=dict(sensors), moves=moves, pivot=(front, top))

    @model_validator(mode="after")
    def _moves_name_channels(self) -> Self:
        if others := set().union(*self.moves.values()) - set(self.channels):
            raise ValueError(f"a control moves {min(others)!r}, which is not a channel")
        return self

    @property
    def channels(self) -> tuple[str, ...]:
        """The columns of the tracks."""
        return tuple(f"{name}_{axis}" for name in self.sensors for axis in "xy")

    @property
    def centre(self) -> Floats:
        """(channels,): the mean positions."""
        return np.ravel(list(self.sensors.values()))

    def direction(self, control: str) -> Floats:
        """(channels,): what one cm of a control adds."""
        return np.array([self.moves[control].get(channel, 0.0) for channel in self.channels])
