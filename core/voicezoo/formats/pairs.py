"""Lists with no header: `id|text` lines, and lexicons."""

import csv
import os
import re
from collections.abc import Iterator

from voicezoo.errors import VoicezooError, warn
from voicezoo.formats.textfiles import printable, read_text

_HEADER = re.compile(
    r"(id|name|key|file(.?name)?|audio|wav)\|(text|sentence|transcript(ion)?)", re.I
)
_LEXICON_HEADER = re.compile(
    r"(word|spelling)s?\|(pronunciation|phone|phoneme|arpabet|ipa)s?", re.I
)


def read_pairs(path: str | os.PathLike[str]) -> dict[str, str]:
    """The text of each `id|text` line, by id.

    As in LJSpeech, a third field is the normalised text, which wins, and quotes are literal.
    """
    return {fields[0]: fields[-1] if len(fields) > 1 else "" for fields in read_fields(path)}


def read_fields(path: str | os.PathLike[str]) -> list[list[str]]:
    """The fields of each `id|text` line, less any empty ones at its end."""
    lines = list(_lines(path))
    barred = sum("|" in line for _, line in lines)
    delimiter = "\t" if sum("\t" in line for _, line in lines) > barred else "|"
    rows: list[list[str]] = []
    seen: dict[str, int] = {}
    for number, line in lines:
        where = f"{path}, line {number}"
        if delimiter not in line:
            if number == lines[0][0] and any(delimiter in other for _, other in lines):
                warn(f"{where} has no '|', so it was taken for a title: '{printable(line)}'")
                continue
            raise VoicezooError(f"{where}: expected id|text, not '{printable(line)}'")
        fields = [field.strip() for field in line.rstrip(delimiter + " \t").split(delimiter)]
        fields = _unquoted(fields)
        if not rows and _HEADER.fullmatch("|".join(fields[:2])):
            continue
        if not any(fields):
            continue
        if not fields[0]:
            raise VoicezooError(f"{where}: there is no id before the '|'")
        if len(fields) > 3:
            raise VoicezooError(f"{where}: {len(fields)} fields; expected id|text")
        if (first := seen.setdefault(fields[0], number)) != number:
            raise VoicezooError(f"{where}: the id '{printable(fields[0])}' is also on line {first}")
        rows.append(fields)
    if not rows:
        raise VoicezooError(f"{path} has no id|text lines")
    return rows


def read_lexicon(path: str | os.PathLike[str]) -> dict[str, str]:
    """Pronunciations by written word. Of several for one word, the first is kept."""
    lexicon: dict[str, str] = {}
    for number, line in _lines(path):
        line = re.sub(r"\s#.*", "", line).strip()
        if line.startswith((";;;", "#")) or not line.strip(",;|"):
            continue
        delimiter = next((mark for mark in "\t|=;," if mark in line), None)
        if delimiter:
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True))
        else:
            cells = line.split(maxsplit=1)
        cells = [" ".join(cell.split()) for cell in cells if cell.strip()]
        if len(cells) < 2:
            raise VoicezooError(
                f"{path}, line {number}: expected a word and its pronunciation, "
                f"not '{printable(line)}'"
            )
        if " " in cells[1]:
            del cells[2:]  # remarks; otherwise each phone may have a cell of its own
        if lexicon or not _LEXICON_HEADER.fullmatch("|".join(cells[:2])):
            # CMUdict numbers a word's other pronunciations: `read(2)`.
            lexicon.setdefault(re.sub(r"(?<=.)\(\d\)$", "", cells[0]), " ".join(cells[1:]))
    return lexicon


def _unquoted(fields: list[str]) -> list[str]:
    """Undo a spreadsheet's quoting, which shows in a quoted id or in doubled quotes."""
    return [
        field[1:-1].replace('""', '"')
        if re.fullmatch(r'"(?:[^"]|"")*+"', field) and (fields[0].startswith('"') or '""' in field)
        else field
        for field in fields
    ]


def _lines(path: str | os.PathLike[str]) -> Iterator[tuple[int, str]]:
    """Numbered lines, without the empty ones and the comments."""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if line.strip() and not re.match(r"\s*(#[^|\s]*(\s|$)|```\w*$)", line):
            yield number, line
