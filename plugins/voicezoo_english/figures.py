"""Everything that begins with a digit or a currency sign, and the order in which it is tried."""

from voicezoo_english import dates, numerals
from voicezoo_english.amounts import amount
from voicezoo_english.rules import Place, Reading, compiled
from voicezoo_english.tables import table, word_set

_IDIOMS = table(
    "24/7=twenty four seven, 9/11=nine eleven, 50/50=fifty fifty, 50-50=fifty fifty, "
    "20/20=twenty twenty, 401k=four oh one K, 401(k)=four oh one K, 1080p=ten eighty P, "
    "720p=seven twenty P, 7-11=seven eleven, 1:1=one to one, 49ers=forty niners"
)
_BEFORE_CODES = word_set(
    "call dial text zip code pin extension order invoice ticket account serial tracking reference "
    "phone telephone fax password passcode"
)
_BEFORE_NAMES = word_set("room flight route highway suite boeing")
_TELEPHONE = (
    r"(?:\+\d{1,3}(?:[ .-]?\(?\d{1,5}\)?){2,6}|(?:1[ .-])?(?:\(\d{3}\) ?|\d{3}[ .-])\d{3}[ .-]\d{4}"
    r"|\d{3}-\d{4}|0\d{2,4}(?: \d{3,6}){1,2}|\d{4}(?: \d{4}){3}|\d{5}-\d{4}"
    r"|\d{1,6}(?:-\d{1,8}){2,6})(?!\d|[.,]\d)"
)


def read_figure(place: Place) -> Reading | None:
    rules = (_idiom, dates.numeric_date, _telephone, dates.time, dates.day_first, dates.decade)
    for rule in (*rules, _dotted, _ordinal, _height, _scientific, _code, amount):
        if reading := rule(place):
            return reading
    return None


def say_groups(text: str) -> str:
    """Digit by digit, with a pause between groups."""
    groups = compiled(r"\d+").findall(text)
    said = ("eight hundred" if group == "800" else numerals.digits(group) for group in groups)
    return "plus " * text.startswith("+") + " , ".join(said)


def _idiom(place: Place) -> Reading | None:
    for written, said in _IDIOMS.items():
        end = place.start + len(written)
        if place.text.startswith(written, place.start) and not place.match(r"\w|[/.:-]\d", end):
            return None if written == "7-11" and place.word_after(end) else Reading(said, end)
    return None


def _telephone(place: Place) -> Reading | None:
    if not place.match(r"[\d+(][\d ().-]{6}") or not (found := place.match(_TELEPHONE)):
        return None
    is_range = len(found[0]) == 8 and found[0][2] in "05" and found[0].endswith("00")
    if is_range and place.before.lower() not in _BEFORE_CODES:
        return None
    if sum(map(str.isdigit, found[0])) < 7:
        # A formation or a countdown: 4-4-2.
        groups = compiled(r"\d+").findall(found[0])
        said = "plus " * found[0].startswith("+") + " ".join(map(numerals.decimal, groups))
        return Reading(said, found.end())
    return Reading(say_groups(found[0]), found.end())


def _dotted(place: Place) -> Reading | None:
    """Versions, section numbers and IP addresses."""
    if not (found := place.match(r"\d{1,5}(?:\.\d{1,5}){2,7}(?!\d)")):
        return None
    groups = found[0].split(".")
    if len(groups) == 4:
        return Reading(" dot ".join(map(numerals.digits, groups)), found.end())
    return Reading(" point ".join(map(numerals.decimal, groups)), found.end())


def _ordinal(place: Place) -> Reading | None:
    found = place.match(r"(\d{1,3}(?:,\d{3}){1,4}|\d{1,15})(?i:st|nd|rd|th)(s?)(?!\w)")
    return found and Reading(
        numerals.ordinal(int(found[1].replace(",", ""))) + found[2], found.end()
    )


def _height(place: Place) -> Reading | None:
    if found := place.match(r"(\d)' ?(1[01]|\d)(?:\"|''|(?!\w))"):
        return Reading(
            f"{numerals.digits(found[1])} foot {numerals.decimal(found[2])}", found.end()
        )
    return None


def _scientific(place: Place) -> Reading | None:
    """1.5e-3."""
    if not (found := place.match(r"(\d(?:\.\d{1,15})?)[eE](?:(-)|\+)?(\d{1,3})(?!\w)")):
        return None
    exponent = "minus " * bool(found[2]) + numerals.cardinal(int(found[3]))
    return Reading(f"{numerals.decimal(found[1])} times ten to the power {exponent}", found.end())


def _code(place: Place) -> Reading | None:
    """Digits that name something and count nothing."""
    if not (found := place.match(r"\d{3,40}(?![.,]?\d)")):
        return None
    length, before = len(found[0]), place.before.lower()
    if length == 3 and before in _BEFORE_NAMES and int(found[0]) % 100 and found[0][0] != "0":
        said = f"{numerals.digits(found[0][0])} {numerals.two_digits(int(found[0][1:]))}"
        return Reading(said, found.end())
    counts = found[0].endswith("00") or place.word_after(found.end()).endswith("s")
    named = before in _BEFORE_CODES or (length > 4 and before == "number")
    zip_code = length == 5 and place.follows(r", [A-Z]{2} $")
    lettered = length > 4 and place.behind().isalpha()
    if zip_code or lettered or (not counts and (named or length > 9)):
        return Reading(numerals.digits(found[0]), found.end())
    return None
