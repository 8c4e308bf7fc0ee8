"""Units of measure and currencies."""

from typing import NamedTuple

from voicezoo_english.numerals import plural
from voicezoo_english.rules import Place
from voicezoo_english.tables import table, word_set

UNITS = table(
    "%=percent, ¢=cent, °=degree, °C=degree celsius, °F=degree fahrenheit, C=degree celsius, "
    "F=degree fahrenheit, deg=degree, nm=nanometer, μm=micrometer, mm=millimeter, cm=centimeter, "
    "m=meter, km=kilometer, in=inch, ft=foot, yd=yard, mi=mile, ha=hectare, μg=microgram, "
    "mcg=microgram, mg=milligram, g=gram, kg=kilogram, oz=ounce, lb=pound, ml=milliliter, "
    "cl=centiliter, dl=deciliter, l=liter, L=liter, cc=C C, tsp=teaspoon, tbsp=tablespoon, "
    "tbs=tablespoon, pt=point, qt=quart, gal=gallon, doz=dozen, pkg=package, pc=piece, "
    "ns=nanosecond, μs=microsecond, ms=millisecond, s=second, sec=second, min=minute, h=hour, "
    "hr=hour, wk=week, mo=month, yr=year, mph=mile per hour, kph=kilometer per hour, "
    "kmh=kilometer per hour, mpg=mile per gallon, rpm=revolution per minute, bpm=beat per minute, "
    "fps=frame per second, ppm=part per million, psi=pound per square inch, hz=hertz, "
    "khz=kilohertz, mhz=megahertz, ghz=gigahertz, db=decibel, V=volt, mV=millivolt, kv=kilovolt, "
    "mA=milliamp, mah=milliamp hour, W=watt, mW=milliwatt, kw=kilowatt, MW=megawatt, gw=gigawatt, "
    "Wh=watt hour, kwh=kilowatt hour, mwh=megawatt hour, gwh=gigawatt hour, twh=terawatt hour, "
    "hp=horsepower, kj=kilojoule, cal=calorie, kcal=kilocalorie, kpa=kilopascal, hpa=hectopascal, "
    "Ω=ohm, kΩ=kilo ohm, mol=mole, mmol=millimole, kb=kilobyte, mb=megabyte, gb=gigabyte, "
    "tb=terabyte, kib=kibibyte, mib=mebibyte, gib=gibibyte, Mb=megabit, Gb=gigabit, px=pixel, "
    "kbps=kilobit per second, mbps=megabit per second, gbps=gigabit per second, MP=megapixel, "
    "sqft=square foot, sqm=square meter, floz=fluid ounce, mmhg=millimeter of mercury"
)
"""A lower-case key of two letters or more stands for any case."""

_INITIALISMS = word_set("MS PC IN MI HA MO PT NS CL DL")
_PERIODS = word_set(
    "second minute hour day night week month year person head user seat unit share barrel gallon "
    "liter litre pound ounce ton mile serving piece"
)
_KINDS = {"sq": "square ", "cu": "cubic ", "fl": "fluid ", "2": "square ", "3": "cubic "}
_KINDS |= {"²": "square ", "³": "cubic "}
_UNIT = (
    r"( ?|-|\n)(?:(sq|cu|fl)\.? )?([%¢]|° ?[CF](?!\w)|°|[A-Za-zμΩ]{1,5})"
    r"(?:(?<=[mtni])([²³23]))?(?![\w&]|'[a-z]|\.[A-Za-z])"
)
_AFTER_INCHES = r"[.)]| (?:[x×]|long|wide|tall|deep|high|thick)\b"
_SPECIAL = {
    "degree C": ("degree celsius", "degrees celsius"),
    "degree F": ("degree fahrenheit", "degrees fahrenheit"),
    "c": ("cup", "cups"),
    "t": ("teaspoon", "teaspoons"),
    "T": ("tablespoon", "tablespoons"),
    "p": ("penny", "pence"),
}
"""These are units only in the company that `unit_at` looks for."""


class Unit(NamedTuple):
    one: str
    many: str
    end: int


class Currency(NamedTuple):
    name: str
    part: str = ""


SIGNS = {
    "$": Currency("dollar", "cent"),
    "£": Currency("pound", "penny"),
    "€": Currency("euro", "cent"),
    "¥": Currency("yen"),
    "₹": Currency("rupee"),
    "₩": Currency("won"),
    "₽": Currency("ruble"),
    "₿": Currency("bitcoin"),
    "₺": Currency("lira"),
    "₪": Currency("shekel"),
    "₱": Currency("peso"),
    "₦": Currency("naira"),
}
CURRENCIES = SIGNS | {
    **dict.fromkeys(("US$", "USD"), Currency("U S dollar", "cent")),
    **dict.fromkeys(("C$", "CA$", "CAD"), Currency("canadian dollar", "cent")),
    **dict.fromkeys(("A$", "AU$", "AUD"), Currency("australian dollar", "cent")),
    **dict.fromkeys(("NZ$", "NZD"), Currency("new zealand dollar", "cent")),
    **dict.fromkeys(("HK$", "HKD"), Currency("hong kong dollar", "cent")),
    **{"EUR": SIGNS["€"], "GBP": SIGNS["£"], "JPY": SIGNS["¥"], "INR": SIGNS["₹"]},
    **{"CHF": Currency("swiss franc"), "CNY": Currency("yuan"), "Rs": SIGNS["₹"]},
}


def _named(written: str) -> str | None:
    if written in UNITS or len(written) == 1 or written.removesuffix("s") in _INITIALISMS:
        return UNITS.get(written)
    lower = written.lower()
    return UNITS.get(lower) or (UNITS.get(lower.removesuffix("s")) if len(lower) > 2 else None)


def unit_at(place: Place, start: int) -> Unit | None:
    """The unit that follows a number, if there is one."""
    if place.text.startswith('"', start) and not place.follows(r'(?<![\d"])"(?! )[^"]*$'):
        quoted = not place.word_after(start + 1).islower()
        return None if quoted else Unit("inch", "inch", start + 1)
    if found := place.match(r"( degrees? [CF]\b| ?[ctT]\.(?= [a-z])|p\b)", start):
        one, many = _SPECIAL[found[0].strip(" .").replace("degrees", "degree")]
        return Unit(one, many, found.end())
    found = place.match(_UNIT, start)
    if not found or not (name := _named(written := found[3].replace(" ", ""))):
        return None
    end = found.end()
    if written.lower() == "in" and found[1] and not place.match(_AFTER_INCHES, end):
        return None
    name = _KINDS.get(found[2] or found[4], "") + name
    # The plural belongs to the head word: "miles per hour", "degrees celsius".
    tails = (name.find(tail) for tail in (" per ", " of ", " celsius", " fahrenheit"))
    cut = next((index for index in tails if index > 0), len(name))
    many = name if name == "dozen" else plural(name[:cut]) + name[cut:]
    many = many.replace("C Cs", "C C 's")
    if written[-1].isalpha() and place.match(r"\.(?:,|\)? [a-z(])", end):
        end += 1
    rate, end = rate_at(place, end)
    return Unit(name + rate, many + rate, end)


def rate_at(place: Place, start: int) -> tuple[str, int]:
    """The "per hour" of `/h`, and where it ends."""
    if found := place.match(r" ?/ ?([A-Za-zμ]{1,7})(²)?(?!\w)", start):
        name = found[1] if found[1] in _PERIODS else _named(found[1])
        if name:
            return f" per {name}{' squared' if found[2] else ''}", found.end()
    return "", start
