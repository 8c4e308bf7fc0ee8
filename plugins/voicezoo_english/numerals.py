"""Numbers in words, as Americans say them."""

from voicezoo_english.tables import word_list

_SMALL = word_list(
    "zero one two three four five six seven eight nine ten eleven twelve thirteen "
    "fourteen fifteen sixteen seventeen eighteen nineteen"
)
_TENS = word_list("twenty thirty forty fifty sixty seventy eighty ninety")
_SCALES = {
    10**15: "quadrillion",
    10**12: "trillion",
    10**9: "billion",
    10**6: "million",
    1000: "thousand",
    100: "hundred",
}
_ORDINALS = {"one": "first", "two": "second", "three": "third", "five": "fifth"}
_ORDINALS |= {"eight": "eighth", "nine": "ninth", "twelve": "twelfth"}
_ROMAN = {"M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40}
_ROMAN |= {"X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}
MOST_DIGITS = 18


def cardinal(number: int) -> str:
    if number < 20:
        return _SMALL[number]
    if number < 100:
        head, rest = _TENS[number // 10 - 2], number % 10
    else:
        size = next(size for size in _SCALES if number >= size)
        head, rest = f"{cardinal(number // size)} {_SCALES[size]}", number % size
    return f"{head} {cardinal(rest)}" if rest else head


def ordinal(number: int) -> str:
    *head, last = cardinal(number).split()
    regular = last[:-1] + "ieth" if last.endswith("y") else last + "th"
    return " ".join([*head, _ORDINALS.get(last, regular)])


def digits(text: str) -> str:
    return " ".join(_SMALL[int(character)] for character in text if character.isdecimal())


def two_digits(number: int) -> str:
    """The minutes of a time or the end of a year: "oh five"."""
    return cardinal(number) if number > 9 else f"oh {cardinal(number)}"


def year(number: int) -> str:
    century, rest = divmod(number, 100)
    if not 10 <= century <= 99 or (century % 10 == 0 and rest < 10):
        return cardinal(number)
    return f"{cardinal(century)} {two_digits(rest) if rest else 'hundred'}"


def decimal(text: str) -> str:
    """Digits with any thousands commas and a decimal point."""
    whole, _, part = text.replace(",", "").replace(" ", "").partition(".")
    if len(whole) > MOST_DIGITS or whole.startswith("0"):
        words = digits(whole)
    else:
        words = cardinal(int(whole)) if whole else ""
    return f"{words} point {digits(part)}".lstrip() if part else words


def fraction(above: int, below: int, *, after_whole: bool = False) -> str:
    if below < 2 or (below > 100 and below != 1000):
        return f"{cardinal(above)} over {cardinal(below)}"
    name = {2: "half", 4: "quarter", 100: "hundredth", 1000: "thousandth"}.get(below)
    name = name or ordinal(below)
    if above != 1:
        return f"{cardinal(above)} {plural(name)}"
    return f"{'one' if not after_whole else 'an' if name[0] == 'e' else 'a'} {name}"


def plural(words: str) -> str:
    """Of a number or a unit."""
    for ending, many in (("half", "halves"), ("foot", "feet"), ("penny", "pence"), ("ty", "ties")):
        if words.endswith(ending):
            return words.removesuffix(ending) + many
    if words.endswith(("hertz", "percent", "yen", "won", "yuan", "horsepower")):
        return words
    return words + ("es" if words.endswith(("x", "ch")) else "s")


def roman(text: str) -> int | None:
    """The value of a Roman numeral, if it is written in the standard way."""
    value, rest = 0, text
    for letters, size in _ROMAN.items():
        while rest.startswith(letters):
            value, rest = value + size, rest[len(letters) :]
    standard, left = "", value
    for letters, size in _ROMAN.items():
        standard, left = standard + letters * (left // size), left % size
    return value if value and standard == text else None
