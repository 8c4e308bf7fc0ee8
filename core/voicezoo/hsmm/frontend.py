"""What a language's front end must do."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.labels import family
from voicezoo.hsmm.text import Span, Word
from voicezoo.hsmm.utterance import Utterance


class FrontEnd(ABC):
    """Turns one language's text into labels. Only `read` is needed to speak."""

    labels: str
    """The label dialect that it writes."""
    language: str = ""
    """For one that is registered by a pattern: the usual code of the language that it was given."""
    phonemiser: str = ""
    """The outside program that gives its phones, with its version, for a voice's card."""

    @abstractmethod
    def read(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Utterance]:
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

    def transcribe_row(
        self, text: str, columns: Mapping[str, str], lexicon: Mapping[str, str]
    ) -> list[Word]:
        """`transcribe`, for a front end that can use more of a corpus's table, such as pinyin."""
        return self.transcribe(text, lexicon)

    def doubt(self, transcripts: Sequence[str]) -> str:
        """Why a corpus is plainly in another language; nothing if it may be in this one."""
        return ""

    def variants(self, word: Word) -> list[Word]:
        """The ways that a speaker might say `word`, itself first."""
        return [word]

    def label(self, words: Sequence[Word]) -> Utterance:
        """Label words as one utterance, with a pause at each end and after each `word.pause`."""
        raise self._cannot_train()

    def questions(self) -> dict[str, tuple[str, ...]]:
        """The questions that trees may ask of its labels: HTS patterns, by question name."""
        raise self._cannot_train()

    def _cannot_train(self) -> VoicezooError:
        return VoicezooError(f"{self.labels} voices train from label files, not from text")
