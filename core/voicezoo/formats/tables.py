"""Tables of transcripts, ratings and scores, as people and spreadsheets save them."""

import csv
import io
import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file
from voicezoo.formats.pairs import read_lexicon, read_pairs
from voicezoo.formats.textfiles import printable, read_text

__all__ = ["Row", "Table", "read_lexicon", "read_pairs", "read_table", "write_table"]

_DELIMITERS = "\t|;,"
_HEADER_WITHIN = 30
_MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?"})
_SIGNS = str.maketrans("−–—‐‑－＋．０１２３４５６７８９", "------+.0123456789")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}([.,'’ \xa0\u202f])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?"
)
_FORMULA = re.compile(r"'*[=+\-@]")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)

_Record = tuple[int, list[str]]


@dataclass(frozen=True, eq=False)
class Row(Mapping[str, str]):
    """The trimmed cells of one row, by column."""

    cells: Mapping[str, str]
    line: int
    source: str
    decimal_marks: str = field(default="", repr=False)
    """The marks that the table's numbers are known to use, which settles what `1,234` is."""

    def __getitem__(self, column: str) -> str:
        return self.cells[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def number(self, column: str) -> float | None:
        """The cell as a finite number, or None where it is empty or NA."""
        text = self[column].translate(_SIGNS)
        if text.lower() in _MISSING:
            return None
        where = f"{self.source}, line {self.line}: {printable(column)} '{printable(self[column])}'"
        if grouped := _GROUPED.fullmatch(text):
            mark = grouped[1]
            if not _NUMBER.fullmatch(text):
                text = text.replace(mark, "")
            elif mark not in (self.decimal_marks or "."):
                raise VoicezooError(
                    f"{where} could be a decimal or thousands; write it as the other numbers are, "
                    "with no thousands mark"
                )
        if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text.replace(",", "."))):
            raise VoicezooError(f"{where} is not a number")
        return value


@dataclass(frozen=True)
class Table:
    columns: tuple[str, ...]
    """Trimmed and in lower case, with each alias replaced by the name that it stands for."""
    rows: tuple[Row, ...]


class MissingColumnsError(VoicezooError):
    """No line of the file is a header with the required columns."""


def read_table(
    path: str | os.PathLike[str],
    required: Sequence[str] = (),
    aliases: Mapping[str, Sequence[str]] = {},
) -> Table:
    """Read a table with a header. `aliases` gives a column's other names, the best first."""
    text, name = _FENCE.sub("", read_text(path)), str(path)
    delimiter, header_line, columns = _find_header(text, name, required, aliases)
    if twice := [column for column, n in Counter(columns).items() if column and n > 1]:
        raise VoicezooError(f"{name}, line {header_line}: two columns are '{printable(twice[0])}'")
    body = _body(text, name, delimiter, header_line, len(columns))
    header, records = body[0][1], body[1:]
    marks = _decimal_marks(records) or ("," if delimiter == ";" else "")
    rows: list[Row] = []
    for line, cells in records:
        if any(cells[len(columns) :]):
            raise VoicezooError(
                f"{name}, line {line}: {len(cells)} cells under {len(columns)} columns; "
                f"put double quotes round any cell with {delimiter!r} in it"
            )
        # Joined files repeat the header, and some draw a rule under it.
        if cells != header and (rows or "".join(cells).strip("-=: ")):
            padded = zip(columns, cells + [""] * len(columns), strict=False)
            row = {column: _unguard(cell) for column, cell in padded if column}
            if re.fullmatch(r"[0-9]+[.,]0", row.get("speaker", "")):
                row["speaker"] = row["speaker"][:-2]  # pandas turns numbered speakers into floats
            rows.append(Row(row, line, name, marks))
    return Table(tuple(filter(None, columns)), tuple(rows))


def write_table(
    path: str | os.PathLike[str],
    columns: Sequence[str],
    rows: Iterable[Mapping[str, object] | Sequence[object]],
) -> None:
    """Write CSV, or TSV for a `.tsv` name. Cells are trimmed, and None is an empty one.

    Text that a spreadsheet would run as a formula gets an apostrophe, which `read_table` removes.
    """
    text = io.StringIO()
    delimiter = "\t" if Path(path).suffix.lower() == ".tsv" else ","
    for row in (columns, *rows):
        values = [row.get(column) for column in columns] if isinstance(row, Mapping) else row
        cells: Iterable[str] = map(_guard, values)
        if delimiter == "\t":  # a cell with tabs and line breaks would be taken for rows
            cells = (cell.replace("\t", " ") if "\n" in cell else cell for cell in cells)
        text.write(delimiter.join(cells) + "\n")
    content = text.getvalue()
    with atomic_file(path) as temporary:
        # Excel takes a file for UTF-8 only if it has the mark.
        temporary.write_bytes(content.encode("ascii" if content.isascii() else "utf-8-sig"))


def _guard(value: object) -> str:
    cell = (
        "" if value is None else re.sub(r"[\0-\x08\x0e-\x1f\ud800-\udfff]", "", str(value)).strip()
    )
    if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        cell = "'" + cell
    # Every delimiter is quoted, since a spreadsheet splits at the one that its locale uses.
    return '"' + cell.replace('"', '""') + '"' if re.search(r'[\t|;,"\r\n]', cell) else cell


def _unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _records(text: str, delimiter: str, first: int = 1, quoted: bool = True) -> Iterator[_Record]:
    """The rows that are not empty, from line `first` on. A `csv.Error` carries its row's line."""
    reader = csv.reader(
        islice(io.StringIO(text), first - 1, None),
        delimiter=delimiter,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
        skipinitialspace=True,
        strict=True,
    )
    line = first
    try:
        for cells in reader:
            if any(trimmed := [cell.strip() for cell in cells]):
                yield line, trimmed
            line = first + reader.line_num
    except csv.Error:
        raise csv.Error(line) from None


def _body(text: str, name: str, delimiter: str, first: int, width: int) -> list[_Record]:
    """The header and the rows. Quotes may be plain text where tabs or bars part the cells."""
    # The strict reader refuses padding after a closing quote.
    unpadded = re.sub(rf'" +(?=$|{re.escape(delimiter)})', '"', text, flags=re.MULTILINE)
    for attempt in dict.fromkeys((text, unpadded)):
        try:
            records = list(_records(attempt, delimiter, first))
            for line, cells in records:
                if delimiter in "\t|" and any(_swallows_rows(c, delimiter, width) for c in cells):
                    raise csv.Error(line)
            return records
        except csv.Error as error:
            line = error.args[0]
    if delimiter in "\t|":
        try:
            return list(_records(text, delimiter, first, quoted=False))
        except csv.Error as error:
            raise VoicezooError(f"{name}, line {error.args[0]}: a cell is too long") from None
    raise VoicezooError(
        f"{name}, line {line}: a double quote is not closed at the end of its cell; "
        'inside a quoted cell, write one as ""'
    )


def _swallows_rows(cell: str, delimiter: str, width: int) -> bool:
    return "\n" in cell and cell.count(delimiter) >= cell.count("\n") * max(1, width - 1)


def _find_header(
    text: str, name: str, required: Sequence[str], aliases: Mapping[str, Sequence[str]]
) -> tuple[str, int, list[str]]:
    """The delimiter, line and columns of the likeliest header: a title above it is narrower."""
    numbered = ((n, line) for n, line in enumerate(io.StringIO(text), 1) if line.strip(" ,;\t|\n"))
    lines = list(islice(numbered, _HEADER_WITHIN))
    if not lines:
        raise VoicezooError(f"{name} is empty")
    candidates = []
    for delimiter in _DELIMITERS:
        rows = [(n, _split(line, delimiter)) for n, line in lines if not re.match(r'"?sep=.', line)]
        for i, (number, cells) in enumerate(rows):
            columns = _columns(cells, required, aliases)
            named = sum(map(bool, columns))
            below = [row for _, row in rows[i + 1 :]]
            covered = sum(
                len(row) > 1
                and not any(c for j, c in enumerate(row[1:], 1) if not any(cells[j : j + 1]))
                for row in below
            )
            fits = named > 1 and covered >= len(below) * 0.6 and not _is_data(cells)
            found = sum(column in columns for column in required)
            rank = (found, fits, -number if fits or not found else 0, named, -number)
            candidates.append((rank, delimiter, number, columns))
    if not candidates:
        raise VoicezooError(f"{name} is empty")
    _, delimiter, number, columns = max(candidates, key=lambda candidate: candidate[0])
    if missing := [column for column in required if column not in columns]:
        raise MissingColumnsError(
            f"{name} has no '{missing[0]}' column; "
            f"line {number} has: {printable(', '.join(filter(None, columns)), 120)}"
        )
    return delimiter if len(columns) > 1 else ",", number, columns


def _split(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_data(cells: list[str]) -> bool:
    return any(_NUMBER.fullmatch(cell) and not cell.isdigit() for cell in cells)


def _columns(
    cells: list[str], required: Sequence[str], aliases: Mapping[str, Sequence[str]]
) -> list[str]:
    columns = [" ".join(_unguard(cell).lower().split()) for cell in cells]
    keys = [_key(column) for column in columns]
    wanted = dict.fromkeys((*required, *aliases))
    for name in wanted:
        for key in map(_key, (name, *aliases.get(name, ()))):
            if name not in columns and key in keys and columns[keys.index(key)] not in wanted:
                columns[keys.index(key)] = name
    return columns


def _key(column: str) -> str:
    """`File Name`, `file_name` and `filename` are one column."""
    return re.sub(r"[\W_]", "", column.lower())


def _decimal_marks(records: list[_Record]) -> str:
    cells = {cell.translate(_SIGNS) for _, row in records for cell in row if len(cell) < 30}
    clear = "".join(c for c in cells if _NUMBER.fullmatch(c) and not _GROUPED.fullmatch(c))
    return "".join(mark for mark in ".," if mark in clear)
