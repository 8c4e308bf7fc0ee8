"""HTS questions, answered for all of a sentence's labels at once.

A question is a set of glob patterns. Nearly every pattern looks at one value and the delimiters
around it, so a label is cut into sections (`/A:…/B:`) and those into such pieces. The answers of
each piece and each section are worked out once and remembered as a bit mask. The few other patterns
are matched against whole labels.
"""

import fnmatch
import json
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from operator import add, or_
from typing import TYPE_CHECKING

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.arrays import Array, Bools
from voicezoo.hsmm.labels import INVENTORY, OTHER, borrows, dialect_of, has_context, respell

if TYPE_CHECKING:
    from voicezoo.hsmm.phonetic.renaming import Renaming

_START, _END = "\x02", "\x03"
_HEADING = re.compile(r"(/[A-Z]:)")
_GAP = r"(?:[^A-Za-z0-9/]|/[A-Z]:|/)++"
_PIECES = re.compile(rf"(?=({_GAP}[A-Za-z0-9]*+(?:{_GAP})?)){_GAP}[A-Za-z0-9]*+")
_MARK = r"[^A-Za-z0-9*?/:]"
_BEFORE, _AFTER = rf"(?:/[A-Z]:|{_MARK}){_MARK}*+", rf"(?:{_MARK}*+/[A-Z]:|{_MARK}++)"
# A `?` anywhere else in a value could match a delimiter and reach into the next piece.
_LOCAL = re.compile(
    rf"(?:{_BEFORE})?+[A-Za-z0-9]*+{_AFTER}?|{_BEFORE}(?:\?|[A-Za-z0-9]*+)\?{_AFTER}"
)
_CENTRE = re.compile(r"\*-([^*?]+)\+\*")
_FEW_PATTERNS = 8
_MOST_REMEMBERED = 4096


class _Memo(dict[str, int]):
    """A cache that C code can read without a Python call, and that a book cannot fill."""

    def __init__(self, work_out: Callable[[str], int]) -> None:
        self.work_out = work_out

    def __missing__(self, key: str) -> int:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        self[key] = mask = self.work_out(key)
        return mask


class _Index:
    """The mask of the questions that a label answers yes to."""

    def __init__(self, questions: Iterable[Sequence[str]]) -> None:
        masks: dict[str, int] = {}
        for number, alternatives in enumerate(questions):
            bit = 1 << number
            for pattern in alternatives:
                masks[pattern] = masks.get(pattern, 0) | bit
        self.cores: dict[str, int] = {}
        self.whole: list[tuple[Callable[[str], object], int]] = []
        for pattern, mask in masks.items():
            core = f"{_START}{pattern}{_END}".replace(f"{_START}*", "").replace(f"*{_END}", "")
            local = len(masks) > _FEW_PATTERNS and 0 < len(core) <= 32 and _LOCAL.fullmatch(core)
            if local and core != _END:
                self.cores[core] = self.cores.get(core, 0) | mask
            else:
                self.whole.append((_matcher(pattern), mask))
        self.shapes = {(len(core), core.find("?"), core.count("?")) for core in self.cores}
        self.pieces, self.sections = _Memo(self._piece), _Memo(self._section)

    def _piece(self, piece: str) -> int:
        mask = 0
        for length, first, wild in self.shapes:
            for start in range(len(piece) - length + 1):
                core = piece[start : start + length]
                if wild:
                    core = core[:first] + "?" * wild + core[first + wild :]
                mask |= self.cores.get(core, 0)
        return mask

    def _section(self, section: str) -> int:
        return reduce(or_, map(self.pieces.__getitem__, _PIECES.findall(section)))

    def mask(self, label: str) -> int:
        mask = 0
        if self.cores:
            parts = ["", *_HEADING.split(f"{_START}{label}{_END}"), ""]
            sections = map(add, map(add, parts[::2], parts[1::2]), parts[2::2])
            mask = reduce(or_, map(self.sections.__getitem__, sections))
        for matches, bits in self.whole:
            if matches(label):
                mask |= bits
        return mask


def _matcher(pattern: str) -> Callable[[str], object]:
    inside = pattern[1:-1]
    if pattern == f"*{inside}*" and not {"*", "?"} & set(inside):
        return lambda label: inside in label
    return re.compile(fnmatch.translate(pattern.replace("[", "[[]"))).match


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

    @cached_property
    def renaming(self) -> "Renaming":
        """From any `IPA` phone to the nearest of their own."""
        from voicezoo.hsmm.phonetic.renaming import Renaming

        return Renaming(self.dialect, self.patterns)

    def check_contexts(self, labels: Sequence[str]) -> None:
        """Refuse plain phones, unless these questions are about such: all would sound the same."""
        if len(self) and not any(map(has_context, labels)) and not self.answers(labels).any():
            raise VoicezooError(
                f"these are plain phones ({' '.join(labels[:4])[:40]!r}), and the trees ask about "
                "full-context labels: make them with a PhoneticFrontEnd, or with phone_contexts"
            )

    def answers(self, labels: Sequence[str]) -> Bools:
        """Labels × questions. English labels may have either spelling.

        In `IPA` labels, a phone that the questions do not know counts as the nearest that they do.
        """
        if len(labels) and borrows(dialect_of(labels[0]), self.dialect):
            labels = list(map(self.renaming.label, labels))
        width, mask = len(self) // 8 + 1, self._index.mask
        rows = (mask(respell(label, self.dialect)).to_bytes(width, "little") for label in labels)
        packed = np.frombuffer(b"".join(rows), np.uint8).reshape(-1, width)
        return np.unpackbits(packed, axis=1, count=len(self), bitorder="little").view(np.bool_)

    def phone_classes(self) -> list[set[str]]:
        """The phones that answer yes to each question; none if it is not about the phone itself."""
        found = [[_CENTRE.fullmatch(p) for p in each] for each in self.patterns.values()]
        return [{m[1] for m in each if m} if all(each) else set() for each in found]

    def possible_answers(self, phones: Sequence[str]) -> Bools:
        """Questions × (no, yes) × phones: whether some context of the phone gives that answer."""
        possible = np.ones((len(self), 2, len(phones)), bool)
        for number, members in enumerate(self.phone_classes()):
            if members:
                possible[number, 1] = [phone in members for phone in phones]
                possible[number, 0] = ~possible[number, 1]
        return possible

    def subset(self, numbers: Iterable[int]) -> "Questions":
        items = list(self.patterns.items())
        kept = dict(items[number] for number in numbers)
        if INVENTORY in self.patterns:
            kept.setdefault(INVENTORY, self.patterns[INVENTORY])
        return Questions(kept, self.dialect)

    def tensor(self) -> Array:
        return np.frombuffer(json.dumps(self.patterns, separators=(",", ":")).encode(), np.uint8)

    @classmethod
    def from_tensor(cls, tensor: Array, dialect: str) -> "Questions":
        return cls(json.loads(tensor.tobytes()), dialect)
