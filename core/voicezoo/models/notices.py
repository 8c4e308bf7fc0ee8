"""What licences ask of those who pass a model on: their notices, and their limits."""

import re
from collections.abc import Iterable
from pathlib import Path

from voicezoo.errors import VoicezooError, warn
from voicezoo.formats.textfiles import read_text

_MOST_BYTES = 2**18
_FILE_NAME = r"(?i)(copying|copyright|licen[cs]e|notice)(\.txt|\.md)?"
_HEADING = "These notices come with the data that this model was made from."
_LIMITS = {
    r"\bnc\b|non-?commercial": "is for non-commercial use only",
    r"\bnd\b|no-?deriv": "forbids sharing what is derived from it",
    r"\bnot stated\b": "grants nothing, so ask its authors before you share it or build on it",
}


def read_notices(path: Path) -> tuple[str, ...]:
    """A file's text; or, for a folder, that of its COPYING, LICENSE and the like.

    Nobody asked for a folder's files by name, so one that cannot be read draws only a warning.
    """
    if not path.is_dir():
        return distinct([_text(path)])
    texts = []
    for file in sorted(path.iterdir()):
        if re.fullmatch(_FILE_NAME, file.name) and file.is_file():
            try:
                texts.append(_text(file))
            except VoicezooError as error:
                warn(f"{error}; that notice is left out")
    return distinct(texts)


def _text(file: Path) -> str:
    if file.is_file() and file.stat().st_size > _MOST_BYTES:
        raise VoicezooError(f"{file} is over {_MOST_BYTES >> 10} kB, too long for a notice")
    return "\n".join(read_text(file).splitlines())


def distinct(notices: Iterable[str]) -> tuple[str, ...]:
    """Each notice once, however it is spaced."""
    first: dict[str, str] = {}
    for notice in filter(str.strip, notices):
        first.setdefault(" ".join(notice.split()), notice.strip("\n").rstrip())
    return tuple(first.values())


def licence_file(notices: Iterable[str]) -> bytes:
    return (f"\n\n{'-' * 72}\n\n".join((_HEADING, *notices)) + "\n").encode(errors="replace")


def is_generated(path: Path) -> bool:
    """Whether `licence_file` wrote it, rather than a person."""
    return path.is_file() and path.read_bytes().startswith(_HEADING.encode())


def limits_of(licence: str) -> list[str]:
    """The ways in which a licence is not free, each to follow "its licence"."""
    return [limit for sign, limit in _LIMITS.items() if re.search(sign, licence, re.IGNORECASE)]
