"""Numbers that eSpeak NG misreads, rewritten: dates, times, years, ranges, amounts and measures."""

import re

DOTTED_ORDINALS = frozenset(
    {"de", "da", "nb", "no", "fi", "et", "hu", "cs", "sk", "sl", "lv", "is"}
)
"""Languages in which `3.` is "third"."""

_GROUPED = r"[1-9][0-9]{0,2}(?:[ \xa0\u2009\u202f][0-9]{3})+(?![0-9])(?:[.,][0-9]+)?"
_AMOUNT = rf"(?:{_GROUPED}|[0-9]+(?:[.,][0-9]+)*)(?:,[-–])?"
WORD = re.compile(rf"(?:[€$£₹₽]\s?{_AMOUNT}|{_AMOUNT}\s[€$£₹₽](?!\s?[0-9])|{_GROUPED})?\S*")
"""A written word. Spaces inside a number, or between it and its currency, do not end one."""

_MONEY = re.compile(r"(?P<sign>[€$£₹₽])?([0-9][0-9.,]*?)(?:,[-–]|,([0-9]{2}))?(?(sign)|([€$£₹₽]))")
_DATES = (
    re.compile(r"(?P<day>[0-3]?[0-9])[.-](?P<month>1[0-2]|0?[1-9])[.-](?P<year>[0-9]{4})"),
    re.compile(r"(?P<year>[0-9]{4})-(?P<month>1[0-2]|0[1-9])-(?P<day>[0-3][0-9])"),
)
_RANGE = re.compile(r"([1-9][0-9]{0,3})[-–]([1-9][0-9]{0,3})")
_TIME = re.compile(r"([0-2]?[0-9])[:.]([0-5][0-9])")
_MINUS = {"es": "menos ", "fr": "moins ", "it": "meno ", "pl": "minus ", "pt": "menos "}
_TO = {"de": "bis", "nl": "tot", "fr": "à", "es": "a", "it": "a", "pt": "a", "pl": "do"}
_UNREAD_SIGNS = {("pl", "€"): "euro", ("ru", "₽"): "рублей", ("hi", "₹"): "रुपये"}
_HUNDRED = {"de": "hundert", "nl": "honderd"}
_MONTHS = {
    "de": "januar februar märz april mai juni juli august september oktober november dezember",
    "nl": "januari februari maart april mei juni juli augustus september oktober november december",
}
_SYMBOLS = ("km", "m", "cm", "mm", "kg", "g", "km/h", "m²", "°C")
_UNITS = {
    "de": "Kilometer, Meter, Zentimeter, Millimeter, Kilogramm, Gramm, Kilometer pro Stunde, "
    "Quadratmeter, Grad Celsius",
    "nl": "kilometer, meter, centimeter, millimeter, kilogram, gram, kilometer per uur, "
    "vierkante meter, graden Celsius",
}


def rewritten(word: str, language: str) -> str:
    word = re.sub(r"(?<=[0-9€$£₹₽])\s(?=[0-9€$£₹₽])", "", word)
    if money := _MONEY.fullmatch(word):
        sign, whole, cents = money["sign"] or money[4], money[2], money[3] or ""
        sign = _UNREAD_SIGNS.get((language, sign), sign)
        if language in _UNITS:  # 3,50 € is said as 3 € 50
            return f"{_before_a_noun(whole, language)} {sign} {cents.lstrip('0')}"
        return f"{whole}{',' * bool(cents)}{cents} {sign}"
    if language in _MONTHS and (date := _DATES[0].fullmatch(word) or _DATES[1].fullmatch(word)):
        day = f"{int(date['day'])}{'.' * (language in DOTTED_ORDINALS)}"
        month = _MONTHS[language].split()[int(date["month"]) - 1]
        return f"{day} {month} {rewritten(date['year'], language)}"
    if language in _TO and (ends := _RANGE.fullmatch(word)) and int(ends[1]) < int(ends[2]):
        return f" {_TO[language]} ".join(rewritten(end, language) for end in ends.groups())
    if language in _HUNDRED and re.fullmatch(r"1[1-9][0-9][0-9]|1[1-9][1-9]0er", word):
        # Nineteen hundred and eighty-four is right for an amount, as it is for a year.
        return f"{word[:2]} {_HUNDRED[language]} {word[2:].lstrip('0')}"
    if language == "nl":
        word = re.sub(r"(?<=[0-9])(?:ste|de)$", "e", word)
    if language == "fr":
        word = re.sub(r"^([0-2]?[0-9])h([0-5][0-9])?$", r"\1 heures \2", word)
    return re.sub(r"^[-−](?=[0-9])", _MINUS.get(language, "−"), word)  # it often drops a hyphen


def with_next(number: str, word: str, language: str) -> tuple[str, str]:
    """A number and the word after it: 5 km is 5 Kilometer, and 12:30 Uhr is 12 Uhr 30."""
    if language not in _UNITS or not number.rstrip()[-1:].isdigit():
        return number, word
    if word in ("Uhr", "uur") and (time := _TIME.fullmatch(number)):
        return _before_a_noun(str(int(time[1])), language), f"{word} {time[2].lstrip('0')}"
    if word in ("Euro", "euro") and (price := re.fullmatch(r"([0-9.]+),([0-9]{2})", number)):
        return _before_a_noun(price[1], language), f"{word} {price[2].lstrip('0')}"
    if word in _SYMBOLS:
        return _before_a_noun(number, language), _UNITS[language].split(", ")[_SYMBOLS.index(word)]
    return _before_a_noun(number, language) if word in ("Uhr", "Euro") else number, word


def _before_a_noun(number: str, language: str) -> str:
    return "ein" if (number, language) == ("1", "de") else number
