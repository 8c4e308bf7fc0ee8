"""The controller that applies a voice's refiner.

The network is never shown an edited track, which it would take for an error and mend. It refines
the voice's own tracks, and its change is added to the edited ones. So a control keeps its whole
effect, on one word or on all, whatever plugin it comes from.
"""

from dataclasses import replace

import numpy as np
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from voicezoo.plugin import (
    NOISE_CUT,
    PITCH,
    Controller,
    Controls,
    Floats,
    Options,
    Tracks,
    Voice,
    VoicezooError,
    final_durations,
    per_frame,
    warn,
)
from voicezoo_refiner.features import bridged
from voicezoo_refiner.model import KIND, RefinedVoice, unedited_streams

_EASING_FRAMES = 3


class RefinerOptions(Options):
    amount: float = Field(1.0, ge=0, le=1, description="How much of the refiner's detail is heard")


class NoRefinerOptions(Options):
    """Not listed, but taken, so that `refiner.amount=0` suits every voice."""

    amount: SkipJsonSchema[float] = Field(0.0, ge=0, le=1)


class Refiner(Controller):
    order = 0
    before_rules = True  # so that whatever reads the tracks reads the ones that are heard
    kinds = (KIND,)
    needs_model = False

    def __init__(self, voice: Voice, model: RefinedVoice | None) -> None:
        if model is not None and model.card != voice.card:
            raise VoicezooError(
                f"the refiner of {model.card.name!r} fits that voice alone: give it with -v"
            )
        super().__init__(voice, model)
        self.options = RefinerOptions if model else NoRefinerOptions

    def tracks(self, tracks: Tracks, controls: Controls) -> Tracks:
        if self.model is None:
            warn(f"{self.voice.card.name!r} has no refiner: `voicezoo train refiner` makes one")
            return tracks
        by_phone = controls.track("amount") * tracks.own_share  # its detail is one speaker's
        amount = per_frame(by_phone, tracks.durations, _EASING_FRAMES)[:, None]
        if not amount.any():
            return tracks
        own, own_durations = tracks.unedited, None
        if not own:
            states = self.model.states(tracks.utterance)
            own_durations = final_durations(states, self.model.card.space.frame_seconds)
            own = unedited_streams(self.model, states, tracks.durations, own_durations)
        refined = self.model.refined(tracks.utterance, tracks.durations, own, own_durations)
        streams = dict(tracks.streams)
        streams[PITCH] = _pitch(streams[PITCH], own[PITCH], refined.pop(PITCH), amount)
        cut = streams.get(NOISE_CUT, 0.0)
        streams[NOISE_CUT] = cut + amount * (refined.pop(NOISE_CUT) - cut)
        for name, better in refined.items():
            streams[name] = streams[name] + amount * (better - own[name])
        return replace(tracks, streams=streams)


def _pitch(edited: Floats, own: Floats, refined: Floats, amount: Floats) -> Floats:
    """The refiner decides voicing, except in the frames where a control has changed it."""
    is_edited, is_own, is_refined = (~np.isnan(each) for each in (edited, own, refined))
    if not (is_edited & is_own).any() or not is_refined.any():
        return edited
    voiced = np.where((is_edited == is_own) & (amount >= 0.5), is_refined, is_edited)
    edit = bridged((edited - own)[:, 0], 0)
    before, after = (bridged(each[:, 0], 0) for each in (own, refined))
    pitch = (before + edit)[:, None] + amount * (after - before)[:, None]
    return np.where(voiced, pitch, np.nan)
