"""The files under a corpus's folder, found by the inexact names that lists give them."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path

from voicezoo.errors import VoicezooError

_MOST_FILES = 5_000_000


def walk(root: Path) -> Iterator[Path]:
    """Every file that is not hidden, in a stable order. Links are followed, but not in circles."""
    seen, count = set(), 0
    for folder, folders, names in os.walk(root, followlinks=True):
        if (real := os.path.realpath(folder)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        if (count := count + len(names)) > _MOST_FILES:
            raise VoicezooError(f"{root} holds over {_MOST_FILES:,} files; is it the right folder?")
        yield from (Path(folder, name) for name in sorted(names) if not name.startswith("."))


def folded(name: str) -> str:
    """The form in which Windows and macOS compare names."""
    return unicodedata.normalize("NFC", name).casefold()


class FileIndex:
    """Files of one kind. A list may give a wrong folder, case, slash or suffix, or none."""

    def __init__(self, files: Iterable[Path], suffixes: Collection[str], homes: Sequence[str]):
        """`homes` are the folders that such files usually live in, the likeliest first."""
        self.files = [file for file in files if file.suffix.lower() in suffixes]
        self._suffixes, self._homes = suffixes, homes
        self._by_stem: dict[str, list[Path]] = defaultdict(list)
        for file in self.files:
            self._by_stem[folded(file.stem)].append(file)

    def stem(self, name: str) -> str:
        last = re.split(r"[\\/]", name)[-1]
        stem, dot, suffix = last.rpartition(".")
        return stem if dot and f".{suffix.lower()}" in self._suffixes else last

    def is_shared(self, stem: str) -> bool:
        """Whether several folders have a file of this name."""
        return len({file.parent for file in self._by_stem.get(folded(stem), [])}) > 1

    def matches(self, name: str, speaker: str = "") -> list[Path]:
        """The files that fit `name` best: several if it is ambiguous."""
        *folders, last = re.split(r"[\\/]+", folded(name))
        stem = self.stem(name)

        def fit(file: Path) -> tuple[int, ...]:
            own = [folded(part) for part in file.parts[:-1]]
            pairs = zip(reversed(own), reversed(folders), strict=False)
            shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
            return (
                shared,
                folded(speaker) in own,
                folded(file.name) == last,
                file.stem == stem,
                *(home in own[-2:] for home in self._homes),
            )

        files = self._by_stem.get(folded(stem), [])
        if len(files) < 2:
            return files
        fits = [fit(file) for file in files]
        best = max(fits)
        return [file for file, each in zip(files, fits, strict=True) if each == best]
