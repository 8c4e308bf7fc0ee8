"""Text that comes with SSML's `interpret-as`."""

import unicodedata

from voicezoo.plugin import VoicezooError, unknown
from voicezoo_english import dates, numerals
from voicezoo_english.amounts import NUMBER
from voicezoo_english.capitals import spell
from voicezoo_english.characters import fold
from voicezoo_english.figures import say_groups
from voicezoo_english.marks import SYMBOLS
from voicezoo_english.rules import Place, compiled
from voicezoo_english.tables import table, word_list

_NAMES = SYMBOLS | table(
    ".=dot, -=dash, _=underscore, /=slash, #=hash, *=star, !=exclamation mark, ?=question mark, "
    ":=colon, ;=semicolon, '=apostrophe, \"=quote, $=dollar"
)
_AS_WRITTEN = ("currency", "money", "unit", "measure", "address", "net", "url", "email", "name")


def say_as(text: str, read_as: str) -> str | None:
    """The reading, or None where the text is not of that kind and is best read as usual."""
    kind, _, form = read_as.lower().partition(":")
    if kind == "number" and form in ("ordinal", "digits", "telephone"):
        kind = form
    text = text.strip()
    match kind:
        case "characters" | "spell-out" | "letters" | "verbatim" | "digits":
            readable = all(fold(c).isascii() for c in text if c.isalpha())
            if kind == "digits":
                text = text.replace("-", " ").replace(",", "")
            return " ".join(map(_character, text)) if readable else None
        case "cardinal" | "number":
            return _cardinal(text)
        case "ordinal":
            found = compiled(r"(\d{1,15})(?i:st|nd|rd|th|\.)?").fullmatch(text.replace(",", ""))
            value = int(found[1]) if found else _roman(text)
            return None if value is None else numerals.ordinal(value)
        case "fraction":
            return _fraction(text)
        case "date":
            return _date(text, form)
        case "time":
            return _time(text)
        case "telephone":
            return _telephone(text) if text.isascii() else None
    if kind in _AS_WRITTEN:
        return None
    kinds = word_list("characters spell-out digits cardinal ordinal fraction date time telephone")
    raise unknown("way to read text", kind[:40], [*kinds, *_AS_WRITTEN])


def _character(character: str) -> str:
    if character.isalpha():
        return spell(fold(character))
    if character.isdecimal():
        return numerals.digits(character)
    if character.isspace() or character == ",":
        return "," * (character == ",")
    name = unicodedata.name(character, "").lower().replace("-", " ") if character.isascii() else ""
    return _NAMES.get(character, name)


def _roman(text: str) -> int | None:
    return numerals.roman(text.upper()) if len(text) < 16 else None


def _cardinal(text: str) -> str | None:
    if found := compiled(rf"([-−+]?)0{{0,40}}({NUMBER})").fullmatch(text):
        return {"": "", "+": "plus "}.get(found[1], "minus ") + numerals.decimal(found[2])
    value = _roman(text)
    return numerals.cardinal(value) if value else None


def _fraction(text: str) -> str | None:
    if not (found := compiled(r"(?:(\d{1,9})[ +-]{1,3})?(\d{1,9})/(\d{1,9})").fullmatch(text)):
        return None
    said = numerals.fraction(int(found[2]), int(found[3]), after_whole=bool(found[1]))
    return f"{numerals.decimal(found[1])} and {said}" if found[1] else said


def _date(text: str, form: str) -> str | None:
    order = "".join(dict.fromkeys(letter for letter in form if letter.isalpha()))
    if not set(order) <= set("dmy"):
        raise VoicezooError(f"unknown date format {form[:20]!r}; use d, m and y, as in 'dmy'")
    if not compiled(r"\d{1,8}(?:[-/. ]\d{1,4}){0,2}").fullmatch(text):
        return None
    fields = compiled(r"\d+").findall(text)
    if len(fields[0]) == 8:
        order = order or "ymd"
        packed = "".join(r"(\d{4})" if field == "y" else r"(\d\d)" for field in order)
        found = compiled(packed).fullmatch(text)
        fields = list(found.groups()) if found else []
    elif not order:
        shape = "".join("y" if len(field) == 4 else "-" for field in fields)
        order = "my" if shape == "-y" else ("ymd" if shape[0] == "y" else "mdy")[: len(fields)]
    if len(order) != len(fields):
        return None
    named = dict(zip(order, fields, strict=True))
    if not (1 <= int(named.get("m", 1)) <= 12 and 1 <= int(named.get("d", 1)) <= 31):
        return None
    return dates.say_date(int(named.get("m", 0)), int(named.get("d", 0)), named.get("y"))


def _time(text: str) -> str | None:
    if found := compiled(r"(\d{1,3})'(\d\d?)\"").fullmatch(text):
        parts = zip(map(int, found.groups()), ("minute", "second"), strict=True)
        return " and ".join(f"{numerals.cardinal(n)} {name}{'s' * (n != 1)}" for n, name in parts)
    text = compiled(r"^(\d\d?)[.h]?(\d\d)(?!\d)").sub(r"\1:\2", text)
    reading = dates.time(Place(text, 0))
    return reading.items if reading and not text[reading.end :].strip(".") else None


def _telephone(text: str) -> str:
    if len(text) == 10 and text.isdigit():
        text = f"{text[:3]}-{text[3:6]}-{text[6:]}"
    parts = compiled(r"(?i:ext\.?|x(?= ?\d))|\+?\d+|[A-Za-z]+").findall(text)
    return " , ".join(map(_dialled, parts)).replace("extension ,", "extension")


def _dialled(part: str) -> str:
    if part[-1].isdigit():
        return say_groups(part)
    return "extension" if part.lower() in ("x", "ext", "ext.") else spell(part)
