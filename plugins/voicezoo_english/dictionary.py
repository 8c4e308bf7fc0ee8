"""The pronouncing dictionary that gruut-lang-en ships, which derives from CMUdict."""

import sqlite3
import threading
from bisect import bisect_left
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from voicezoo.plugin import VoicezooError
from voicezoo_english.phones import Sounds, from_lexicon_ipa

_STEP = 256
_MARGIN = 16
_LOCK = threading.Lock()


class Entry(NamedTuple):
    sounds: Sounds
    role: str
    """A Penn Treebank tag, for a homograph."""


def gruut_file(name: str) -> Path:
    # Importing the package would import importlib.resources, which is slow.
    spec = find_spec("gruut_lang_en")
    if not spec or not spec.origin or not (path := Path(spec.origin).parent / name).is_file():
        raise VoicezooError("the English dictionary is missing: pip install gruut-lang-en")
    return path


@cache
def _open() -> tuple[sqlite3.Connection, range]:
    """The database, and the number of every `_STEP`th row."""
    address = gruut_file("lexicon.db").as_uri() + "?immutable=1"
    database = sqlite3.connect(address, uri=True, check_same_thread=False)
    (last,) = database.execute("SELECT max(id) FROM word_phonemes").fetchone()
    return database, range(_STEP, last, _STEP)


@cache
def _word_in(row: int) -> str:
    return _open()[0].execute("SELECT word FROM word_phonemes WHERE id = ?", (row,)).fetchone()[0]


@lru_cache(maxsize=8192)
def entries(word: str) -> tuple[Entry, ...]:
    """A lower-case word's pronunciations, in the dictionary's order.

    The table has no index, and to build one takes longer than to speak a page. Its rows are in
    alphabetical order but for a few near misses, so bisection says where to look.
    """
    with _LOCK:
        database, sample = _open()
        start = bisect_left(sample, word, key=_word_in) * _STEP
        rows = database.execute(
            "SELECT phonemes, role FROM word_phonemes WHERE id BETWEEN ? AND ? AND word = ?",
            (start - _MARGIN, start + _STEP + _MARGIN, word),
        ).fetchall()
    return tuple(
        Entry(tuple(map(from_lexicon_ipa, ipa.split())), role.removeprefix("gruut:"))
        for ipa, role in rows
    )
