"""Morphing between voices, and emotions for a voice that never recorded any."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_controllers() -> Offers:
    summary = "Morph to another voice, or borrow an emotion from a pool"
    return {"blend": Lazy("voicezoo_blend.controller:Blend", summary)}


@hookimpl
def voicezoo_trainers() -> Offers:
    return {
        "pool": Lazy(
            "voicezoo_blend.training.pool:PoolTrainer", "Speakers who lend their emotions"
        ),
        "blend": Lazy("voicezoo_blend.training.blend:BlendTrainer", "A blend, as a voice"),
    }


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {
        "pool": Lazy("voicezoo_blend.pool:Pool", "Speakers, each in several emotions"),
        "blend": Lazy("voicezoo_blend.blended:BlendedVoice", "A voice blended from others"),
    }


@hookimpl
def voicezoo_commands() -> Offers:
    summary = "Measure the distances between voices, or explain a pool's choice."
    return {"blend": Lazy("voicezoo_blend.commands:app", summary)}
