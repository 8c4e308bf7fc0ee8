"""The bundled models, and the hub."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_catalogues() -> Offers:
    return {"bundled": Lazy("voicezoo_zoo.bundled:Bundled", "The models in the wheel")}
