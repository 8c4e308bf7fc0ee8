"""The structure that lines give a text: headings, lists, quotations and tables."""

from voicezoo_english import numerals
from voicezoo_english.rules import PARAGRAPH, Place, Reading

_UNSPOKEN_LINE = (
    r"(?:[-=*_|:+~─ ]{3,400}|(?:```|~~~)[\w+-]{0,20}|\[[^\]\n^]{1,60}\]: \S{1,2000})"
    r" {0,80}(?=\n|\Z)"
)
"""A rule, a code fence, or the target of a link."""
_MARKUP = ">-=*_|:+~─`[#•◦▪‣●"
_MAIL_HEADERS = ("From: ", "To: ", "Cc: ", "Bcc: ", "Subject: ", "Date: ", "Sent: ")


class Layout:
    """Follows lines, to tell a heading, a list or a table from wrapped prose."""

    def __init__(self) -> None:
        self.at_line_start = True
        self._fresh = True
        """Whether no prose is under way."""
        self._stands_alone = self._in_list = False

    def end_line(self) -> str:
        closes = self.at_line_start or self._stands_alone
        self.at_line_start, self._stands_alone, self._fresh = True, False, closes
        return PARAGRAPH if closes else ""

    def open_line(self, place: Place) -> Reading | None:
        """Read what marks the line's first character as structure, if anything does."""
        self.at_line_start = False
        self._in_list &= not self._fresh
        character = place.text[place.start]
        if character.isalpha():
            if not place.text.startswith(_MAIL_HEADERS, place.start):
                return None
            self._stands_alone = True
            return Reading(PARAGRAPH, place.start)
        if not (character.isdigit() or character in _MARKUP):
            return None
        if found := place.match(r">[> ]{0,20}"):
            self.at_line_start = True
            return Reading("", found.end())
        if found := place.match(_UNSPOKEN_LINE) or place.match(r"#{1,6} |\|"):
            self._stands_alone = True
            return Reading(PARAGRAPH, found.end())
        if found := place.match(r"[-*+•◦▪‣●] {1,4}(?:\[[ xX]\] )?"):
            self._in_list = True
            return Reading(PARAGRAPH, found.end())
        found = place.match(r"(\d{1,3})[.)] ")
        if found and (self._fresh or self._in_list or not place.before or found[1] == "1"):
            self._in_list = True
            return Reading(f"{PARAGRAPH} {numerals.decimal(found[1])} ,", found.end())
        return None
