"""Which writing systems a language has, and which language reads a word in another."""

import unicodedata
from functools import lru_cache

# By the first word of their letters' Unicode names. The first language reads foreign words.
_WRITTEN_IN = {
    "CYRILLIC": "ru ba be bg cv kk ky mk nog tt uk sr+ bs+ uz+ kaa+",
    "GREEK": "el grc",
    "ARABIC": "ar fa sd ug ur",
    "DEVANAGARI": "hi kok mr ne",
    "BENGALI": "bn as bpy",
    "ARMENIAN": "hy hyw",
    "ETHIOPIC": "am ti",
    "MYANMAR": "my shn",
    "CJK": "cmn yue hak+",
    **{"GEORGIAN": "ka", "GUJARATI": "gu", "GURMUKHI": "pa", "HANGUL": "ko", "HEBREW": "he"},
    **{"KANNADA": "kn", "MALAYALAM": "ml", "ORIYA": "or", "SINHALA": "si", "TAMIL": "ta"},
    **{"TELUGU": "te", "THAI": "th", "HIRAGANA": "ja", "KATAKANA": "ja", "CHEROKEE": "chr+"},
}
"""A plus marks a language that is written in Latin letters too."""
LATIN = "LATIN"


def scripts_of(language: str) -> set[str]:
    main = language.partition("-")[0]
    own = {script for script, codes in _WRITTEN_IN.items() if main in codes.split()}
    shared = {script for script, codes in _WRITTEN_IN.items() if f"{main}+" in codes.split()}
    return own | shared | ({LATIN} if not own or "latn" in language else set())


@lru_cache(maxsize=8192)
def script(letter: str) -> str:
    """Nothing, for what is not a letter."""
    name = unicodedata.name(letter, "").partition(" ")[0].partition("-")[0]
    return name if unicodedata.category(letter) in ("Lu", "Ll", "Lo") else ""


def letters(word: str) -> list[str]:
    """Its characters, each with the vowel signs, accents and length marks that follow it."""
    found: list[str] = []
    for character in word:
        if found and unicodedata.category(character) in ("Mn", "Mc", "Me", "Lm", "Cf"):
            found[-1] += character
        else:
            found.append(character)
    return found


def reader(name: str) -> str | None:
    """The language in which to read a foreign word in that script."""
    return _WRITTEN_IN[name].split()[0].rstrip("+") if name in _WRITTEN_IN else None
