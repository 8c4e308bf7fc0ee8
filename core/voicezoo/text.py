"""What goes into a front end, and what it must do."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from voicezoo.errors import VoicezooError
from voicezoo.labels import family

if TYPE_CHECKING:
    from voicezoo.utterance import Utterance


@dataclass(frozen=True, eq=False)
class Span:
    """A stretch of text with its own controls or reading. A sentence may run over several."""

    text: str = ""
    controls: Mapping[str, object] = field(default_factory=dict)
    read_as: str | None = field(default=None, kw_only=True)
    """As SSML's `interpret-as`, with any `format` after a colon: `ordinal`, `date:dmy`."""
    phones: str | None = field(default=None, kw_only=True)
    """The pronunciation of the whole span; for English, ARPAbet or IPA."""
    accent: bool | None = field(default=None, kw_only=True)
    """Force a pitch accent on or off its words."""
    pause: float | None = field(default=None, kw_only=True)
    """Seconds of silence after the text; 0 removes a pause that punctuation would make."""
    ends_sentence: bool = field(default=False, kw_only=True)
    voice: str | None = field(default=None, kw_only=True)
    """Another voice to say it, by name. A change of voice ends the sentence."""


@dataclass(frozen=True)
class Word:
    """A spoken word: `$5` is two of them."""

    text: str
    phones: tuple[str, ...]
    stress: tuple[int, ...] = ()
    """One level for each vowel: 0 none, 1 primary, 2 secondary."""
    pause: bool = False
    """Whether a pause follows. Training sets this from the audio."""
    punctuation: str = ""
    part_of_speech: str = ""
    guessed: bool = False
    """Whether the pronunciation is a guess, for a word that no lexicon has."""
    span: Span = field(default_factory=Span, compare=False, repr=False)


class FrontEnd(ABC):
    """Turns one language's text into labels. Only `read` is needed to speak."""

    labels: str
    """The label dialect that it writes."""

    @abstractmethod
    def read(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator["Utterance"]:
        """Yield each sentence as soon as it is complete, in pieces if it is very long.

        `lexicon` holds the user's own pronunciations, by written word.
        """

    def transcribes(self, dialect: str) -> bool:
        """Whether it can make labels of that dialect from a recording's transcript."""
        own = type(self).transcribe is not FrontEnd.transcribe
        return own and family(dialect) == family(self.labels)

    def transcribe(self, text: str, lexicon: Mapping[str, str]) -> list[Word]:
        """The words of one recording's transcript, however many sentences it has."""
        raise self._cannot_train()

    def variants(self, word: Word) -> list[Word]:
        """The ways that a speaker might say `word`, itself first."""
        return [word]

    def label(self, words: Sequence[Word]) -> "Utterance":
        """Label words as one utterance, with a pause at each end and after each `word.pause`."""
        raise self._cannot_train()

    def questions(self) -> dict[str, tuple[str, ...]]:
        """The questions that trees may ask of its labels: HTS patterns, by question name."""
        raise self._cannot_train()

    def _cannot_train(self) -> VoicezooError:
        return VoicezooError(f"{self.labels} voices train from label files, not from text")
