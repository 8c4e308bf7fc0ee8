"""The plugin's hooks. Every voicezoo command imports this file, so it imports nothing else."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {"old_pitch": Lazy("voicezoo_old_pitch.model:OldPitchModel", "A old_pitch model")}


@hookimpl
def voicezoo_controllers() -> Offers:
    return {"old_pitch": Lazy("voicezoo_old_pitch.model:OldPitchController", "Applies one")}


@hookimpl
def voicezoo_trainers() -> Offers:
    return {"old_pitch": Lazy("voicezoo_old_pitch.trainer:OldPitchTrainer", "Trains one")}
