"""The base class of everything that turns a document into spans."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from voicezoo.formats.textfiles import read_lines
from voicezoo.hsmm.text import Span
from voicezoo.models.voice import Voice


class Reader(ABC):
    """Reads one format. One is made for each document."""

    def __init__(
        self, controls: Mapping[str, object], voices: Callable[[str | None], Voice]
    ) -> None:
        self.controls = controls
        """The call's own, for markup that is relative to them."""
        self.voices = voices
        """Gives a voice by its name, or the call's own for None."""

    @abstractmethod
    def read(self, pieces: Iterable[str]) -> Iterator[Span]:
        """Yield each span as soon as it is known. The pieces may be cut anywhere."""

    def read_file(self, path: Path) -> Iterator[Span]:
        """Override this for a format that is not text."""
        return self.read(read_lines(path))
