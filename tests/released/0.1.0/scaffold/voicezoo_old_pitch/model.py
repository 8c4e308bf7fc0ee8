"""The model, its card, and the controller that applies it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from pydantic import Field

from voicezoo.acoustics import PITCH
from voicezoo.arrays import Array
from voicezoo.cards import Card
from voicezoo.controller import Controller
from voicezoo.controls import Controls
from voicezoo.durations import per_frame
from voicezoo.models import Model
from voicezoo.options import Options
from voicezoo.states import Tracks


class OldPitchCard(Card):
    kind: str = "old_pitch"
    recordings: int = Field(description="How many recordings it was trained on")


@dataclass(frozen=True, eq=False)
class OldPitchModel(Model):
    card_type: ClassVar[type[Card]] = OldPitchCard

    card: OldPitchCard
    log_f0: float

    def tensors(self) -> dict[str, Array]:
        return {"log_f0": np.array([self.log_f0])}

    @classmethod
    def from_tensors(cls, card: OldPitchCard, tensors: Mapping[str, Array]) -> Self:
        return cls(card, float(tensors["log_f0"].item()))


class OldPitchControls(Options):
    amount: float = Field(0.0, ge=0, le=1, description="How far to move towards the model's pitch")


class OldPitchController(Controller):
    kinds = ("old_pitch",)
    options = OldPitchControls

    def tracks(self, tracks: Tracks, controls: Controls) -> Tracks:
        pitch = tracks.streams[PITCH]  # frames × 1, and NaN where unvoiced
        if np.isnan(pitch).all():
            return tracks
        amount = per_frame(controls.track("amount"), tracks.durations)[:, None]
        pitch = pitch + amount * (self.model.log_f0 - np.nanmedian(pitch))
        return replace(tracks, streams={**tracks.streams, PITCH: pitch})
