"""Label files: HTS and HTK (full contexts or plain phones, timed or not), xlabel and Audacity."""

import io
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from voicezoo.errors import VoicezooError
from voicezoo.formats.textfiles import printable, read_lines
from voicezoo.hsmm.labels import ENGLISH, JAPANESE, PAUSES, dialect_of, family
from voicezoo.hsmm.phonelabels import phone_contexts, phone_name

__all__ = [
    "LabelFile",
    "looks_like_labels",
    "parse_labels",
    "phone_contexts",
    "phone_name",
    "read_labels",
]

MOST_LABELS = 100_000
_MOST_STATES = 10
_LONGEST_LINE, _LONGEST_PHONE = 2000, 16
_LONGEST_LABEL_SECONDS, _LONGEST_FILE_SECONDS = 120, 6 * 3600
_HTK_UNITS = 1e7
_ROUNDING_SECONDS = 1e-3

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_XLABEL_KEYS = ("separator", "nfields", "signal", "type", "color", "font", "comment")
_STATE = re.compile(r"\[([0-9]{1,2})\]$")
_CONTEXT = re.compile(r"[^-]*+-[^+]++\+.")  # possessive, so that junk fails at once
_SECTION = re.compile(r"/[A-Z]:")
_LAST_SECTION = {
    ENGLISH: re.compile(r"/J:\w+\+\w+-\w+(?:/.*)?$"),
    JAPANESE: re.compile(r"/K:\w+\+\w+-\w+(?:/.*)?$"),
}
_OTHER_PAUSES = frozenset({"SIL", "PAU", "SP", "H#", "<sil>", "<SIL>", "<p:>", "silB", "silE"})


@dataclass(frozen=True)
class LabelFile:
    labels: tuple[str, ...]
    """One full-context label for each phone."""
    times: tuple[tuple[float, float], ...] | None
    """The start and end of each in seconds, if the file gives them."""
    dialect: str


class _Entry(NamedTuple):
    line: int
    label: str
    times: tuple[float, float] | None


class _BadLine(Exception):
    """Its arguments are the line's number and what is wrong with it."""


def read_labels(path: str | os.PathLike[str]) -> LabelFile:
    return _parse(read_lines(path), str(path))


def parse_labels(text: str, name: str) -> LabelFile:
    return _parse(io.StringIO(text, newline=None), name)


def looks_like_labels(text: str) -> bool:
    """Whether a `.lab` file holds phone labels, sound or not, rather than a transcript."""
    rows = [fields for line in text.split("\n", 50)[:50] if (fields := line.split())]
    if not rows:
        return False
    if _SECTION.search(rows[0][-1]) or ["#"] in rows:
        return True
    if len(rows) == 1:
        return bool(re.fullmatch(r"0 [0-9]{5,} \S+", " ".join(rows[0])))
    if len(rows[0]) >= 3 and all(map(_NUMBER.fullmatch, rows[0][:2])):
        return True
    words = [row[0] for row in rows]
    return all(len(row) == 1 for row in rows) and (
        not (PAUSES | _OTHER_PAUSES).isdisjoint(words)
        or any(map(_CONTEXT.match, words))
        or sum(len(word.rstrip("012")) for word in words) <= 2 * len(words)
    )


def _parse(lines: Iterable[str], name: str) -> LabelFile:
    try:
        entries, ends_cleanly = _entries(lines)
        if not entries:
            raise VoicezooError(f"{name} holds no labels")
        entries = _merge_states(entries)
        if len(entries) > MOST_LABELS:
            raise _BadLine(entries[MOST_LABELS].line, f"over {MOST_LABELS:,} labels; split it")
        labels = _full_contexts(entries, ends_cleanly)
        return LabelFile(labels, _seconds(entries), dialect_of(labels[0]))
    except _BadLine as error:
        raise VoicezooError(f"{name}, line {error.args[0]}: {error.args[1]}") from None


def _entries(lines: Iterable[str]) -> tuple[list[_Entry], bool]:
    """Each line's label and raw times, and whether the last line has its end."""
    entries: list[_Entry] = []
    xlabel, line = False, ""
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_LINE:
            raise _BadLine(number, f"over {_LONGEST_LINE:,} characters, too long for a label")
        if number > MOST_LABELS * _MOST_STATES or (len(entries) > MOST_LABELS and "[" not in line):
            raise _BadLine(number, f"over {MOST_LABELS:,} labels; split it")
        fields = line.split()
        if not entries and fields and (fields == ["#"] or fields[0] in _XLABEL_KEYS):
            xlabel = True
        elif fields and not (fields[0].startswith("#") and len(fields) > 1):
            entry = _entry(number, fields)
            if xlabel and entry.times:  # an end time and a colour
                start = entries[-1].times[1] if entries and entries[-1].times else 0.0
                entry = entry._replace(times=(start, entry.times[0]))
            if entries and (entry.times is None) != (entries[0].times is None):
                has = "has times" if entry.times else "lacks its times or its label"
                raise _BadLine(number, f"it {has}, unlike the lines before; is it cut short?")
            entries.append(entry)
    return entries, line.endswith("\n")


def _entry(number: int, fields: list[str]) -> _Entry:
    if len(fields) == 1 and fields[0].isprintable():
        return _Entry(number, fields[0], None)
    if len(fields) >= 3 and all(map(_NUMBER.fullmatch, fields[:2])) and fields[2].isprintable():
        if len(fields) > 3 and _SECTION.search(fields[-1]) and not _STATE.search(fields[2]):
            raise _BadLine(number, "a label has a space in it, or two lines have run together")
        start, end = (float(field.replace(",", ".")) for field in fields[:2])
        return _Entry(number, fields[2], (start, end))  # HTK may add a score and a word
    found = printable(" ".join(fields), 40)
    raise _BadLine(number, f"expected 'LABEL' or 'START END LABEL', not '{found}'")


def _merge_states(entries: list[_Entry]) -> list[_Entry]:
    """Join each phone's `[2]`, `[3]`… lines into one."""
    if not any(entry.label.endswith("]") and _STATE.search(entry.label) for entry in entries):
        return entries
    merged: list[_Entry] = []
    state = last_state = 0
    for entry in entries:
        found = _STATE.search(entry.label)
        if not found:
            raise _BadLine(entry.line, "it has no state number, unlike others; is it cut short?")
        label, before, state = entry.label[: found.start()], state, int(found[1])
        if merged and state == before + 1 and label == merged[-1].label:
            if entry.times and (so_far := merged[-1].times):
                merged[-1] = merged[-1]._replace(times=(so_far[0], entry.times[1]))
        elif state == 2 and last_state in (0, before):
            last_state = before
            merged.append(entry._replace(label=label))
        else:
            raise _BadLine(entry.line, f"state [{state}] is out of order")
    if last_state not in (0, state):
        raise _BadLine(entries[-1].line, f"the file is cut short, at state [{state}]")
    return merged


def _full_contexts(entries: list[_Entry], ends_cleanly: bool) -> tuple[str, ...]:
    labels = tuple(entry.label for entry in entries)
    if not any(map(_CONTEXT.match, labels)):
        for line, label, _ in entries:
            if not 0 < len(label) <= _LONGEST_PHONE or "^" in label[1:-1]:
                raise _BadLine(line, f"'{printable(label, 40)}' is not a phone or a whole label")
        return phone_contexts(["pau" if label in _OTHER_PAUSES else label for label in labels])
    sections, dialect = _SECTION.findall(labels[0]), family(dialect_of(labels[0]))
    ending = _LAST_SECTION.get(dialect)
    for line, label, _ in entries:
        if _SECTION.findall(label) != sections:
            problem = f"its fields differ from line {entries[0].line}'s; is it cut short?"
            raise _BadLine(line, problem)
        # HTK triphones, which have no sections, leave pauses bare.
        whole = _CONTEXT.match(label) or (not sections and label in PAUSES)
        if not whole or (ending and not ending.search(label)):
            raise _BadLine(line, "it is not a whole full-context label; is it cut short?")
    if ending and not ends_cleanly and len(labels) > 1:
        # The last section describes the utterance, so it is the same on the line before.
        before, last = (label.rpartition(":")[2] for label in labels[-2:])
        if before != last and before.startswith(last):
            raise _BadLine(entries[-1].line, "the file is cut short")
    return labels


def _seconds(entries: list[_Entry]) -> tuple[tuple[float, float], ...] | None:
    raw = [(entry.line, *entry.times) for entry in entries if entry.times]
    if not any(start or end for _, start, end in raw):
        return None
    ends = sorted(end for _, _, end in raw)
    in_seconds = ends[len(ends) // 2] < _LONGEST_FILE_SECONDS and (
        ends[-1] < _LONGEST_LABEL_SECONDS or not all(end.is_integer() for end in ends)
    )
    unit = 1.0 if in_seconds else _HTK_UNITS
    times, offset, reached = [], 0.0, 0.0
    for line, start, end in raw:
        if start == 0:
            offset = reached  # files that were joined each start again from zero
        start, end = offset + start / unit, offset + end / unit
        if start < reached - _ROUNDING_SECONDS or end < start:
            raise _BadLine(line, "its times are out of order")
        if end - reached > _LONGEST_LABEL_SECONDS or end > _LONGEST_FILE_SECONDS:
            raise _BadLine(line, f"it ends at {end:.6g} s, which is absurdly late")
        times.append((max(start, reached), max(end, reached)))
        reached = times[-1][1]
    if reached < 0.002 * len(times):
        raise _BadLine(raw[-1][0], "the times are absurdly short; use 100 ns units, or seconds")
    return tuple(times)
