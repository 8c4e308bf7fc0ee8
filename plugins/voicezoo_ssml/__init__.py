"""SSML, the markup for speech."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_readers() -> Offers:
    return {"ssml": Lazy("voicezoo_ssml.reader:Ssml", "Speech Synthesis Markup Language")}
