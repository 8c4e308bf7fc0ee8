"""Rate, pitch, pitch range and volume, for any voice."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_controllers() -> Offers:
    return {"prosody": Lazy("voicezoo_prosody.controller:Prosody", "Rate, pitch and volume")}
