"""HTS full-context labels, and their dialects."""

import re

ENGLISH = "hts-english"
"""The HTS English format as Festival writes it: `/H:3=2@1=2|L-L%`."""
ENGLISH_CARET = "hts-english-caret"
"""The same, as the HTS demo writes it: `/H:3=2^1=2|L-L%`."""
JAPANESE = "hts-japanese"
PHONES = "phones"
"""Contexts made from plain phones alone: two each side, and the place between pauses."""
OTHER = "other"

PAUSES = frozenset({"pau", "sil", "h#", "brth", "ssil", "sp"})

_CENTRE = re.compile(r"-([^+]*)\+")
_PHRASE_FIELD = re.compile(r"(/H:\w+=\w+)[@^]")


def centre_phone(label: str) -> str:
    found = _CENTRE.search(label)
    return found[1] if found else label


def family(dialect: str) -> str:
    """Dialects of one family differ only in spelling, so their models can be combined."""
    return ENGLISH if dialect == ENGLISH_CARET else dialect


def respell(label: str, dialect: str) -> str:
    """Give an English label's `/H:` field the spelling of `dialect`."""
    if family(dialect) != ENGLISH:
        return label
    found = _PHRASE_FIELD.search(label)
    if not found:
        return label
    return label[: found.end(1)] + ("@" if dialect == ENGLISH else "^") + label[found.end() :]


def dialect_of(label: str) -> str:
    """The dialect of a full-context label."""
    if (found := _PHRASE_FIELD.search(label)) and "/J:" in label:
        return ENGLISH if found[0].endswith("@") else ENGLISH_CARET
    if "/K:" in label and "/I:" in label and "/A:" in label:
        return JAPANESE
    return PHONES if "/P:" in label and "/A:" not in label else OTHER
