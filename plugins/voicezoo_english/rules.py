"""What every reading rule shares.

A rule turns written text into a *reading*: items with spaces between them. An item is a word, a
capital letter (said by its name), `'s`, or a punctuation mark, which makes a pause. A mark that
ends in `.`, `!` or `?` ends the sentence, as does `PARAGRAPH`.

Every repetition in a pattern has a bound, so that reading takes time in proportion to the text.
Patterns are compiled on first use, because most texts need few of them.
"""

import re
from functools import cache
from typing import NamedTuple

from voicezoo_english.tables import word_set

PARAGRAPH = "¶"
GIVEN = "\x01"
"""Stands in the text for a span that brings its own reading."""
BREAK = "\x02"
"""Stands in the text for a timed pause."""

LETTER = r"[^\W\d_]"
GAP = r"(?: {1,3}| ?\n {0,8})"
"""The space between two words, which may be a line's end but not a paragraph's."""

_OPENERS = word_set(
    "a after all also although an and are as at because before but by can did do does each for "
    "from he her here his how however i if in is it its let many meanwhile most my no not now on "
    "one our please see she so some thank thanks that the their then there these they this those "
    "to was we what when where which while who why will with yes yet you your"
)


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


class Reading(NamedTuple):
    items: str
    end: int
    """Where in the text the next reading starts."""


class Place(NamedTuple):
    """A point in the text."""

    text: str
    start: int
    before: str = ""
    """The last word said, as it was written; empty after a pause."""

    def match(self, pattern: str, start: int | None = None) -> re.Match[str] | None:
        return compiled(pattern).match(self.text, self.start if start is None else start)

    def behind(self, count: int = 1) -> str:
        return self.text[max(self.start - count, 0) : self.start]

    def follows(self, pattern: str) -> bool:
        """Whether the text just before matches a pattern that ends in `$`."""
        return bool(compiled(pattern).search(self.behind(40)))

    def word_after(self, end: int) -> str:
        """The next word as written, unless a pause comes first."""
        found = self.match(rf"[ \x02]{{0,9}}\n? {{0,9}}[\"*_\[]{{0,3}}(\w{{1,30}}|{GIVEN})", end)
        return found[1].replace(GIVEN, "Name") if found else ""

    def opens_sentence(self, end: int) -> bool:
        """Whether the next word is one with which sentences, and few names, begin."""
        word = self.word_after(end)
        initial = len(word) == 1 and self.match(r"\s{0,9}\w\.", end)
        return word[:1].isupper() and word.lower() in _OPENERS and not initial

    def past_dot(self, items: str, end: int) -> Reading:
        """Finish an abbreviation that ends at `end`: its dot may or may not end the sentence."""
        if self.text[end : end + 1] != ".":
            return Reading(items, end)
        goes_on = self.word_after(end + 1) or self.match(
            r"\.(?:[,;:?!–—-]| [-–] |'s|\) [a-z]| \()", end
        )
        return Reading(items, end + bool(goes_on and not self.opens_sentence(end + 1)))
