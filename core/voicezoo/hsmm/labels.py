"""HTS full-context labels, and their dialects."""

import re

ENGLISH = "hts-english"
"""The HTS English format as Festival writes it: `/H:3=2@1=2|L-L%`."""
ENGLISH_CARET = "hts-english-caret"
"""The same, as the HTS demo writes it: `/H:3=2^1=2|L-L%`."""
ENGLISH_RHVOICE = "hts-english-rhvoice"
"""The same, as RHVoice writes it: `^1=2|NONE`, and the phone's place in its word, `/K:1_3`."""
JAPANESE = "hts-japanese"
PHONES = "phones"
"""Contexts made from plain phones alone: two each side, and the place between pauses."""
IPA = "ipa"
"""The English layout with any language's phones, and then its tones: `/T:0~3%4`."""
OTHER = "other"

INVENTORY = "C-Known"
"""The question that names every phone of the training data. No tree asks it, but it is kept."""
PAUSES = frozenset({"pau", "sil", "h#", "brth", "ssil", "sp"})

_CENTRE = re.compile(r"-([^+]*)\+")
_PHRASE_FIELD = re.compile(r"(/H:\w+=\w+)[@^]")
_TONES = re.compile(r"/T:\d~\w+%\d$")
_END_TONE = re.compile(r"\|[^|/]*/I:")
_PLACES = re.compile(r"@(\d+)_(\d+)/A:\w+_(\d+)/B:[^@]+@(\d+)-(\d+)&[^/]+/C:[^/]+\+(\d+)/D:")


def centre_phone(label: str) -> str:
    found = _CENTRE.search(label)
    return found[1] if found else label


def has_context(label: str) -> bool:
    """Whether it is more than a phone's name."""
    return bool(_CENTRE.search(label))


def family(dialect: str) -> str:
    """Dialects of one family differ only in spelling, so their models can be combined."""
    return ENGLISH if dialect in (ENGLISH_CARET, ENGLISH_RHVOICE) else dialect


def borrows(given: str, asked: str) -> bool:
    """Whether labels of one dialect, in any language, can answer questions written for another."""
    return given == IPA and family(asked) in (ENGLISH, IPA)


def respell(label: str, dialect: str) -> str:
    """Give an English label the spelling of `dialect`."""
    if family(dialect) != ENGLISH:
        return label
    found = _PHRASE_FIELD.search(label)
    if not found:
        return label
    label = label[: found.end(1)] + ("@" if dialect == ENGLISH else "^") + label[found.end() :]
    if dialect != ENGLISH_RHVOICE:
        return label.partition("/K:")[0]
    return label if "/K:" in label else _as_rhvoice(label)


def _as_rhvoice(label: str) -> str:
    """RHVoice's trees take any end tone but NONE to mean a pause.

    A label gives the lengths of the neighbouring syllables alone, so those stand in for the
    word's further ones.
    """
    if not (found := _PLACES.search(label)):
        return f"{label}/K:x_x"
    phone, phone_back, before, syllable, syllable_back, after = map(int, found.groups())
    places = phone + before * (syllable - 1), phone_back + after * (syllable_back - 1)
    return f"{_END_TONE.sub('|NONE/I:', label)}/K:{places[0]}_{places[1]}"


def dialect_of(label: str) -> str:
    """The dialect of a full-context label."""
    if (found := _PHRASE_FIELD.search(label)) and "/J:" in label:
        if _TONES.search(label):
            return IPA
        if "/K:" in label:
            return ENGLISH_RHVOICE
        return ENGLISH if found[0].endswith("@") else ENGLISH_CARET
    if "/K:" in label and "/I:" in label and "/A:" in label:
        return JAPANESE
    return PHONES if "/P:" in label and "/A:" not in label else OTHER
