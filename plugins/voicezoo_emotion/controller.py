"""The emotion controller."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from pydantic import Field, create_model

from voicezoo.plugin import IPA, PITCH, Controller, Controls, Floats, Options, States, Voice
from voicezoo_emotion.cards import STRONGEST, MappingName, StyleFields
from voicezoo_emotion.mapping import PhoneSpaces, Plane, control_vectors
from voicezoo_emotion.models import EmotionModel, EmotionVoice


class PlaneOptions(Options):
    arousal: float = Field(0.0, ge=-1, le=1, description="From subdued to excited")
    valence: float = Field(0.0, ge=-1, le=1, description="From unpleasant to pleasant")
    mapping: MappingName = Field(
        "anchored", description="How a point on the plane becomes strengths of the emotions"
    )


def options_for(card: StyleFields) -> type[Options]:
    """Styles are aliases, so that one may be called `json` or `_x`."""
    fields: dict[str, Any] = {}
    for number, style in enumerate(card.styles):
        about = f"How {style}; 1 is as recorded"
        strength = Field(0.0, ge=0, le=STRONGEST, alias=style, description=about)
        fields[f"style {number}"] = (float, strength)
    base = PlaneOptions if card.anchors else Options
    return create_model("EmotionOptions", __base__=base, **fields)


@lru_cache(maxsize=256)
def _at_point(
    plane: Plane, spaces: PhoneSpaces, arousal: float, valence: float, mapping: MappingName
) -> Floats:
    """Every phone's control vector. Most speech stays at one point, so this is remembered."""
    if not (arousal or valence):
        return np.zeros((len(spaces.phones), len(plane.axes)))
    points = np.tile([arousal, valence], (len(spaces.phones), 1))
    return control_vectors(points, spaces.phones, plane, spaces, mapping)


class Emotion(Controller):
    order = 30
    kinds = ("emotion", "emotion-voice")

    def __init__(self, voice: Voice, model: EmotionModel | EmotionVoice) -> None:
        super().__init__(voice, model)
        self.card, self.styles = model.card, model.styles
        self.options = options_for(model.card)
        self.plane = Plane.of(model.card) if model.card.anchors else None
        self.shift = model.styles.offsets.for_voice(voice.card, self.card.name, self.card.language)

    @classmethod
    def default_model(cls, voice: Voice) -> str:
        return "emotion"

    def vectors(self, phones: Sequence[str], controls: Controls) -> Floats:
        """Phones × styles: the named strengths, plus those that the plane gives."""
        vectors = np.column_stack([controls.track(style) for style in self.card.styles])
        if self.plane and (spaces := self.styles.spaces):
            if self.voice.card.labels == IPA:
                phones = [self.shift.questions.renaming[phone] for phone in phones]
            settings = zip(
                *(controls.values[name] for name in PlaneOptions.model_fields), strict=True
            )
            vectors[:, self.plane.axes] += [
                _at_point(self.plane, spaces, *setting)[row]
                for setting, row in zip(settings, spaces.rows(phones), strict=True)
            ]
        return vectors / np.maximum(vectors.sum(axis=1, keepdims=True) / STRONGEST, 1)

    def states(self, states: States, controls: Controls) -> States:
        vectors = self.vectors(states.utterance.phones, controls)
        if isinstance(self.model, EmotionModel) and vectors.any():
            log_gv = self.shift.gv.get(PITCH, np.zeros((vectors.shape[1], 1)))
            states = self.model.register.apply(states, vectors, log_gv[:, 0])
        return self.shift(states, vectors)
