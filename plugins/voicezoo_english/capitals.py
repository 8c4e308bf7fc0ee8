"""Words in capitals: initialisms are spelt, while acronyms and shouted words are said."""

from string import ascii_uppercase

from voicezoo_english.dictionary import entries
from voicezoo_english.numerals import cardinal, ordinal, roman
from voicezoo_english.pronounce import known
from voicezoo_english.rules import Place, compiled
from voicezoo_english.tables import word_set

_ALWAYS_SPELT = word_set(
    "tv un usa uk eu ai pc ibm cia abc bbc cnn nyc ceo dc ngo ucla aclu asap ieee naacp usda uefi "
    "ascap espn fyi diy eta aka ppe irs iou ufo usps ncaa aarp adhd oecd iaea apa suv cpu"
)
_SAID = word_set(
    "the and but not for you are was all any can new now yes out off one two ten how why our his "
    "her him she has had did too big bad top end red hot old own way day get got let may see use "
    "try run buy win add set yet nor few far low max fix fun key law man men job pay put say saw "
    "ask bug big cut die eat hey wow ow oh no do is be to of in on or if so go up my we me he an "
    "as at by hi ok pin ram rom sim lan gif zip fax app web net log tip box car cat dog war"
)
"""Short words that are written in capitals for emphasis, or that are acronyms."""
_NUMBERED = word_set(
    "chapter part book volume act scene section article title war phase stage type class level "
    "grade bowl episode appendix table figure apollo vatican schedule division tier"
)
_RULERS = word_set(
    "henry edward george william charles james richard john paul elizabeth mary louis philip "
    "napoleon pius benedict leo francis frederick alexander nicholas peter catherine ramses "
    "gregory innocent clement wilhelm felipe ivan constantine ferdinand"
)
_LETTERED = _NUMBERED | {"vitamin", "plan", "option", "an", "exhibit", "group", "hepatitis"}


def spell(letters: str) -> str:
    return " ".join(letters.upper())


def capitals(place: Place, word: str, end: int) -> str:
    """The reading of two or more letters, all capitals."""
    lower = word.lower()
    joined = len(word) < 4 and "&" in (place.behind(), place.text[end : end + 1])
    if lower in _ALWAYS_SPELT or joined:
        return spell(word)
    if lower in _SAID or (len(word) > 3 and known(lower)):
        return lower
    shouted = _is_shouted(place, end)
    if (shouted and known(lower)) or _is_pronounceable(lower, shouted):
        return lower
    return spell(word)


def _is_pronounceable(word: str, shouted: bool) -> bool:
    if len(word) < 4:
        return False
    if shouted:
        return sum(letter in "aeiouy" for letter in word) * 8 >= len(word)
    onset = r"(?:[b-df-hj-np-tv-z]|[bcfgp][lr]|[dt]r|s[chklmnptw]|[cptw]h)"
    if len(word) == 4:
        return bool(compiled(rf"{onset}[aeiouy]{{1,2}}[^aeiou][aeiouyst]?").fullmatch(word))
    opens = compiled(rf"{onset}?[aeiouy]").match(word)
    closes = compiled(r"[aeiouy](?:[^aeiou]|[clnrs][cdfgkpt]|[cst]h|ll)?s?$").search(word)
    return bool(opens and closes) and not compiled(r"[^aeiouy]{4}|[aeiou]{3}").search(word)


def _is_shouted(place: Place, end: int) -> bool:
    """Whether the words around are ordinary words in capitals too."""
    before, after = place.behind(50), place.text[end : end + 50]
    if compiled(r"[a-z]{2}").search(f"{before} {after}"):
        # Among lower case, only an unbroken run counts: "NATO, NASA, US" is a list of names.
        before = before[len(before.rstrip(ascii_uppercase + " '")) :]
        after = after[: len(after) - len(after.lstrip(ascii_uppercase + " '"))]
        needed = 2
    else:
        needed = 1
    words = compiled(r"[A-Z']{2,}|\bI\b").findall(f"{before} {after}")
    ordinary = (word not in _ALWAYS_SPELT and entries(word) for word in map(str.lower, words))
    return sum(map(bool, ordinary)) >= needed


def single_letter(place: Place, letter: str, end: int) -> str:
    """`a` and `I` are words, unless the text treats them as letters."""
    if letter not in "aAiI":
        return letter.upper()
    joined = place.behind().isdigit() or place.behind() == "&"
    if joined or place.match(r"\d|&|\+|\)|-(?:[A-Z]\b|list)| B C", end):
        return letter.upper()
    if letter != "A":
        return letter.lower()
    after = place.word_after(end)
    if not after:
        return "a" if place.match(r" ?[$£€\"'(*_]| \S", end) and not place.before else "A"
    if after in ("and", "or", "is", "to", "was"):
        return "A"
    named = place.before.lower() in _LETTERED and not after.isupper()
    return "A" if named or (place.before and after.islower()) else "a"


def roman_numeral(place: Place, word: str, end: int) -> str | None:
    if not (value := roman(word)):
        return None
    before = place.before.lower()
    if word == "I":
        # Only a capital on the word before tells "Part I" from "the part I like".
        closed = place.word_after(end) in ("", "was", "of", "and", "in", "is")
        if not place.follows(r"[A-Z][a-z]+ $") and not (
            closed and before in ("chapter", "part", "book", "war")
        ):
            return None
        if before in _RULERS and not closed:
            return None
    if before in _NUMBERED and (value < 100 or len(word) > 2) and word != "L":
        return cardinal(value)
    if before in _RULERS and value < 30:
        return f"the {ordinal(value)}"
    if len(word) > 1 and value < 40 and word not in ("XX", "XXX"):
        plain = word not in ("IV", "VI", "XI")
        if plain or (place.before.istitle() and before not in ("an", "the")):
            return cardinal(value)
    return None
