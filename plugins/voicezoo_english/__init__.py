"""The English front end."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_front_ends() -> Offers:
    return {"en": Lazy("voicezoo_english.frontend:English", "American English text")}
