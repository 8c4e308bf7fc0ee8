"""Questions for decision trees: found from labels of any dialect, or read from an HTS file."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from voicezoo.errors import VoicezooError
from voicezoo.formats.textfiles import printable, read_text
from voicezoo.hsmm.labels import PAUSES

_POSITIONS = ("LL", "L", "C", "R", "RR")
_PHONES = re.compile(r"(?:([^^/]+)\^)?([^-/]+)-([^+/]+)\+(h#|[^\W_]+)(?:=(h#|[^\W_]+))?")
_SECTION = re.compile(r"(/[A-Za-z][A-Za-z0-9]*:)")
# A ToBI tone (L-H%), a negative number (its minus follows a delimiter), or a word.
_VALUE = re.compile(r"(!?[LH]-[LH]%|(?<![^\W_])-[0-9]+|[^\W_]+)")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,8}")  # with a leading zero it is a code, not a count
_QUESTION = re.compile(r"""QS\s+("[^"]+"|'[^']+'|\S+)\s*\{([^{}]*)\}""")
_MOST_THRESHOLDS, _MOST_EQUALS, _WIDEST_RANGE = 24, 12, 400

_Questions = Iterator[tuple[str, tuple[str, ...]]]


@dataclass
class _Field:
    """The values seen between two delimiters, which is all that a pattern can tell apart."""

    name: str
    left: str
    right: str
    values: set[str] = field(default_factory=set)

    def patterns(self, values: Iterable[object]) -> tuple[str, ...]:
        before, after = self.left and f"*{self.left}", self.right and f"{self.right}*"
        return tuple(f"{before}{value}{after}" for value in values)


def questions_for(
    labels: Iterable[str], classes: Mapping[str, Sequence[str]] = {}
) -> dict[str, tuple[str, ...]]:
    """HTS patterns by question name. `classes` holds phones as the labels spell them."""
    phones, others = _fields(labels)
    questions: dict[str, tuple[str, ...]] = {}
    for each in phones:
        for name, patterns in _phone_questions(each, classes):
            questions[name] = questions.get(name, ()) + patterns
    for each in others:
        questions.update(_value_questions(each))
    return questions


def read_questions(path: str | os.PathLike[str]) -> dict[str, tuple[str, ...]]:
    """The `QS "name" {pattern,…}` lines of an HTS question file. Other commands are passed over."""
    questions: dict[str, tuple[str, ...]] = {}
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if line.split()[:1] != ["QS"]:
            continue
        found = _QUESTION.match(line.strip())
        patterns = [part.strip().strip("\"'") for part in found[2].split(",")] if found else []
        if not found or not any(patterns):
            raise VoicezooError(f'{path}, line {number}: expected QS "name" {{pattern,pattern}}')
        name = found[1].strip("\"'")
        # Merlin's question files leave out the stars at each end.
        globs = tuple(p if "*" in p else _starred(p, name) for p in patterns if p)
        if questions.setdefault(name, globs) != globs:
            raise VoicezooError(f"{path}, line {number}: '{printable(name)}' is defined twice")
    if not questions:
        raise VoicezooError(f"{path} has no QS lines")
    return questions


def _starred(pattern: str, name: str) -> str:
    return f"{pattern}*" if name.startswith("LL-") else f"*{pattern}*"


def _fields(labels: Iterable[str]) -> tuple[list[_Field], list[_Field]]:
    """The phone fields and the others, in an order that does not depend on the labels' order."""
    phones: dict[tuple[str, str, str], _Field] = {}
    sections: set[tuple[int, str, str, str]] = set()
    for label in labels:
        head, *rest = _SECTION.split(label)
        rest.append("")
        if found := _PHONES.match(head):
            head = head[found.end() :]
            for i, position in enumerate(_POSITIONS, 1):
                if found[i]:
                    start, end = found.span(i)
                    right = head[:1] or rest[0] if end == found.end() else label[end]
                    key = (position, label[start - 1] if start else "", right)
                    if key not in phones:
                        phones[key] = _Field(*key)
                    phones[key].values.add(found[i])
        sections.add((0, "", head, rest[0]))
        sections.update((i + 1, *rest[i : i + 3]) for i in range(0, len(rest) - 1, 2))  # type: ignore[misc]
    others: dict[tuple[str, str], _Field] = {}
    for _, opening, body, closing in sorted(sections):
        parts = _VALUE.split(body)
        parts[0], parts[-1] = opening + parts[0], parts[-1] + closing
        for i in range(1, len(parts), 2):
            name, ends = f"{opening[1:-1] or 'p'}{i // 2 + 1}", (parts[i - 1], parts[i + 1])
            if ends not in others:
                taken = sum(each.name.partition(".")[0] == name for each in others.values())
                others[ends] = _Field(f"{name}.{taken}" if taken else name, *ends)
            others[ends].values.add(parts[i])
    return [phones[key] for key in sorted(phones)], list(others.values())


def _phone_questions(position: _Field, classes: Mapping[str, Sequence[str]]) -> _Questions:
    for name, members in {"Pause": sorted(PAUSES & position.values), **classes}.items():
        if members:
            yield f"{position.name}-{name}", position.patterns(members)
    for phone in sorted(position.values):
        yield f"{position.name}-Phone_{phone}", position.patterns([phone])


def _value_questions(each: _Field) -> _Questions:
    if len(each.values) < 2 or "*" in each.left + each.right:
        return
    numbers = sorted(int(value) for value in each.values if _INTEGER.fullmatch(value))
    symbols = sorted(value for value in each.values if not _INTEGER.fullmatch(value))
    are_codes = any(symbol.isdigit() for symbol in symbols)
    for value in (*symbols, *(numbers if are_codes else sorted(numbers, key=abs)[:_MOST_EQUALS])):
        yield f"{each.name}=={value}", each.patterns([value])
    if are_codes or not numbers:
        return
    # Values that training never saw must answer too, where there are few enough to list.
    lowest = min(0, 2 * numbers[0])
    listed = range(lowest, numbers[-1]) if numbers[-1] - lowest <= _WIDEST_RANGE else numbers
    for limit in _thresholds(numbers[:-1]):
        yield f"{each.name}<={limit}", each.patterns(n for n in listed if n <= limit)


def _thresholds(numbers: list[int]) -> list[int]:
    """All of the values nearest zero, where one more matters most, and a spread of the rest."""
    by_size, half = sorted(numbers, key=abs), _MOST_THRESHOLDS // 2
    rest = by_size[half:]
    return sorted(by_size[:half] + rest[:: -(-len(rest) // half) or 1])
