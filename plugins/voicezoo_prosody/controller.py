"""The prosody controller. It goes last, so its factors apply to whatever the others made."""

from dataclasses import replace

import numpy as np
from pydantic import Field

from voicezoo.plugin import (
    PITCH,
    SPECTRUM,
    Controller,
    Controls,
    Floats,
    Options,
    States,
    Tracks,
    per_frame,
    state_durations,
    stretch,
)

_EASING_SECONDS = 0.04


class ProsodyOptions(Options):
    rate: float = Field(1.0, ge=0.25, le=4, description="Speaking rate, as a factor")
    pitch: float = Field(0.0, ge=-24, le=24, description="Pitch shift, in semitones")
    range: float = Field(1.0, ge=0, le=4, description="Pitch range, as a factor")
    volume: float = Field(0.0, ge=-96, le=24, description="Level, in dB")


class Prosody(Controller):
    order = 90
    options = ProsodyOptions

    def states(self, states: States, controls: Controls) -> States:
        rate = controls.track("rate")
        if (rate == 1).all():
            return states
        durations = state_durations(states)
        return replace(states, durations=stretch(durations, durations.sum(axis=1) / rate))

    def tracks(self, tracks: Tracks, controls: Controls) -> Tracks:
        easing = round(_EASING_SECONDS / self.voice.card.space.frame_seconds)

        def eased(name: str) -> Floats:
            return per_frame(controls.track(name), tracks.durations, easing)[:, None]

        pitch, spectrum = tracks.streams[PITCH], tracks.streams[SPECTRUM].copy()
        if not np.isnan(pitch).all():
            pitch = pitch + (eased("range") - 1) * (pitch - np.nanmean(pitch))
        pitch = pitch + eased("pitch") * np.log(2) / 12
        spectrum[:, :1] += eased("volume") * np.log(10) / 20
        return replace(tracks, streams={**tracks.streams, PITCH: pitch, SPECTRUM: spectrum})
