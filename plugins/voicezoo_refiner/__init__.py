"""The refiner: a small network that adds to a voice's tracks what state means cannot hold."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {"refined-voice": Lazy("voicezoo_refiner.model:RefinedVoice", "A voice with a refiner")}


@hookimpl
def voicezoo_controllers() -> Offers:
    return {"refiner": Lazy("voicezoo_refiner.controller:Refiner", "A voice's learnt detail")}


@hookimpl
def voicezoo_trainers() -> Offers:
    target = "voicezoo_refiner.training.trainer:RefinerTrainer"
    return {"refiner": Lazy(target, "A more natural voice, from a voice and its recordings")}
