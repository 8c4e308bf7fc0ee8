"""Unicode, reduced to the characters that the reading rules know."""

import re
import unicodedata
from functools import lru_cache

_UNUSUAL = re.compile(r"[^ -~\n]")
_SAME = {
    **dict.fromkeys("‘’‚‛ʼ´′", "'"),
    **dict.fromkeys("“”„‟«»‹›″「」", '"'),
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("\r\x0b\x85\u2028", "\n"),
    **dict.fromkeys("\x0c\u2029", "\n\n"),
    **dict.fromkeys("™®℠ʻ", ""),
    **{"‒": "–", "―": "—", "⁄": "/", "º": "°", "˚": "°", "µ": "μ", "。": ". ", "、": ", "},
    **{"№": "#", "‽": "?!", "\u200b": " ", "…": "…", "ℹ": " "},
}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_PLAIN = str.maketrans(
    {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "th", "þ": "th", "ł": "l", "ı": "i"}
    | {"ħ": "h", "ŋ": "ng", "ə": "a"}
)


def clean(text: str) -> str:
    """Straighten quotes, open up ligatures and wide forms, and remove what is invisible."""
    text = unicodedata.normalize("NFC", text.replace("\r\n", "\n"))
    return _UNUSUAL.sub(lambda found: _usual(found[0]), text)


@lru_cache(maxsize=4096)
def _usual(character: str) -> str:
    if character in _SAME:
        return _SAME[character]
    if character in _SUPERSCRIPTS:
        return character
    category = unicodedata.category(character)
    if category in ("Cf", "Mn", "Me"):
        return ""
    if category[0] in "CZ":
        return " "
    if category == "Nd":
        return str(unicodedata.decimal(character))
    plain = unicodedata.normalize("NFKC", character)
    # The space keeps 1½ from becoming 11/2.
    return " " + plain.replace("⁄", "/") if "⁄" in plain else plain


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Lower case, without accents. What is still not ASCII is in another script."""
    letters = unicodedata.normalize("NFD", word.lower())
    return "".join(c for c in letters if not unicodedata.combining(c)).translate(_PLAIN)


def script(character: str) -> str:
    name = unicodedata.name(character, "unknown").split()[0].partition("-")[0].title()
    known = {"Cjk": "Chinese", "Hiragana": "Japanese", "Katakana": "Japanese", "Hangul": "Korean"}
    return known.get(name, "phonetic" if name in ("Latin", "Modifier") else name)
