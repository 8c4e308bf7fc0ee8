"""The quality controller: μ + Σ ωᵢμᵢ (11), on any voice."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field, create_model

from voicezoo.plugin import SPECTRUM, Controller, Controls, Floats, Options, States, Voice
from voicezoo_quality.model import ALL, QualityModel
from voicezoo_quality.tract import warped

_ENDS = {
    "gender": "From female to male",
    "age": "From young to old",
    "brightness": "From dark to bright",
    "tightness": "From soft to tight",
    "intelligibleness": "From muffled to intelligible",
    "fluency": "From halting to fluent",
    "clarity": "From hoarse to clear",
}


def options_for(expressions: Sequence[str]) -> type[Options]:
    """Expressions are aliases, so that one may be called `json` or `_x`."""
    fields: dict[str, Any] = {}
    for number, name in enumerate(expressions):
        about = _ENDS.get(name, f"From less to more {name}")
        slider = Field(0.0, ge=-1, le=1, alias=name, description=about)
        fields[f"expression {number}"] = (float, slider)
    return create_model("QualityOptions", __base__=Options, **fields)


def share_within(span: Floats, scores: Floats) -> Floats:
    """How much of each row of scores stays within what real speakers span: 1, or less."""
    return np.maximum(np.vecdot(scores @ span, scores), 1) ** -0.5


class Quality(Controller):
    order = 40
    kinds = ("quality",)

    def __init__(self, voice: Voice, model: QualityModel) -> None:
        super().__init__(voice, model)
        self.expressions, self.spans = model.card.expressions, model.spans
        self.options = options_for(self.expressions)
        self.shift = model.offsets.for_voice(voice.card, model.card.name, model.card.language)

    @classmethod
    def default_model(cls, voice: Voice) -> str:
        return "quality"

    def states(self, states: States, controls: Controls) -> States:
        scores = np.column_stack([controls.track(name) for name in self.expressions])
        if not scores.any():
            return states
        if ALL in self.spans:
            scores = scores * share_within(self.spans[ALL], scores)[:, None]
        offsets = self.shift.offsets(states, scores)
        for name in offsets.keys() & self.spans.keys():
            shares = share_within(self.spans[name], scores).astype(np.float32)
            offsets[name] = offsets[name] * shares[:, None, None]
        if SPECTRUM in self.spans:  # the warp goes as far as the spectrum's offsets did
            scores = scores * share_within(self.spans[SPECTRUM], scores)[:, None]
        if self.model.warps is not None:
            own = states.streams[SPECTRUM]
            mean = warped(own.mean, scores @ self.model.warps, self.voice.card.space.order)
            states = replace(states, streams={**states.streams, SPECTRUM: replace(own, mean=mean)})
        return self.shift.add(states, offsets, scores.mean(axis=0))
