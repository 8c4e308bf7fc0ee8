"""HTS questions, answered for all of a sentence's labels at once.

A question is a set of glob patterns. Nearly every pattern looks at one value and the delimiters
around it, so a label is cut into such pieces, and each piece's answers are worked out once and
remembered as a bit mask. The few other patterns are matched against whole labels.
"""

import fnmatch
import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from operator import or_

import numpy as np

from voicezoo.arrays import Array, Bools
from voicezoo.labels import OTHER, respell

_START, _END = "\x02", "\x03"
_GAP = r"(?:/[A-Z]:|[^A-Za-z0-9])++"
_PIECES = re.compile(rf"(?=({_GAP}[A-Za-z0-9]*+(?:{_GAP})?)){_GAP}[A-Za-z0-9]*+")
_MARK = r"(?:/[A-Z]:|[^A-Za-z0-9*?])"
# A `?` in any longer or open-ended value could match a delimiter and reach into the next piece.
_LOCAL = re.compile(rf"{_MARK}*+[A-Za-z0-9]*+{_MARK}*+|{_MARK}++[A-Za-z0-9?]?\?{_MARK}++")
_MOST_PIECES = 50_000


class _Index(dict[str, int]):
    """The mask of the questions that each piece of a label answers yes to."""

    def __init__(self, patterns: Iterable[Sequence[str]]) -> None:
        self.cores: dict[str, int] = {}
        self.whole: list[tuple[Callable[[str], object], int]] = []
        for number, alternatives in enumerate(patterns):
            for pattern in alternatives:
                core = f"{_START}{pattern}{_END}".replace(f"{_START}*", "").replace(f"*{_END}", "")
                if 0 < len(core) <= 32 and core != _END and _LOCAL.fullmatch(core):
                    self.cores[core] = self.cores.get(core, 0) | 1 << number
                else:
                    glob = fnmatch.translate(pattern.replace("[", "[[]"))
                    self.whole.append((re.compile(glob).match, 1 << number))
        self.shapes = {(len(core), core.find("?"), core.count("?")) for core in self.cores}

    def __missing__(self, piece: str) -> int:
        mask = 0
        for length, first, wild in self.shapes:
            for start in range(len(piece) - length + 1):
                core = piece[start : start + length]
                if wild:
                    core = core[:first] + "?" * wild + core[first + wild :]
                mask |= self.cores.get(core, 0)
        if len(self) > _MOST_PIECES:
            self.clear()
        self[piece] = mask
        return mask

    def mask(self, label: str) -> int:
        mask = reduce(or_, map(self.__getitem__, _PIECES.findall(f"{_START}{label}{_END}")))
        for matches, bit in self.whole:
            if matches(label):
                mask |= bit
        return mask


class Questions:
    """Named questions, written for labels of one dialect."""

    def __init__(self, patterns: Mapping[str, Sequence[str]], dialect: str = OTHER) -> None:
        self.patterns = {name: tuple(alternatives) for name, alternatives in patterns.items()}
        self.dialect = dialect

    def __len__(self) -> int:
        return len(self.patterns)

    def __reduce__(self) -> tuple[object, ...]:
        return Questions, (self.patterns, self.dialect)

    @cached_property
    def _index(self) -> _Index:
        return _Index(self.patterns.values())

    def answers(self, labels: Sequence[str]) -> Bools:
        """Labels × questions. English labels may have either spelling."""
        width, mask = len(self) // 8 + 1, self._index.mask
        rows = (mask(respell(label, self.dialect)).to_bytes(width, "little") for label in labels)
        packed = np.frombuffer(b"".join(rows), np.uint8).reshape(-1, width)
        return np.unpackbits(packed, axis=1, count=len(self), bitorder="little").view(np.bool_)

    def subset(self, numbers: Iterable[int]) -> "Questions":
        items = list(self.patterns.items())
        return Questions(dict(items[number] for number in numbers), self.dialect)

    def tensor(self) -> Array:
        return np.frombuffer(json.dumps(self.patterns, separators=(",", ":")).encode(), np.uint8)

    @classmethod
    def from_tensor(cls, tensor: Array, dialect: str) -> "Questions":
        return cls(json.loads(tensor.tobytes()), dialect)
