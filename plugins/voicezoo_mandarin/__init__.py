"""The Mandarin front end."""

from voicezoo.hooks import Lazy, Offers, hookimpl

API_VERSION = 1


@hookimpl
def voicezoo_front_ends() -> Offers:
    """Patterns take in zh-CN and zh-TW, and give way to a user's own plugin for zh."""
    mandarin = Lazy("voicezoo_mandarin.frontend:Mandarin", "Mandarin, in characters or pinyin")
    return {"zh*": mandarin, "cmn*": mandarin}
