"""Which front end reads a language, and which voice speaks it."""

from fnmatch import fnmatchcase
from functools import lru_cache

from voicezoo import registry
from voicezoo.errors import VoicezooError, warn
from voicezoo.hsmm.frontend import FrontEnd
from voicezoo.hsmm.labels import IPA, OTHER, PHONES, family
from voicezoo.models.cards import Card

_FIRST_CHOICE = "slt"


def _spelt(language: str) -> str:
    return language.strip().lower().replace("_", "-")


def main_language(language: str) -> str:
    """A code without its region or script: `pt` for `pt_BR`."""
    return _spelt(language).partition("-")[0].replace("cmn", "zh")


def _own_name(language: str) -> str | None:
    offered = registry.offered("front_ends")
    names = (language, _spelt(language), main_language(language))
    return next((name for name in names if name in offered and "*" not in name), None)


def has_own_front_end(language: str) -> bool:
    """Whether a plugin is for that language by name, and not by a pattern."""
    return _own_name(language) is not None


def front_end_for(language: str) -> FrontEnd:
    """The language's own front end, or else the one whose pattern fits its code most closely."""
    if name := _own_name(language):
        return registry.front_end(name)
    code = _spelt(language)
    patterns = [name for name in registry.offered("front_ends") if fnmatchcase(code, name)]
    if not patterns or code in ("", "und"):
        raise VoicezooError(f"no plugin reads text in the language {language!r}: give labels")
    return _made(registry.get("front_ends", max(patterns, key=len)), code)


@lru_cache(maxsize=256)
def _made(kind: type, code: str) -> FrontEnd:
    return kind(code)


def front_end_of(card: Card) -> FrontEnd:
    """What reads text for a voice."""
    mismatch = VoicezooError(
        f"{card.name!r} was trained on {card.labels} labels, not on text: give labels"
    )
    if card.labels in (PHONES, OTHER) and card.language != "und" and not _own_name(card.language):
        raise mismatch  # and installing more would not help
    front_end = front_end_for(card.language)
    if family(front_end.labels) != family(card.labels):
        raise mismatch
    if card.phonemiser and front_end.phonemiser not in ("", card.phonemiser):
        warn(
            f"{card.name!r} was trained with {card.phonemiser}, and this is "
            f"{front_end.phonemiser}: some words may be said less well"
        )
    return front_end


def reader_of(language: str, dialect: str) -> FrontEnd | None:
    """The front end that can label a language's transcripts in that dialect, if there is one."""
    if dialect != IPA and not _own_name(language):
        return None
    front_end = front_end_for(language)
    return front_end if front_end.transcribes(dialect) else None


def language_code(language: str) -> str:
    """The one code that stands for all of a language's spellings: `de` for `de_DE`."""
    return _own_name(language) or front_end_for(language).language or _spelt(language)


def voice_for(language: str) -> str | None:
    """The name of a bundled or cached voice that speaks the language. Nothing is downloaded."""
    from voicezoo.models.listing import describe_models

    wanted = main_language(language)
    names = [
        row["name"]
        for row in describe_models()
        if row.get("voice") and row["labels"] not in (PHONES, OTHER)
        if main_language(row["language"]) == wanted
    ]
    return _FIRST_CHOICE if _FIRST_CHOICE in names else next(iter(names), None)
