import numpy as np
from pydantic import Field

from voicezoo.catalogue import load_voice
from voicezoo.training.corpus import read_corpus
from voicezoo.training.features import Features
from voicezoo.training.trainer import Trainer, TrainerOptions
from voicezoo_whisper.model import WhisperCard, WhisperModel, timbre


class WhisperTrainer(Trainer):
    class options(TrainerOptions):
        voice: str = Field("slt", description="The voice that is to whisper")

    def train(self, sources, options, run):
        space = load_voice(options.voice).card.space
        files = [each.audio for source in sources for each in read_corpus(source).recordings]
        found = [timbre(Features(file, space, (70, 400)).streams()["spectrum"]) for file in files]
        card = WhisperCard(space=space, recordings=len(files), controls={"whisper.amount": (0, 1)})
        return WhisperModel(card, np.mean(found, axis=0))
