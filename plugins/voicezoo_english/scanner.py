"""Spans of written text to a stream of spoken words, marks and timed pauses."""

import math
import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from voicezoo.plugin import Span, VoicezooError
from voicezoo_english.abbreviations import DOTTED_WORDS
from voicezoo_english.characters import clean, fold
from voicezoo_english.layout import Layout
from voicezoo_english.marks import GREEK, read_mark
from voicezoo_english.phones import Sounds
from voicezoo_english.rules import BREAK, GIVEN, LETTER, Place, Reading
from voicezoo_english.words import is_plain, read_word

if TYPE_CHECKING:
    from voicezoo_english.user_lexicon import UserLexicon

_NEXT = re.compile(rf" *+(?:({LETTER}{{1,40}}(?:'{LETTER}{{1,20}}){{0,2}})|([^ ]))")
_SLICE = 8000
_CONTEXT = 80
"""How many characters rules may look behind."""
_WORDS_AHEAD = 5
_LAST_LINE = re.compile(r"""(?:(?<![\w.])([A-Za-z]{2,}|\d{2,})\.["')]?|[?!]|\n) *\n\Z""")
SETTLED = "settled"
"""The text so far ends a sentence, whatever follows, so it need not wait for more."""


@dataclass(slots=True)
class Token:
    """A word to say, and what follows it."""

    written: str
    span: Span
    sounds: Sounds | None = None
    """Given by the user, rather than looked up."""
    possessive: bool = False
    punctuation: str = ""
    pause: bool = False
    seconds: float | None = None


class Unread(NamedTuple):
    """Letters of another script."""

    text: str


Event = Token | Unread | str | float
"""A string is a mark, `'s` or SETTLED, and a float is a pause in seconds."""


class Scanner:
    """Holds only the few words that the rules need to see on either side."""

    def __init__(self, lexicon: "UserLexicon | None" = None) -> None:
        self._lexicon = lexicon
        self._layout = Layout()
        self._text = self._before = ""
        self._at = self._dropped = 0
        self._starts: deque[tuple[int, Span]] = deque()
        self._span = Span()
        self._given: deque[Iterable[Event]] = deque()

    def scan(self, spans: Iterable[Span]) -> Iterator[Event]:
        for span in spans:
            for number, text in enumerate(self._texts(span)):
                self._append(text, span, joined=number > 0)
                yield from self._advance(self._safe_end())
            if not span.ends_sentence and self._ends_a_sentence():
                yield from self._advance(len(self._text))
                yield SETTLED
        yield from self._advance(len(self._text))

    def _texts(self, span: Span) -> Iterator[str]:
        if (given := _given(span)) is not None:
            self._given.append(given)
            yield GIVEN + " " * span.text[-1:].isspace()
        else:
            yield from map(clean, _slices(span.text))
        if span.pause is not None:
            if not 0 <= span.pause < math.inf:
                raise VoicezooError(f"a pause must be 0 seconds or more, not {span.pause}")
            self._given.append([float(span.pause)])
            yield BREAK
        if span.ends_sentence:
            yield "\n\n"

    def _append(self, text: str, span: Span, *, joined: bool) -> None:
        drop = max(self._at - _CONTEXT, 0)
        kept = self._text[drop:]
        self._at -= drop
        self._dropped += drop
        # Two spans never share a word, though one may hold the other's punctuation.
        if not joined and kept[-1:] not in " \n$£€([-#" and text[:1] not in " \n.,;:!?)]'\"%°-":
            kept += " "
        self._starts.append((self._dropped + len(kept), span))
        self._text = kept + text

    def _ends_a_sentence(self) -> bool:
        found = _LAST_LINE.search(self._text[-_CONTEXT:])
        return bool(found and (found[1] or "").lower() not in DOTTED_WORDS)

    def _safe_end(self) -> int:
        """How far the text can be read without knowing what comes next."""
        tail = self._text[-400:]
        parts = tail.rsplit(None, _WORDS_AHEAD)
        settled = len(parts[0]) if len(parts) > _WORDS_AHEAD else 0
        return len(self._text) - len(tail) + max(settled, tail.rfind("\n\n"))

    def _advance(self, limit: int) -> Iterator[Event]:
        text = self._text
        while self._at < limit:
            found = _NEXT.match(text, self._at)
            if not found:
                self._at = len(text)
                return
            start = found.start(found.lastindex or 0)
            if start >= limit:
                self._at = start
                return
            while self._starts and self._starts[0][0] <= start + self._dropped:
                self._span = self._starts.popleft()[1]
            word, self._at = found[1], found.end()
            simple = word and not (self._layout.at_line_start or self._lexicon)
            if simple and is_plain(word, text[self._at : self._at + 2]):
                self._before = word
                yield Token(word, self._span)
            else:
                yield from self._read(Place(text, start, self._before), word)

    def _read(self, place: Place, word: str | None) -> Iterator[Event]:
        character = place.text[place.start]
        if character == "\n":
            yield from self._say(Reading(self._layout.end_line(), self._at))
        elif self._layout.at_line_start and (reading := self._layout.open_line(place)):
            yield from self._say(reading)
        elif character in (GIVEN, BREAK):
            self._before = "Name" if character == GIVEN else self._before
            yield from self._given.popleft()
        elif self._lexicon and (own := self._lexicon.find(place)):
            (written, said), self._at = own
            self._before = written
            if isinstance(said, str):
                yield from self._respelt(said)
            else:
                yield Token(written, self._span, said)
        else:
            if word and not word.isascii():
                word = _one_script(word)
            if word and not fold(word).isascii() and not _is_greek_symbol(place, word):
                self._at = place.start + len(word)
                yield Unread(word)
            else:
                yield from self._say(_reading(place, word))

    def _respelt(self, text: str) -> Iterator[Event]:
        for event in Scanner().scan([Span(text)]):
            if isinstance(event, Token):
                event.span = self._span
            yield event

    def _say(self, reading: Reading) -> Iterator[Event]:
        self._at = reading.end
        for event in _events(reading.items, self._span):
            if event != "'s":
                self._before = event.written if isinstance(event, Token) else ""
            yield event


def _events(items: str, span: Span) -> Iterator[Event]:
    for item in items.split():
        yield Token(item, span) if item[0].isalpha() else item


def _reading(place: Place, word: str | None) -> Reading:
    character = place.text[place.start]
    if character.isalnum() and not place.behind().isalnum() and _may_be_address(place):
        from voicezoo_english.web import address

        if reading := address(place):
            return reading
    if word:
        name = GREEK.get(word.lower())
        return Reading(name, place.start + 1) if name else read_word(place, word)
    if character == "'" and place.before and place.behind() != " " and place.match(r"'[sS]\b"):
        return Reading("'s", place.start + 2)
    if character.isdecimal() or _may_lead_figure(place):
        from voicezoo_english.figures import read_figure

        if reading := read_figure(place):
            return reading
    return read_mark(place)


def _may_be_address(place: Place) -> bool:
    chunk = place.text[place.start : place.start + 140].split(None, 1)[0].rstrip(".,;:!?\"')")
    return "." in chunk or "://" in chunk


def _may_lead_figure(place: Place) -> bool:
    """A sign, a bracket or a point before digits, but not the hyphen of COVID-19."""
    if not any(map(str.isdecimal, place.text[place.start + 1 : place.start + 4])):
        return False
    attached = place.behind().isalnum() or place.behind() in ("%", ".", "-", ")")
    mark = place.text[place.start]
    return not (attached and mark in "-−+.('")


def _is_greek_symbol(place: Place, word: str) -> bool:
    """A lone Greek letter, unless it is a word among other Greek words."""
    near = place.behind(3) + place.text[place.start + 1 : place.start + 4]
    return word.lower() in GREEK and sum(fold(letter) in GREEK for letter in near) < 2


def _one_script(word: str) -> str:
    """The start of `word`, up to where it changes between the Latin alphabet and another."""
    latin = fold(word[0]).isascii()
    for index, character in enumerate(word):
        if not character.isalpha() and character != "'":
            return word[:index].rstrip("'")
        if fold(character).isascii() != latin:
            return word[:index].rstrip("'")
    return word


def _slices(text: str) -> Iterator[str]:
    start = 0
    while len(text) - start > _SLICE:
        cut = max(text.rfind(gap, start, start + _SLICE) for gap in " \n") + 1
        end = cut or start + _SLICE
        yield text[start:end]
        start = end
    if start < len(text):
        yield text[start:]


def _given(span: Span) -> Iterable[Event] | None:
    """The words of a span that says how it is to be read."""
    if span.phones is not None:
        from voicezoo_english.notation import parse

        try:
            said = parse(span.phones)
        except VoicezooError as error:
            raise VoicezooError(f"phones for {span.text.strip()[:40]!r}: {error}") from None
        written = " ".join(clean(span.text).split())
        marks = written[len(written.rstrip(".,;:!?")) :]
        return [Token(written.removesuffix(marks) or span.phones, span, said), *marks[-1:]]
    if span.read_as:
        from voicezoo_english.say_as import say_as

        if (items := say_as(clean(span.text), span.read_as)) is not None:
            return _events(items, span)
    return None
