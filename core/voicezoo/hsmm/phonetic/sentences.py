"""Gathering written words and punctuation into sentences, as they arrive."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from voicezoo.hsmm.text import Span

Abbreviates = Callable[[str, str], bool]

END = "\f"
"""Among the marks, the end of a sentence that has no punctuation."""
_ENDING = frozenset(".!?。！？।॥؟۔։።။។")
_MOST_WORDS, _MOST_LETTERS = 60, 400
_SHORT = 3


@dataclass
class Token:
    written: str
    span: Span
    reading: str
    """The text to pronounce: the word itself, or the user's respelling."""
    phones: tuple[str, ...] = ()
    """The user's own pronunciation, cut into pieces."""
    punctuation: str = ""
    seconds: float | None = None
    """The length of the pause after it, if that is fixed."""

    @property
    def pause(self) -> bool:
        return bool(self.punctuation) if self.seconds is None else self.seconds > 0


class Sentence(NamedTuple):
    tokens: list[Token]
    lead: float | None
    """The length of the silence before it, if that is fixed."""


def sentences(
    events: Iterable[Token | str | float], abbreviates: Abbreviates
) -> Iterator[Sentence]:
    """Events are words, marks, line ends and pauses in seconds.

    A sentence is held until the next word or its line's end, since a timed pause may follow it.
    """
    tokens: list[Token] = []
    lead: float | None = None
    ended, lines = False, 0
    for event in events:
        if isinstance(event, Token):
            if tokens and not ended and _may_end(tokens[-1]):
                ended = not _runs_on(tokens, event.written, abbreviates)
            if cut := len(tokens) if ended else _cut(tokens):
                last = tokens[cut - 1]
                last.seconds = last.seconds and last.seconds / 2  # two silences share it
                yield Sentence(tokens[:cut], lead)
                tokens, lead = tokens[cut:], last.seconds
            tokens.append(event)
            ended, lines = False, 0
        elif not isinstance(event, str):
            if tokens:
                tokens[-1].seconds = (tokens[-1].seconds or 0.0) + event
            else:
                lead = (lead or 0.0) + event
        elif tokens and event == "\n":
            last, lines = tokens[-1], lines + 1
            short = last.punctuation == "." and abbreviates(last.written, "")
            ended |= lines > 1 or (_may_end(last) and not short)
            if ended and last.seconds is None:
                yield Sentence(tokens, lead)
                tokens, lead, ended = [], None, False
        elif tokens:
            last = tokens[-1]
            if last.punctuation == "." and event in ",;:" and abbreviates(last.written, ""):
                last.reading, last.punctuation = last.reading + ".", ""
            last.punctuation = (last.punctuation + event.strip(END))[:4]
            ended |= event == END
    if tokens:
        yield Sentence(tokens, lead)


def _may_end(token: Token) -> bool:
    return not _ENDING.isdisjoint(token.punctuation)


def _runs_on(tokens: list[Token], following: str, abbreviates: Abbreviates) -> bool:
    """Whether the sentence goes on past its last mark, as it does before a small letter.

    A full stop that is an abbreviation's, or seems to be, is moved into the word.
    """
    last = tokens[-1]
    small = tokens[0].written[:1].isupper() and following[:1].islower()
    seems = small and (len(last.written) <= _SHORT or last.written.isupper())
    if last.punctuation == "." and (seems or abbreviates(last.written, following)):
        last.reading, last.punctuation = last.reading + ".", ""
        return True
    return small


def _cut(tokens: list[Token]) -> int:
    """Where to end a piece of a sentence that is too long to speak at once; 0 if it is not."""
    if len(tokens) < _MOST_WORDS and sum(len(token.reading) for token in tokens) < _MOST_LETTERS:
        return 0
    later = range(len(tokens), len(tokens) // 3, -1)
    cut = next((at for at in later if tokens[at - 1].pause), len(tokens))
    tokens[cut - 1].punctuation = tokens[cut - 1].punctuation or ","
    return cut
