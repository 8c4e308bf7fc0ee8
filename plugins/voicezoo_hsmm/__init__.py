"""The trainers of plain voices."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_trainers() -> Offers:
    return {
        "hsmm": Lazy("voicezoo_hsmm.single:HsmmTrainer", "A voice from one speaker's recordings"),
        "average": Lazy("voicezoo_hsmm.average:AverageTrainer", "An average of many speakers"),
        "adapt": Lazy("voicezoo_hsmm.adapt:AdaptTrainer", "A voice from a few sentences"),
    }
