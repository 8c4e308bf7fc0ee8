"""The layouts that corpora come in. Each reader lists what its files say, and no more."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from voicezoo.errors import VoicezooError
from voicezoo.formats.pairs import read_fields
from voicezoo.formats.tables import MissingColumnsError, read_table
from voicezoo.formats.textfiles import printable, read_text

SPEAKER_NAMES = ("speaker_id", "speaker_name", "spk", "spk_id", "client_id", "reader", "talker")
_ALIASES = {
    "file_name": (
        *("file", "path", "audio", "wav", "audio_file", "audio_path", "audio_filepath"),
        *("wav_file", "wav_filename", "wav_path", "file_path", "recording", "clip"),
        *("id", "utterance_id", "utt_id", "file_id", "name"),
    ),
    "text": ("normalized_text", "transcript", "transcription", "sentence", "prompt"),
    "label_file": ("lab", "lab_file", "label_path"),
    "speaker": SPEAKER_NAMES,
}
_LIST_NAMES = ("txt.done.data", "metadata", "transcripts", "transcript", "prompts", "validated")
_TABLE_SUFFIXES = (".csv", ".tsv", ".jsonl")
_PROMPT = re.compile(r'\(\s*(\S+)\s+["“](.*)["”]\s*\)')


@dataclass(frozen=True)
class Entry:
    name: str
    """The audio file, as the list gives it: a path or an id."""
    text: str = ""
    speaker: str = ""
    label_file: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)


def list_files(root: Path, files: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The files named as a list of recordings, the best first, and others that might be one."""
    near = [file for file in files if file.parent in (root, root / "etc")]
    named = [
        file
        for name in _LIST_NAMES
        for suffix in ("", *_TABLE_SUFFIXES, ".txt", ".data")
        for file in near
        if file.name.lower() == name + suffix
    ]
    return named, [file for file in near if file.suffix.lower() in (*_TABLE_SUFFIXES, ".txt")]


def read_list(path: Path) -> tuple[str, list[Entry]]:
    """The layout and entries of a list of recordings, told from its content."""
    text = read_text(path)
    lines = [line.strip() for line in text.split("\n", 30)[:30] if line.strip()]
    if path.suffix == ".data" or any(map(_PROMPT.fullmatch, lines)):
        return "festvox", list(_festvox(text, path))
    if path.name.endswith(".trans.txt"):
        return "librispeech", list(librispeech(path))
    if lines and lines[0].startswith("{"):
        return "table", list(_json_lines(text, path))
    try:
        table = read_table(path, ["file_name"], _ALIASES)
    except MissingColumnsError:
        if sum("|" in line or "\t" in line for line in lines) * 2 < len(lines):
            raise
        return "ljspeech", list(_ljspeech(path))
    return "table", [_entry(row, f"{path}, line {row.line}") for row in table.rows]


def librispeech(path: Path) -> Iterator[Entry]:
    """A chapter's `SPEAKER-CHAPTER.trans.txt`, of `id TEXT` lines."""
    for line in read_text(path).split("\n"):
        if fields := line.split(maxsplit=1):
            speaker = fields[0].partition("-")[0] if "-" in fields[0] else ""
            yield Entry(fields[0], "".join(fields[1:]), speaker)


def _festvox(text: str, path: Path) -> Iterator[Entry]:
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if found := _PROMPT.fullmatch(line):
            yield Entry(found[1], re.sub(r'\\(["\\])', r"\1", found[2]))
        elif line and not line.startswith((";", "#")):
            raise VoicezooError(
                f"{path}, line {number}: expected ( id \"text\" ), not '{printable(line)}'"
            )


def _ljspeech(path: Path) -> Iterator[Entry]:
    rows = read_fields(path)
    # Piper lists are id|speaker|text and VITS lists may be too; there the middle field is a word.
    triples = [row for row in rows if len(row) == 3]
    named = len(triples) == len(rows) and all(" " not in row[1] for row in triples)
    has_speakers = named and sum(" " in row[2] for row in triples) * 2 > len(rows)
    for name, *rest in rows:
        yield Entry(name, rest[-1] if rest else "", rest[0] if has_speakers else "")


def _json_lines(text: str, path: Path) -> Iterator[Entry]:
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        try:
            row = {k.lower(): _cell(v) for k, v in json.loads(line).items()}
        except (ValueError, AttributeError, RecursionError):
            raise VoicezooError(f"{path}, line {number}: not a JSON object") from None
        for column, names in _ALIASES.items():
            if name := next((name for name in (column, *names) if name in row), None):
                row[column] = row.pop(name)
        yield _entry(row, f"{path}, line {number}")


def _cell(value: object) -> str:
    """JSON can escape characters that no text file or file name holds."""
    return "" if value is None else re.sub(r"[\0\ud800-\udfff]", "\ufffd", str(value)).strip()


def _entry(row: Mapping[str, str], where: str) -> Entry:
    if not row.get("file_name"):
        raise VoicezooError(f"{where}: no audio file is named")
    text, speaker, label_file = (row.get(name, "") for name in ("text", "speaker", "label_file"))
    return Entry(row["file_name"], text, speaker, label_file, dict(row))
