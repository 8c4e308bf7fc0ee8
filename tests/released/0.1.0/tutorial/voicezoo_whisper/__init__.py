"""The plugin's hooks. Every voicezoo command imports this file, so it imports nothing else."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {"whisper": Lazy("voicezoo_whisper.model:WhisperModel", "A whisper model")}


@hookimpl
def voicezoo_controllers() -> Offers:
    return {"whisper": Lazy("voicezoo_whisper.model:WhisperController", "Applies one")}


@hookimpl
def voicezoo_trainers() -> Offers:
    return {"whisper": Lazy("voicezoo_whisper.trainer:WhisperTrainer", "Trains one")}
