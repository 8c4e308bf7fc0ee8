"""Which conditions, voices and sentences each listener gets."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple, Self

from voicezoo_web.listening.squares import graeco_latin, has_graeco_latin, latin
from voicezoo_web.listening.study import Part


class Cell(NamedTuple):
    systems: tuple[str, ...]
    voice: str
    column: int
    """The sentence's number."""


@dataclass(frozen=True)
class Layout:
    conditions: list[tuple[str, ...]]
    """Single systems, or pairs."""
    voices: tuple[str, ...]
    columns: int
    whole: bool
    """Whether everyone hears everything."""

    @classmethod
    def of(cls, part: Part) -> Self:
        size = 2 if part.test.kind in ("preference", "abx") else 1
        conditions = list(combinations(part.tested, size))
        return cls(conditions, part.test.voices or ("",), part.columns, part.test.layout == "all")

    @property
    def is_graeco_latin(self) -> bool:
        size = len(self.conditions)
        return not self.whole and 1 < size == len(self.voices) and has_graeco_latin(size)

    @property
    def size(self) -> int:
        """The side of the square. A Latin one has every pairing of a condition and a voice."""
        return len(self.conditions) * (1 if self.is_graeco_latin else len(self.voices))

    @property
    def length(self) -> int:
        """The cells in a row. Sentences are repeated if there are too few to fill the square."""
        return self.size * self.columns if self.whole else max(self.size, self.columns)

    def cell(self, row: int, column: int) -> Cell:
        if self.is_graeco_latin:
            condition, voice = graeco_latin(self.size, row, column)
        else:
            voice, condition = divmod(latin(self.size, row, column), len(self.conditions))
        sentence = column // self.size if self.whole else column
        return Cell(self.conditions[condition], self.voices[voice], sentence % self.columns)

    def row(self, listener: int, most: int | None) -> Iterator[Cell]:
        """A listener who gets only part of a row starts where the last one left off."""
        count = min(most or self.length, self.length)
        places = range(listener * count, (listener + 1) * count)
        return (self.cell(*divmod(place, self.length)) for place in places)
