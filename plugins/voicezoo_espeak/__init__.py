"""The front end of every language that eSpeak NG reads and no other plugin does."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_front_ends() -> Offers:
    return {"*": Lazy("voicezoo_espeak.frontend:Espeak", "Other languages, through eSpeak NG")}
