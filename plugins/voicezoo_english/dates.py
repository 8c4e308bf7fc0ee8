"""Dates and times of day."""

from voicezoo_english.numerals import cardinal, ordinal, plural, two_digits, year
from voicezoo_english.rules import GAP, Place, Reading
from voicezoo_english.tables import word_list, word_set

MONTHS = word_list(
    "january february march april may june july august september october november december"
)
MONTH_NUMBERS = {
    written: number for number, name in enumerate(MONTHS, 1) for written in (name, name[:3])
} | {"sept": 9}

_DAY = r"(3[01]|[12]\d|0?[1-9])(?i:st|nd|rd|th)?"
_DAYS = rf"{_DAY}(?: ?[-–] ?{_DAY})?(?![\w%]|[.,:/]\d)"
_YEAR = rf"(?:,?{GAP}([12]\d{{3}})(?!\w))?"
_HALF_DAY = r" ?([AaPp])(?:\. ?)?[Mm](?!\w)"
_BEFORE_DATES = word_set(
    "on by due until since dated monday tuesday wednesday thursday friday saturday sunday"
)


def say_date(month: int | None, day: int | None, written_year: str | None) -> str:
    words = [MONTHS[month - 1]] if month else []
    words += [ordinal(day) if month else f"the {ordinal(day)}"] if day else []
    if written_year:
        words.append((two_digits if len(written_year) == 2 else year)(int(written_year)))
    return " ".join(words)


def _days(first: str, last: str | None) -> str:
    return " to ".join(ordinal(int(day)) for day in (first, last) if day)


def month_first(place: Place) -> Reading | None:
    """March 3, 2027; Jan. 5-7; Sept 2020."""
    name = place.match(r"([A-Za-z]{3,9})\.?")
    if not name or not (month := MONTH_NUMBERS.get(name[1].lower())):
        return None
    end = name.end(1) if name[1].lower() in MONTHS else name.end()
    if name[1] in ("may", "march", "mar") and not place.match(r" \d\d?(?:st|nd|rd|th)", end):
        return None
    if found := place.match(rf"{GAP}{_DAYS}{_YEAR}", end):
        if (
            place.before.lower() == "in"
            and not found[3]
            and place.word_after(found.end()).islower()
        ):
            return None  # "In March 15 people left."
        said = f"{MONTHS[month - 1]} {_days(found[1], found[2])} {say_date(0, 0, found[3])}"
        return Reading(said, found.end())
    if found := place.match(rf"{GAP}([12]\d{{3}})(?![\w–-])", end):
        return Reading(say_date(month, None, found[1]), found.end())
    return None


def day_first(place: Place) -> Reading | None:
    """3 March 2027; the 3rd of Jan.; 03-Mar-2027."""
    found = place.match(rf"{_DAYS}(?:{GAP}of)?(?:{GAP}|-)([A-Z][A-Za-z]{{2,8}})(?![\w'])")
    if not found or not (month := MONTH_NUMBERS.get(found[3].lower())):
        return None
    if place.match(rf"\.?{GAP}\d\d?(?![\d:])", found.end()) and found[3].lower() in MONTHS:
        return None
    the = "" if place.before.lower() == "the" else "the "
    said = f"{the}{_days(found[1], found[2])} of {MONTHS[month - 1]}"
    short = found[3].lower() not in MONTHS
    if when := place.match(rf"{r'[.]?' * short}(?:,?{GAP}|-)([12]\d{{3}})(?!\w)", found.end()):
        return Reading(f"{said} {year(int(when[1]))}", when.end())
    return place.past_dot(said, found.end()) if short else Reading(said, found.end())


def numeric_date(place: Place) -> Reading | None:
    """2027-03-14; 3/14/27; 14.03.2027. The month is first where both orders are possible."""
    found = place.match(
        r"(\d{4}|\d\d?)([-/.])(\d\d?)(?:\2(\d{4}|\d\d?))?(?![\d/]|[-.]\d)(T(?=\d))?"
    )
    if not found:
        return None
    one, mark, two, three = found.group(1, 2, 3, 4)
    if not three:
        # Without a year it is more often a fraction: "cut by 1/3".
        dated = place.before.lower() in _BEFORE_DATES and (int(two) > 10 or int(one) > int(two))
        if mark != "/" or not (dated or place.before.lower() in ("on", "due")):
            return None
        month, day, when = int(one), int(two), None
    elif len(one) == 4:
        month, day, when = int(two), int(three), one
    elif len(three) == 4 or (len(three) == 2 and (mark == "/" or len(one + two) == 4)):
        month, day, when = int(one), int(two), three
        if mark == "." and len(three) == 2:
            return None
        if month > 12 or (mark == "." and day <= 12):
            month, day = day, month
    else:
        return None
    if not (1 <= month <= 12 and 1 <= day <= 31):
        return None
    return Reading(say_date(month, day, when) + " at" * bool(found[5]), found.end())


def time(place: Place) -> Reading | None:
    """7:05; 9am; 3.30 p.m.; 14:00:30; 9-5pm."""
    found = place.match(r"(2[0-4]|[01]?\d)(?:([:.])([0-5]\d)(?::([0-5]\d))?)?(?!\d|:\d)")
    if not found:
        return None
    half = place.match(_HALF_DAY, found.end())
    opens_range = place.match(rf" ?[-–] ?\d\d?(?::\d\d|(?:\.\d\d)?{_HALF_DAY})", found.end())
    if not (half or opens_range or found[2] == ":"):
        return None
    hour, minute, second = int(found[1]), int(found[3] or 0), int(found[4] or 0)
    if found[3] and not (hour or minute or second or half):
        return Reading("midnight", found.end())
    said = cardinal(hour)
    if minute:
        said += " " + two_digits(minute)
    elif found[3] and not half and not (opens_range and opens_range[1]):
        said += " o'clock" if 1 <= hour <= 12 else " hundred"
    if second:
        said += f" and {cardinal(second)} second{'s' * (second > 1)}"
    if not half:
        return Reading(said, found.end())
    said += f" {half[1].upper()} M"
    return place.past_dot(said, half.end()) if "." in half[0] else Reading(said, half.end())


def decade(place: Place) -> Reading | None:
    """1980s; the '80s; her 30's; class of '05."""
    if found := place.match(r"(?:([1-9]\d{1,2}0)|'?([1-9]0))'?[sS](?!\w)"):
        if place.before.lower() in ("for", "after", "every", "within", "wait", "took", "takes"):
            return None
        said = year(int(found[1] or found[2]))
        return Reading(plural(said.removeprefix("one ")), found.end())
    if found := place.match(r"'(\d\d)(?![\w']|[.,]\d)"):
        return Reading(two_digits(int(found[1])), found.end())
    return None
