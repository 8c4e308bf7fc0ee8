"""Steering the tongue, jaw and lips (Ling, Richmond, Yamagishi and Wang, 2008)."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


def _lazy(target: str, summary: str) -> Lazy:
    return Lazy(f"voicezoo_articulation.{target}", summary)


@hookimpl
def voicezoo_controllers() -> Offers:
    return {"articulation": _lazy("controller:Articulation", "Tongue, jaw and lips")}


@hookimpl
def voicezoo_trainers() -> Offers:
    summary = "A voice with articulators, from EMA or estimated from the audio"
    return {"articulation": _lazy("training.trainer:ArticulationTrainer", summary)}


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {
        "articulation": _lazy("model:ArticulationModel", "Articulators, to go beside a voice"),
        "articulatory-voice": _lazy("model:ArticulatoryVoice", "A voice with its own articulators"),
    }


@hookimpl
def voicezoo_commands() -> Offers:
    return {"continuum": _lazy("continuum:continuum", "Move an articulator in steps.")}
