"""Voice quality by perceptual expression models, from cluster adaptive training.

Equation numbers in this package are those of Ohtani, Mori and Morita, "Voice quality control using
perceptual expressions for statistical parametric speech synthesis based on cluster adaptive
training".
"""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_controllers() -> Offers:
    summary = "Sliders for gender, age, brightness and other qualities of a voice"
    return {"quality": Lazy("voicezoo_quality.controller:Quality", summary)}


@hookimpl
def voicezoo_trainers() -> Offers:
    summary = "Voice quality sliders, from many speakers and ratings of them"
    return {"quality": Lazy("voicezoo_quality.training.trainer:QualityTrainer", summary)}


@hookimpl
def voicezoo_card_kinds() -> Offers:
    return {"quality": Lazy("voicezoo_quality.model:QualityModel", "Qualities to add to any voice")}


@hookimpl
def voicezoo_commands() -> Offers:
    summary = "Render the speech that listeners rate for `train quality`."
    return {"stimuli": Lazy("voicezoo_quality.training.stimuli:stimuli", summary)}
