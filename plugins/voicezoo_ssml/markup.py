"""XML to a stream of tags and text, with no DTD and no entities of its own."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple
from xml.parsers import expat

from voicezoo.plugin import VoicezooError, printable

MOST_DEPTH = 100
MOST_UNBROKEN = 1_000_000
"""Characters in one tag or comment, or in text that must be read as a whole."""

_SLICE = 4096
_DOCUMENT = re.compile(r"<\?xml|<speak[\s>/]")
_ROOT = "<speak>"
_HINTS = {
    expat.errors.XML_ERROR_INVALID_TOKEN: (
        "this is not well-formed XML; quote attributes, and write & as &amp; and < as &lt;"
    ),
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: (
        "entities are refused, other than &amp; &lt; &gt; &quot; &apos; and numbers"
    ),
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: "there is more after </speak>",
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: "this tag is never finished",
}
_NO_DTD = "a DTD is refused: remove the <!DOCTYPE>"


class Start(NamedTuple):
    name: str
    attributes: dict[str, str]
    place: str
    """Where it is, for messages."""


Event = Start | str | None
"""A string is text, and None closes the last open element."""


def events(pieces: Iterable[str]) -> Iterator[Event]:
    """Text that is not inside a `<speak>` is read as if it were."""
    slices = (piece[at : at + _SLICE] for piece in pieces for at in range(0, len(piece), _SLICE))
    head, line, column = "", 1, 1
    for text in slices:
        if not head:
            blank, text = text[: len(text) - len(rest := text.lstrip("\ufeff \t\r\n"))], rest
            line += blank.count("\n")
            column = len(blank) - blank.rfind("\n") if "\n" in blank else column + len(blank)
        head += text
        if len(head) > len(_ROOT):
            break
    parser = _Parser(line, column, wrapped=not _DOCUMENT.match(head))
    for text in chain([head], slices):
        yield from parser.feed(text)
    yield from parser.finish()


class _Parser:
    def __init__(self, line: int, column: int, *, wrapped: bool) -> None:
        self._line, self._column = line, column - wrapped * len(_ROOT)
        self._wrapped = wrapped
        self._open: list[Start] = []
        self._events: list[Event] = []
        self._unbroken = 0
        self._recent = b""
        # The text is decoded already, whatever its declaration says. Prefixes are left alone, so
        # that other makers' elements, whose namespaces are seldom declared, are merely unknown.
        self._expat = expat.ParserCreate("utf-8")
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._events.append
        self._expat.CommentHandler = lambda _: self._events.append("")
        self._expat.StartDoctypeDeclHandler = self._doctype
        if wrapped:
            self._expat.Parse(_ROOT)

    def feed(self, text: str, *, final: bool = False) -> list[Event]:
        data = text.encode("utf-8", "surrogatepass")
        self._recent = self._recent[-16:] + data
        try:
            self._expat.Parse(data, final)
        except expat.ExpatError as error:
            raise self._error(self._explain(expat.ErrorString(error.code))) from None
        found = self._events.copy()
        self._events.clear()
        self._unbroken = 0 if found else self._unbroken + len(text)
        if self._unbroken > MOST_UNBROKEN:
            raise self._error(f"a tag or comment is longer than {MOST_UNBROKEN:,} characters")
        return found

    def finish(self) -> list[Event]:
        return self.feed("</speak>" * self._wrapped, final=True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) - self._wrapped >= MOST_DEPTH:
            raise self._error(f"elements are nested more than {MOST_DEPTH} deep")
        self._open.append(Start(name, attributes, self._place()))
        self._events.append(self._open[-1])

    def _end(self, _: str) -> None:
        self._open.pop()
        self._events.append(None)

    def _doctype(self, *_: object) -> None:
        raise self._error(_NO_DTD)

    def _explain(self, problem: str) -> str:
        if problem in (expat.errors.XML_ERROR_TAG_MISMATCH, expat.errors.XML_ERROR_NO_ELEMENTS):
            if len(self._open) <= self._wrapped:
                return "this closes nothing" if self._open else "there is no <speak>"
            return f"the <{printable(self._open[-1].name)}> at {self._open[-1].place} is not closed"
        # Inside our own root, a DTD is only a bad token to expat.
        return _NO_DTD if b"<!DOCTYPE" in self._recent else _HINTS.get(problem, problem)

    def _place(self) -> str:
        line, column = self._expat.CurrentLineNumber, self._expat.CurrentColumnNumber
        return f"line {line + self._line - 1}, column {column + (self._column if line == 1 else 1)}"

    def _error(self, message: str) -> VoicezooError:
        return VoicezooError(f"SSML {self._place()}: {message}")
