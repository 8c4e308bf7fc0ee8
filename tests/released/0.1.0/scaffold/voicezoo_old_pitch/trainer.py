"""`voicezoo train old_pitch`. It has a file of its own, so that speaking never imports it."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from voicezoo.acoustics import PITCH
from voicezoo.errors import VoicezooError
from voicezoo.training.corpus import read_corpus
from voicezoo.training.features import Features, analyser, pitch_ranges
from voicezoo.training.run import Run
from voicezoo.training.trainer import Trainer, TrainerOptions
from voicezoo_old_pitch.model import OldPitchCard, OldPitchModel


class OldPitchParameters(TrainerOptions):
    limit: int = Field(50, ge=1, description="The most recordings to use from each corpus")


class OldPitchTrainer(Trainer):
    options = OldPitchParameters

    def train(self, sources: Sequence[str], options: OldPitchParameters, run: Run) -> OldPitchModel:
        space, tracks = analyser().space(16000), []
        for source in sources:
            recordings = read_corpus(source).recordings[: options.limit]
            ranges = pitch_ranges(run, recordings, space.rate)
            tracks += [Features(r.audio, space, ranges[r.id]).streams()[PITCH] for r in recordings]
        pitch = np.concatenate(tracks)
        if np.isnan(pitch).all():
            raise VoicezooError("the recordings have no voiced speech")
        card = OldPitchCard(recordings=len(tracks), controls={"old_pitch.amount": (0, 1)})
        return OldPitchModel(card, float(np.nanmedian(pitch)))
