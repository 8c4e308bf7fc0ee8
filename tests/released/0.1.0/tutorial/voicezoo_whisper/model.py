from dataclasses import dataclass, replace

import numpy as np
from pydantic import Field

from voicezoo import VoicezooError
from voicezoo.cards import Card
from voicezoo.controller import Controller
from voicezoo.durations import per_frame
from voicezoo.models import Model
from voicezoo.options import Options


class WhisperCard(Card):
    kind: str = "whisper"
    recordings: int = Field(description="How many recordings it was trained on")


def timbre(spectrum):
    """The mean mel-cepstrum of the louder frames, without its level."""
    return spectrum[spectrum[:, 0] >= np.median(spectrum[:, 0]), 1:].mean(axis=0)


@dataclass(frozen=True, eq=False)
class WhisperModel(Model):
    card_type = WhisperCard
    card: WhisperCard
    timbre: np.ndarray

    def tensors(self):
        return {"timbre": self.timbre}

    @classmethod
    def from_tensors(cls, card, tensors):
        return cls(card, tensors["timbre"].reshape(card.space.order))


class WhisperControls(Options):
    amount: float = Field(0.0, ge=0, le=1, description="Past a half, the voice loses its pitch")


class WhisperController(Controller):
    kinds = ("whisper",)
    options = WhisperControls

    def __init__(self, voice, model):
        if voice.card.space != model.card.space:
            raise VoicezooError("train the whisper for this voice, with -p voice=VOICE")
        super().__init__(voice, model)

    def tracks(self, tracks, controls):
        amount = per_frame(controls.track("amount"), tracks.durations)[:, None]
        spectrum = tracks.streams["spectrum"].copy()
        spectrum[:, 1:] += amount * (self.model.timbre - timbre(spectrum))
        pitch = np.where(amount > 0.5, np.nan, tracks.streams["pitch"])
        return replace(tracks, streams={**tracks.streams, "spectrum": spectrum, "pitch": pitch})
