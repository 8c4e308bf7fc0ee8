"""Punctuation, symbols and Markdown."""

from voicezoo_english import numerals
from voicezoo_english.rules import PARAGRAPH, Place, Reading
from voicezoo_english.tables import table, word_list

SYMBOLS = table(
    "&=and, +=plus, @=at, %=percent, ‰=per thousand, °=degrees, ×=times, ÷=divided by, "
    "±=plus or minus, −=minus, ≈=approximately, ≠=is not equal to, ≤=less than or equal to, "
    "≥=greater than or equal to, ∞=infinity, √=the square root of, §=section, ¶=paragraph, "
    "©=copyright, →=to, $=dollars, £=pounds, €=euros, ¥=yen, ₹=rupees, ¢=cents, \\=backslash, "
    "²=squared, ³=cubed, ♯=sharp, ♭=flat"
)
GREEK = dict(
    zip(
        "αβγδεζηθικλμνξοπρστυφχψω",
        word_list(
            "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron "
            "pi rho sigma tau upsilon phi chi psi omega"
        ),
        strict=True,
    )
)
_OPERATORS = {"<=": SYMBOLS["≤"], ">=": SYMBOLS["≥"], "!=": SYMBOLS["≠"], "==": "equals"}
_OPERATORS |= {"->": "to", "=>": "to", "+/-": SYMBOLS["±"], "&&": "and"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_BLOCK_TAGS = "p|div|li|ul|ol|tr|table|h[1-6]|hr|blockquote|details|summary"
_TAGS = f"{_BLOCK_TAGS}|br|td|th|a|b|i|u|em|strong|span|code|pre|img|sub|sup|kbd|small"
_SILENT = (
    r"\]\((?:[^()\s]|\([^()\s]{0,200}\)){0,2000}(?: \"[^\"\n]{0,200}\")?\)|\]\[[\w -]{0,40}\]"
    r"|!?\[(?=[^\[\]]{0,300}\][(\[])|\[!(?=\[)|\[\^?\d{1,3}\]:?|<!--[\s\S]{0,2000}?-->"
    r"|\\(?=[^\w\s])|(?<!\S)[:;]-?[()DP](?!\w)|<3(?![\w.])"
)
_FIGURE = r"\d(?:%|°[CF]?|s|st|nd|rd|th|[kKM]| ?[AaPp]\.?[Mm]\.?|[cmk][mg]| [A-Z][a-z]+)? ?$"
_DAY_OR_MONTH = (
    r"(?:(?:Mon|Tues?|Wed|Wednes|Thu|Thurs|Fri|Sat|Satur|Sun)(?:day)?|(?:Jan|Feb)(?:r?uary)?|March"
    r"|Mar|Apr|April|May|June?|July?|Aug|August|(?:Sept?|Oct|Nov|Dec)(?:ember|ober)?)\b"
)


def read_mark(place: Place) -> Reading:
    mark, end = place.text[place.start], place.start + 1
    for written, said in _OPERATORS.items():
        if place.text.startswith(written, place.start):
            return Reading(said, place.start + len(written))
    if mark in "[]!<\\:;" and (found := place.match(_SILENT)):
        return Reading("", found.end())
    if place.text.startswith("()", place.start):
        return Reading("", end + 1)
    if place.text.startswith("(s)", place.start) and place.behind().isalpha():
        return Reading("'s", end + 2)
    if mark in ".!?…":
        return _stop(place)
    if mark in "-–—":
        return _dash(place)
    if mark in "<&" and (reading := _html(place)):
        return reading
    if mark in "^⁰¹²³⁴⁵⁶⁷⁸⁹⁻":
        return _power(place)
    return Reading(_single(place, mark, end), end)


def _single(place: Place, mark: str, end: int) -> str:
    behind, ahead = place.behind(), place.text[end : end + 1]
    before_number = bool(place.match(r" ?[-$£€]?\.?\d", end))
    between_numbers = before_number and place.behind(2).strip()[-1:].isdigit()
    spaced = behind == ahead == " " and bool(place.before)
    match mark:
        case ":" if behind.isdigit() and ahead.isdigit():
            return "to"
        case "," | ";" | ":" | "(" | ")" | "[" | "]" | "{" | "}":
            return mark
        case "|" | "•" | "·":
            return ","
        case "/" if between_numbers:
            return "out of" if place.match(r" ?(?:5|10|100)\b(?!/)", end) else "over"
        case "/":
            return "," if spaced else "slash"
        case "#" if behind.isalpha():
            return "sharp"
        case "#":
            return "number" if before_number else "hashtag" if ahead.isalpha() else ""
        case "*" if between_numbers and (spaced or ahead.isdigit()):
            return "times"
        case "×" if between_numbers and not place.match(r" ?[\d.]{1,9} ?=|\s?10[\^⁰-⁹²³⁻]", end):
            return "by"
        case "~":
            return "about" if before_number and behind != "~" else ""
        case "=":
            return "equals" if "=" not in (behind, ahead) else ""
        case "<" | ">" if spaced or (before_number and not place.match(r"\S{0,60}@", end)):
            return "less than" if mark == "<" else "greater than"
    return SYMBOLS.get(mark, "")


def _stop(place: Place) -> Reading:
    found = place.match(r"(?:\.(?: \.){2,9}|[.!?…]{1,40})")
    assert found
    marks, end = found[0], found.end()
    after = place.match(r"[\"')\]*_\x02]{0,4}(\s{0,9})(.?)", end)
    assert after
    if "?" in marks or "!" in marks:
        # The sentence goes on in: "Why?" she asked.
        goes_on = after[2].islower() and after.start(1) > end
        return Reading(("?" if "?" in marks else "!") + "," * goes_on, end)
    if marks != ".":
        return Reading("…", end)
    if place.text[end : end + 1].islower() or place.match(r"(?<!\S)\.(?:[A-Z]{2}|/)"):
        return Reading("dot", end)
    if place.text[end : end + 1].isdigit() and place.before:
        return Reading("point", end)
    return Reading(".", end)


def _dash(place: Place) -> Reading:
    found = place.match(r"[-–—]{1,40}")
    assert found
    end, behind = found.end(), place.behind()
    single = found[0] in ("-", "–")
    if single and place.before and place.match(r" ?[$£€]?\d", end):
        if place.match(r" ?[\d.]{1,9} ?=", end):
            return Reading("minus", end)
        if place.follows(_FIGURE):
            return Reading("to", end)
    ahead = place.text[end : end + 1]
    if single and place.word_after(end).istitle():
        dated = place.match(f" ?{_DAY_OR_MONTH}", end)
        if dated and place.follows(rf"{_DAY_OR_MONTH}\.?(?: \d\d?)? ?$"):
            return Reading("to", end)
        if behind.isalpha() and ahead.isalpha():
            return Reading("", end)
    if found[0] == "-" and not (behind in " \n" and ahead in " \n"):
        return Reading("", end)
    return Reading("—", end)


def _html(place: Place) -> Reading | None:
    if found := place.match(rf"</?(?:({_BLOCK_TAGS})|(br|td|th)|{_TAGS})(?: [^<>]{{0,1000}})?/?>"):
        return Reading(PARAGRAPH if found[1] else "," if found[2] else "", found.end())
    if found := place.match(r"&(amp|nbsp|quot|lt|gt|[mn]dash|[lr][sd]quo|hellip|#\d{2,4});"):
        said = {"amp": "and", "lt": "less than", "gt": "greater than", "mdash": "—"}
        return Reading(said.get(found[1], ""), found.end())
    return None


def _power(place: Place) -> Reading:
    found = place.match(r"\^-?\d{1,4}|⁻?[⁰¹²³⁴-⁹]{1,4}")
    if not found:
        return Reading("", place.start + 1)
    # After a word or a full stop, it points to a footnote.
    if not place.follows(r"(?:[\d)]|\b[A-Za-z]{1,2})$"):
        return Reading("", found.end())
    power = found[0].lstrip("^").translate(_RAISED)
    said = "to the power " + "minus " * power.startswith("-") + numerals.decimal(power.lstrip("-"))
    return Reading({"2": "squared", "3": "cubed"}.get(power, said), found.end())
