"""The blend controller."""

import os
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from pydantic import Field, create_model, field_validator

from voicezoo.plugin import (
    Controller,
    Controls,
    Floats,
    Model,
    ModelFolder,
    ModelName,
    ModelOption,
    Options,
    States,
    Tracks,
    Voice,
    VoicezooError,
    find_folder,
    load,
    load_voice,
    warn,
)
from voicezoo_blend.interpolation import STREAMS, VARIANCE, Variance, Weighting
from voicezoo_blend.matching import check_blendable
from voicezoo_blend.mixture import Mixture, Partners, Rule
from voicezoo_blend.pool import NEUTRAL, Pool, PoolCard, as_pool
from voicezoo_blend.selection import NEIGHBOURS, Method, emotion_mixture

DEFAULT_POOL = "pool"
_WEIGHT = 0.5


def _share(stream: str) -> Any:
    return Field(None, ge=0, le=1, description=f"Its share of the {stream}, in place of weight")


class BlendOptions(Options):
    voice: ModelOption = Field(None, description="Another voice to morph towards")
    weight: float = Field(_WEIGHT, ge=0, le=1, description="The other voice's share")
    spectrum: float | None = _share("spectrum")
    pitch: float | None = _share("pitch and excitation")
    duration: float | None = _share("durations")
    weighting: Weighting = Field(
        "fixed", description="Whether a state that had more training data counts for more"
    )
    variance: Variance = Field(VARIANCE, description="The power of the weights on the variances")
    emotion: str = Field(NEUTRAL, description="An emotion to borrow from the pool's speakers")
    method: Method = Field(
        "difference", description="Add their change from neutral, or interpolate with one of them"
    )
    neighbours: int = Field(
        NEIGHBOURS, ge=1, le=50, description="How many of the nearest speakers give the difference"
    )

    @field_validator("voice")
    @classmethod
    def _names_a_voice(cls, value: object) -> object:
        if not isinstance(value, str | os.PathLike | Model | None):
            raise ValueError("it must be a voice, or the name of one")
        return value or None


@lru_cache(maxsize=16)
def _options(emotions: tuple[str, ...]) -> type[Options]:
    emotion: Any = (Literal[(NEUTRAL, *emotions)], BlendOptions.model_fields["emotion"])
    return create_model("BlendOptions", __base__=BlendOptions, emotion=emotion)


def _shares(controls: Controls) -> dict[str, Floats]:
    """The other voice's share of each stream, phone by phone."""
    tracks, weight = {name: controls.track(name) for name in STREAMS}, controls.track("weight")
    return {name: np.where(np.isnan(own), weight, own) for name, own in tracks.items()}


class Blend(Controller):
    order = 20
    kinds = ("pool",)
    needs_model = False  # a morph does not wait for the bundled pool: only its card is read
    options: type[Options] = BlendOptions

    def __init__(self, voice: Voice, model: Pool | None) -> None:
        super().__init__(voice, model)
        self._folder = None if model else find_folder(DEFAULT_POOL)
        card = model.card if model else self._folder and ModelFolder(self._folder).card()
        if isinstance(card, PoolCard):
            self.options = _options(card.emotions)
        self._partner = lru_cache(maxsize=8)(self._load_partner)
        self._mixture = lru_cache(maxsize=12)(self._choose)

    @cached_property
    def pool(self) -> Pool:
        if not (self.model or self._folder):
            raise VoicezooError("blend.emotion needs a pool: give one with --with")
        return as_pool(self.model or load(self._folder or DEFAULT_POOL))

    def _load_partner(self, name: ModelName) -> Partners:
        other = load_voice(name)
        check_blendable(self.voice.card, other.card)
        return Partners(self.voice.card, (other,))

    def _choose(self, emotion: str, method: Method, neighbours: int, variance: Variance) -> Mixture:
        return emotion_mixture(self.voice, self.pool, emotion, method, neighbours, variance)

    def states(self, states: States, controls: Controls) -> States:
        return self._with_emotion(self._morphed(states, controls), controls)

    def tracks(self, tracks: Tracks, controls: Controls) -> Tracks:
        # Not in `states`, which also runs with each control held at its commonest value.
        weighted = any((share != _WEIGHT).any() for share in _shares(controls).values())
        if weighted and not any(controls.values["voice"]):
            warn("blend's weights do nothing in a sentence without blend.voice")
        return tracks

    def _morphed(self, states: States, controls: Controls) -> States:
        shares = _shares(controls)
        others = [(name, where) for name, where in controls.choices("voice") if name is not None]
        rule = Rule(variance=controls.value("variance"), weighting=controls.value("weighting"))
        for name, where in others:
            weights = {n: np.array([1 - own * where, own * where]) for n, own in shares.items()}
            states = self._partner(name).blend(states, weights, rule)
        return states

    def _with_emotion(self, states: States, controls: Controls) -> States:
        columns = (controls.values[n] for n in ("emotion", "method", "neighbours", "variance"))
        settings = Controls({"all": list(zip(*columns, strict=True))})
        for setting, where in settings.choices("all"):
            if setting[0] != NEUTRAL:
                mixture = self._mixture(*setting)
                alone = np.eye(1 + len(mixture.partners.voices))[:, :1]
                weights = {
                    n: np.where(where, w[:, None], alone) for n, w in mixture.weights.items()
                }
                states = mixture.partners.blend(states, weights, mixture.rule)
        return states
