"""Quantities: plain numbers, years, fractions, money, measures, and ranges of them."""

from typing import NamedTuple

from voicezoo_english import numerals
from voicezoo_english.function_words import CONTENT, word_class
from voicezoo_english.rules import GAP, Place, Reading
from voicezoo_english.tables import word_set
from voicezoo_english.units import CURRENCIES, SIGNS, Currency, rate_at, unit_at

_GROUPED = r"\d{1,3}(?:(?:,\d\d){0,3}(?:,\d{3}){1,6}|(?: \d{3}){0,3} 000)(?!\d)"
NUMBER = rf"(?:{_GROUPED}|\d{{1,40}})(?:\.\d{{1,40}})?|\.\d{{1,40}}"
_FRACTION = r"(?:(\d{1,3})(?: {1,2}|-))?([1-9]\d?)/([1-9]\d{0,3})(?![\d/])(?:(?:th|rd)s?\b)?"
_QUANTITY = f"{_FRACTION}|{NUMBER}"
_CURRENCY = rf"(?:[A-Z]{{1,2}}\$|[{''.join(SIGNS)}]|[A-Z]{{3}}(?![A-Za-z])|Rs\b)"
_SCALE = (
    rf"(?:{GAP}|-)?((?i:thousand|[mb]illion|trillion|[bmt]n|[bm]ln|mil))\b|([kKmMbBT]|MM)(?![\w/])"
)
_SCALES = {"k": "thousand", "m": "million", "b": "billion", "t": "trillion"}
_BEFORE_YEARS = word_set(
    "in since until till by from of the year during before after circa early late mid summer "
    "winter spring fall autumn copyright his her its their"
)
_BEFORE_COUNTS = word_set(
    "about over than nearly almost some only least are were has have had all another"
)
_COUNTED = word_set(
    "people men women children feet years days hours miles meters metres dollars words pages "
    "times students users workers calories points votes items"
)


class Quantity(NamedTuple):
    written: str
    words: str
    end: int
    single: bool
    """Whether a unit after it is singular."""


def amount(place: Place) -> Reading | None:
    sign, start = _sign(place, place.start)
    currency = None
    if found := place.match(rf"({_CURRENCY})(?:(?<=s)\.)? ?", start):
        currency, start = CURRENCIES.get(found[1]), found.end()
        if not currency:
            return None
        if not sign:
            sign, start = _sign(place, start)
    if not (low := _quantity(place, start)):
        return None
    parts = [low]
    if (high := _range_end(place, low)) is not None:
        parts.append(high)
    reading = _money(place, parts, currency) or _measure(place, parts) or _bare(place, parts)
    return Reading(sign + reading.items, reading.end)


def _sign(place: Place, start: int) -> tuple[str, int]:
    return ("minus ", start + 1) if place.text[start : start + 1] in ("-", "−") else ("", start)


def _quantity(place: Place, start: int) -> Quantity | None:
    if not (found := place.match(_QUANTITY, start)):
        return None
    if not found[2]:
        return Quantity(found[0], numerals.decimal(found[0]), found.end(), found[0] == "1")
    above, below = int(found[2]), int(found[3])
    rating = place.word_after(found.end()) in ("stars", "points", "marks")
    if above >= below or rating or (below > 100 and below != 1000):
        whole = found[1] or found[2]
        return Quantity(whole, numerals.decimal(whole), start + len(whole), False)
    words = numerals.fraction(above, below, after_whole=bool(found[1]))
    if found[1]:
        words = f"{numerals.decimal(found[1])} and {words}"
    return Quantity(found[0], words, found.end(), not found[1])


def _range_end(place: Place, low: Quantity) -> Quantity | None:
    dash = place.match(rf"(?:[-–]| [-–] )[{''.join(SIGNS)}]?(?=\.?\d)", low.end)
    if not dash and len(low.written) == 4:
        dash = place.match(r"/(?=\d\d(?:\d\d)?\b)", low.end)
    high = _quantity(place, dash.end()) if dash else None
    if not dash or not high or place.match(r" ?=|:\d|st|nd|rd|th| ?[ap]\.?m\b", high.end):
        return None
    # "5 - $10" is no range of money, though "$5-$10 million" is.
    priced = not place.text[place.start].isdigit()
    return high if priced or dash[0][-1] not in SIGNS else None


def _describes(place: Place, end: int) -> bool:
    """Whether the amount is an adjective, and so singular: "a $5 bill"."""
    after = place.word_after(end)
    noun = after.islower() and word_class(after) == CONTENT
    return noun and (place.before.lower() in ("a", "an") or after in ("bills", "notes"))


def _money(place: Place, parts: list[Quantity], currency: Currency | None) -> Reading | None:
    end, scale = parts[-1].end, ""
    found = place.match(_SCALE, end)
    if currency and not found:
        found = place.match(r" ()([kKmMB])(?![\w&.-])", end)
    if found:
        end, scale = found.end(), " " + _SCALES[found[0].strip(" \n-")[0].lower()]
        scale = " thousand" if found[0].lower().endswith("thousand") else scale
    code = place.match(rf" ?({_CURRENCY})(?! ?\d)", end)
    if code and code[1] in CURRENCIES:
        currency, end = CURRENCIES[code[1]], code.end()
    if not currency:
        after = place.word_after(end)
        counted = after in _COUNTED or (after.islower() and after.endswith("s") and len(after) > 3)
        thousands = found and found[2] == "k" and not _describes(place, end)
        if found and (found[1] or thousands or (found[2] in "KMmB" and counted)):
            return Reading(" to ".join(part.words for part in parts) + scale, end)
        return None
    rate, end = rate_at(place, end)
    singular = _describes(place, end)
    if scale or (len(parts) > 1 and not any("." in part.written for part in parts)):
        name = currency.name if singular else numerals.plural(currency.name)
        return Reading(f"{' to '.join(part.words for part in parts)}{scale} {name}{rate}", end)
    return Reading(" to ".join(_price(part, currency, singular) for part in parts) + rate, end)


def _price(quantity: Quantity, currency: Currency, singular: bool) -> str:
    def counted(written: str, name: str) -> str:
        one = singular or written == "1"
        return f"{numerals.decimal(written)} {name if one else numerals.plural(name)}"

    whole, _, part = quantity.written.partition(".")
    if "/" in whole:
        return f"{quantity.words} {numerals.plural(currency.name)}"
    if not currency.part or len(part) not in (1, 2):
        return counted(quantity.written, currency.name)
    cents = int(part.ljust(2, "0"))
    said = [counted(whole or "0", currency.name)] if whole.strip("0") or not cents else []
    return " and ".join(said + [counted(str(cents), currency.part)] * bool(cents))


def _measure(place: Place, parts: list[Quantity]) -> Reading | None:
    last = parts[-1]
    if place.behind().isalpha() and place.behind() != "x":
        return None
    if not (unit := unit_at(place, last.end)):
        return None
    # Seat 12C and room 5F are not temperatures.
    written = place.text[last.end : unit.end].strip()
    if written in ("C", "F") and place.before.lower() in ("seat", "room", "gate", "apartment"):
        return None
    one = last.single or written.startswith("-") or _describes(place, unit.end)
    words = " to ".join(part.words for part in parts)
    return Reading(f"{words} {unit.one if one else unit.many}", unit.end)


def _bare(place: Place, parts: list[Quantity]) -> Reading:
    end = parts[-1].end
    if _is_year(place, parts[0].written, end):
        words = [numerals.year(int(parts[0].written))]
        for part in parts[1:]:
            short = len(part.written) == 2 and part.written.isdigit()
            say = numerals.two_digits if short else numerals.year
            whole = part.written.isdigit() and len(part.written) <= 4
            words.append(say(int(part.written)) if whole else part.words)
    else:
        words = [part.words for part in parts]
    return Reading(" to ".join(words), end)


def _is_year(place: Place, written: str, end: int) -> bool:
    if len(written) != 4 or not written.isdigit() or not 1000 < int(written) < 2200:
        return False
    before, after = place.before.lower(), place.word_after(end)
    if place.behind() in ("-", "−") and not before:
        return False
    if after in _COUNTED and before != "in":
        return False
    if before in _BEFORE_YEARS:
        return True
    plural = after.islower() and after.endswith("s") and word_class(after) == CONTENT
    return not plural or (1900 < int(written) < 2040 and before not in _BEFORE_COUNTS)
