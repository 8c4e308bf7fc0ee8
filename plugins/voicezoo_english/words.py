"""Everything that begins with a letter."""

from voicezoo_english import abbreviations
from voicezoo_english.capitals import capitals, roman_numeral, single_letter, spell
from voicezoo_english.characters import fold
from voicezoo_english.dates import MONTH_NUMBERS, month_first
from voicezoo_english.pronounce import known
from voicezoo_english.rules import Place, Reading, compiled

_NOTABLE = abbreviations.WORDS | set(MONTH_NUMBERS) | {"rs"}


def is_plain(word: str, following: str) -> bool:
    """Whether a word is simply itself, given the two characters after it. Most are."""
    ends = following[:1] in (" ", "\n", ",", "") or following in ("? ", "! ", "; ", '" ')
    if not ends or not word.isascii():
        return False
    if len(word) == 1:
        return word == "a"
    lower = word.lower()
    return word[1:] == lower[1:] and lower not in _NOTABLE and known(lower) is not None


def read_word(place: Place, word: str) -> Reading:
    end = place.start + len(word)
    following = place.text[end : end + 2]
    if following[:1] in ("/", ";", ".") and (reading := abbreviations.phrase(place)):
        return reading
    dated = word.lower() in MONTH_NUMBERS and place.word_after(end + 1)[:1].isdigit()
    if dated and (reading := month_first(place)):
        return reading
    if len(word) <= 3 and word[0].isupper() and place.match(r"\$|\.? ?\d", end):
        from voicezoo_english.amounts import amount

        if reading := amount(place):
            return reading
    numeric = word.isupper() or word in ("ii", "iii", "iv", "vi", "vii", "viii", "ix")
    if numeric and (numeral := roman_numeral(place, word.upper(), end)):
        return Reading(numeral, end)
    if reading := abbreviations.abbreviation(place, word, end):
        return reading
    if len(word) == 1 and following[:1] == "." and (reading := abbreviations.initials(place)):
        return reading
    return Reading(_letters(place, word, end), end)


def _letters(place: Place, word: str, end: int) -> str:
    if not word.isascii() and len(word) == 1:
        return word.lower()
    if len(word) == 1:
        return _by_or_version(place, word, end) or single_letter(place, word, end)
    stem, _, clitic = word.partition("'")
    if clitic in ("s", "S") and stem.isupper() and stem.isascii():
        said = stem if len(stem) == 1 else _letters(place, stem, end)
        if stem in ("IT", "WHO") and clitic == "S":
            return word.lower()
        return word.lower() if said == stem.lower() else f"{said} 's"
    if clitic or not word.isascii():
        return word
    if word.isupper():
        return capitals(place, word, end)
    if word[:-1].isupper() and word[-1] == "s" and len(word) > 2:
        said = capitals(place, word[:-1], end)
        return f"{said} 's" if " " in said else word.lower()
    if known(word.lower()):
        return word
    if word[1:] != word[1:].lower() and not word.startswith("Mc"):
        parts = compiled(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+").findall(word)
        return " ".join(_part(place, part, end) for part in parts)
    return _part(place, word, end)


def _part(place: Place, part: str, end: int) -> str:
    if len(part) == 1:
        return part.upper()
    if part.isupper():
        return capitals(place, part, end)
    silent = not any(letter in "aeiouy" for letter in fold(part))
    return spell(part) if (silent or len(part) == 2) and not known(part.lower()) else part


def _by_or_version(place: Place, letter: str, end: int) -> str | None:
    """The x of 3x4, 2 x 3 = 6 and 10x; the v of v2.1."""
    if letter == "v" and place.match(r"\d", end):
        return "version"
    if letter == "x" and place.follows(r"[\d\"] ?$|\d ?(?:[cm]?m|in|ft) $"):
        measures = place.match(r" ?\d", end) and not place.match(r" ?[\d.]{1,9} ?=", end)
        return "by" if measures else "times"
    return None
