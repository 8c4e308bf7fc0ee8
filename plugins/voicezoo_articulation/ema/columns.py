"""Plain columns and CSV, with or without a header and a column of times."""

import csv
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import Floats, VoicezooError, printable
from voicezoo_articulation.ema.channels import Channels

Line = tuple[int, list[str]]

_MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "."})
_SPELLING = str.maketrans({",": ".", "−": "-", "–": "-", "'": None})
_TIME = re.compile(
    r"(?:t|times?|timestamp|sec|secs|seconds|(?=ms))[\W_]*(s|sec|seconds|ms|msec)?\W*"
)
_NUMERIC = re.compile(r"\W*\d")
_COMMENT = re.compile(r"%|#(?!N/A|[A-Z/0]+[!?])")  # but not a spreadsheet's #DIV/0!
_MOCHA = tuple(
    f"{sensor}_{axis}"
    for bank in (("ui", "li", "ul", "ll", "tt"), ("tb", "td", "v", "spare", "bn"))
    for axis in "xy"
    for sensor in bank
)


def read(text: str, name: str) -> Channels:
    rows = _rows(text, name)
    first = next((n for n, (_, cells) in enumerate(rows) if _is_data(cells)), None)
    if first is None:
        raise VoicezooError(f"{name} is not an EMA file: it has no rows of numbers")
    above = [cells for _, cells in rows[:first] if len(cells) > 1]
    body = [row for row in rows[first:] if row[1] not in above and not _COMMENT.match(row[1][0])]
    width = Counter(len(cells) for _, cells in body).most_common(1)[0][0]
    header = _header(above, width)
    if not header:
        return _unnamed(numbers(body, width, name))
    for column in range(width):
        if all(len(row) > column and not _NUMERIC.match(row[column]) for _, row in body):
            for _, row in body:
                row[column] = ""  # a column of notes or phone labels
    table = numbers(body, width, name)
    kept = [n for n, column in enumerate(header) if column]  # a row index has no name
    for n in kept:
        if unit := _TIME.fullmatch(header[n].lower()):
            kept.remove(n)
            times = _seconds(table[:, n], unit[1])
            return Channels(tuple(header[n] for n in kept), table[:, kept], times)
    return Channels(tuple(header[n] for n in kept), table[:, kept], None)


def numbers(rows: Sequence[Line], width: int, name: str) -> Floats:
    """Rows × width, with NaN for an empty or NA cell."""
    table = np.empty((len(rows), width))
    for values, (line, cells) in zip(table, rows, strict=True):
        if len(cells) < width or any(cells[width:]):
            raise VoicezooError(f"{name}, line {line}: {len(cells)} values where {width} belong")
        try:
            values[:] = cells[:width]
        except ValueError:
            found = [_number(cell) for cell in cells[:width]]
            if None in found:
                cell = printable(cells[found.index(None)])
                raise VoicezooError(f"{name}, line {line}: '{cell}' is not a number") from None
            values[:] = found
    return table


def _number(cell: str) -> float | None:
    try:
        return np.nan if cell.lower() in _MISSING else float(cell.translate(_SPELLING))
    except ValueError:
        return None


def _is_data(cells: list[str]) -> bool:
    """Most cells are numbers, so that a slip in the first row does not make it a header."""
    found = [_number(cell) for cell in cells if cell]
    return len(found) > 1 and 2 * found.count(None) < len(found) and not _COMMENT.match(cells[0])


def _rows(text: str, name: str) -> list[Line]:
    """The cells of each line that has any, parted in the way that gives most numbers."""
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;|"-=:`')]

    def split(line: str, mark: str) -> list[str]:
        if not mark:
            return [cell.strip('"') for cell in line.split()]
        return [cell.strip() for cell in next(csv.reader([line], delimiter=mark))]

    def fit(mark: str) -> float:
        cells = [cell for _, line in lines[-5:] for cell in split(line, mark)]
        return sum(_number(cell) is not None for cell in cells) / max(len(cells), 1)

    try:
        mark = max(("\t", ";", "|", "", ","), key=fit)
        return [(n, split(line, mark)) for n, line in lines]
    except csv.Error as error:
        raise VoicezooError(f"{name} is not an EMA file: a cell is too long") from error


def _header(above: Sequence[list[str]], width: int) -> list[str]:
    """The widest line over the numbers that has a different name for most columns."""
    for cells in sorted(above, key=lambda cells: -len(set(cells))):
        names = [cell.lstrip("#% ") for cell in cells[cells[0] in ("#", "%") :]]
        names = names if any(names[width:]) else names[:width]
        if width - 1 <= len(names) <= width and 2 * len(set(names) - {""}) > width:
            return [""] * (width - len(names)) + names  # R leaves its row names unnamed
    return []


def _seconds(times: Floats, unit: str | None) -> Floats:
    """With no unit, steps of a half or more are ms: nothing samples as slowly as 2 Hz."""
    slow = len(times) > 1 and np.median(np.diff(times)) >= 0.5
    return times / 1000 if (unit or "").startswith("m") or (not unit and slow) else times


def _unnamed(table: Floats) -> Channels:
    """A first column that rises in small, even steps is the time."""
    names, steps = tuple(str(n + 1) for n in range(table.shape[1])), np.diff(table[:, 0])
    step = np.median(steps) if len(steps) else 0
    if not (0 < step < 0.1 and np.mean(np.abs(steps - step) < 0.3 * step) > 0.9):
        return Channels(names, table, None)
    values, names = table[:, 1:], names[1:]
    if np.isin(values[:, 0], (0, 1)).all():  # an EST Track that has lost its header
        values, names = np.where(values[:, :1] == 1, values[:, 1:], np.nan), names[1:]
        if len(names) == len(_MOCHA):
            # MOCHA-TIMIT's origin is its upper incisor.
            size = np.abs(np.nan_to_num(values).mean(axis=0))
            names = _MOCHA if max(size[0], size[5]) < 0.01 * size.max() else names
    return Channels(names, values, table[:, 0])
