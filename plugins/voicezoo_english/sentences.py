"""Gathers the scanner's stream into sentences, and those into pronounced words."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from voicezoo.plugin import VoicezooError, Word, warn
from voicezoo_english import homographs
from voicezoo_english.characters import fold, script
from voicezoo_english.function_words import FORMS, LETTER_NAME, form, word_class
from voicezoo_english.phones import Sounds, split_stress
from voicezoo_english.phrasing import best_break, breaks
from voicezoo_english.pronounce import pronounce, with_s
from voicezoo_english.rules import PARAGRAPH
from voicezoo_english.scanner import SETTLED, Event, Token, Unread

MOST_WORDS = 60
MOST_LETTERS = 400
_MOST_WARNINGS = 5


class Sentence(NamedTuple):
    tokens: list[Token]
    lead: float | None
    """The length of the silence before it, if that is fixed."""


class Skipped:
    """Reports text in other scripts, without a flood of warnings."""

    def __init__(self) -> None:
        self._sample = ""
        self._reports = 0

    def add(self, text: str) -> None:
        if len(self._sample) < 40:
            self._sample = f"{self._sample} {text}".strip()

    def report(self, *, fatal: bool = False) -> None:
        if not self._sample:
            return
        what = f"{script(self._sample[0])} text: {self._sample[:40]!r}"
        self._sample = ""
        self._reports += 1
        if fatal:
            raise VoicezooError(f"an English voice cannot read {what}")
        if self._reports <= _MOST_WARNINGS:
            more = "; any more is skipped too" if self._reports == _MOST_WARNINGS else ""
            warn(f"an English voice cannot read, and skipped, {what}{more}")


def sentences(events: Iterable[Event]) -> Iterator[Sentence]:
    """A sentence is held until the next word or its line's end: a timed pause may follow it."""
    tokens: list[Token] = []
    lead: float | None = None
    letters, ended, said, skipped = 0, False, False, Skipped()
    for event in events:
        if isinstance(event, Token):
            too_long = len(tokens) >= MOST_WORDS or (letters > MOST_LETTERS and len(tokens) > 8)
            if ended or too_long:
                cut = len(tokens) if ended else _cut(tokens)
                last = tokens[cut - 1]
                if last.seconds is not None:
                    last.seconds /= 2
                skipped.report()
                yield Sentence(tokens[:cut], lead)
                tokens, lead, ended = tokens[cut:], last.seconds, False
                letters = sum(len(token.written) for token in tokens)
            tokens.append(event)
            said = True
            letters += len(event.sounds or event.written)
        elif event is SETTLED:
            if ended and tokens[-1].seconds is None:
                skipped.report()
                yield Sentence(tokens, lead)
                tokens, lead, ended, letters = [], None, False, 0
        elif isinstance(event, Unread):
            skipped.add(event.text)
        elif isinstance(event, float):
            if tokens:
                tokens[-1].seconds = (tokens[-1].seconds or 0.0) + event
            else:
                lead = (lead or 0.0) + event
        elif tokens and event == "'s":
            tokens[-1].possessive = True
        elif tokens:
            tokens[-1].pause = True
            if not ended and event != PARAGRAPH and len(tokens[-1].punctuation) < 4:
                tokens[-1].punctuation += event[0]
            ended |= event[-1] in ".!?" or event == PARAGRAPH
    skipped.report(fatal=not said)
    if tokens:
        yield Sentence(tokens, lead)


def _cut(tokens: list[Token]) -> int:
    """Where to end a piece of a sentence that is too long to speak at once."""
    for index in range(len(tokens), len(tokens) // 3, -1):
        if tokens[index - 1].pause or tokens[index - 1].seconds:
            cut = index
            break
    else:
        cut = best_break([token.written.lower() for token in tokens])
    tokens[cut - 1].punctuation = tokens[cut - 1].punctuation or ","
    return cut


def add_breaths(tokens: Sequence[Token]) -> None:
    start = 0
    for end, token in enumerate(tokens, 1):
        if token.pause or token.seconds or end == len(tokens):
            for index in breaks([each.written.lower() for each in tokens[start:end]]):
                tokens[start + index - 1].pause = True
            start = end


def words(tokens: Sequence[Token]) -> list[Word]:
    written: list[str] = []
    places = []
    for token in tokens:
        places.append(len(written))
        written.append(token.written)
        written += token.punctuation[:1]
    pauses = [token.pause if token.seconds is None else token.seconds > 0 for token in tokens]
    said: list[Word] = []
    following: Sounds = ()
    # Backwards, because "the" and "to" depend on the sound after them.
    for index in reversed(range(len(tokens))):
        token, guessed = tokens[index], False
        text = fold(token.written)
        kind = word_class(text)
        if token.sounds:
            sounds = token.sounds
        elif len(token.written) == 1 and token.written.isupper():
            sounds, kind = ("ey1",) if text == "a" else pronounce(text)[0], LETTER_NAME
        elif text in FORMS and token.written.isascii():
            opening = index == 0 or pauses[index - 1]
            strong = pauses[index] or (token.span.accent and text != "a")
            sounds = form(text, after_pause=opening, following=() if strong else following)
        elif homograph := homographs.choose(written, places[index]):
            sounds = homograph
        else:
            sounds, guessed = pronounce(token.written)
        if token.possessive:
            text, sounds = f"{text}'s", with_s(sounds)
        following = sounds
        phones, stress = split_stress(sounds)
        said.append(
            Word(text, phones, stress, pauses[index], token.punctuation, kind, guessed, token.span)
        )
    return said[::-1]
