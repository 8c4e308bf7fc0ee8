"""Finding the user's lexicon entries and the punctuation in a stretch of text."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

_UNSPACED = r"\u0e00-\u0eff\u1000-\u109f\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff"
"""Scripts whose words have no spaces between them."""
_JOINED = re.compile(rf"[^\W_{_UNSPACED}]{{2}}")
_QUOTES = r"\"“”„‟«»‹›「」『』《》〈〉*_`"
_MARKS = re.compile(
    rf"(\n|\.{{2,}}|\.(?=[{_QUOTES}'’)\]]*(?:[\s,;:{_UNSPACED}]|$))|(?<!\d)[,:：]|[,:：](?!\d)"
    r"|[;!?…。！？，；、।॥؟،؛۔։።፣။។—()（）\[\]【】]|(?<!\S)[-–]+(?!\S)|(?<=\D)–)"
)
_GREEK_QUESTION = re.compile(r"(?<=[\u0386-\u03ce]);")
_NOT_SPOKEN = re.compile(rf"[{_QUOTES}¿¡]|(?<!\S)‚|(?<!\w)‘")
_INVISIBLE = re.compile(r"[\xad\u200e\u200f\u202a-\u202e\u2060\ufe00-\ufe0f\ufeff🏻-🏿]")
_CONTROL = re.compile(r"[\0-\t\v-\x1f\x7f-\x9f\u200b\ud800-\udfff]")


def cleaned(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _CONTROL.sub(" ", text)))


def runs(text: str) -> Iterator[tuple[str, str]]:
    """Each stretch without punctuation, and the mark or line end after it, if there is one."""
    parts = [*_MARKS.split(_GREEK_QUESTION.sub("?", text)), ""]
    for words, mark in zip(parts[::2], parts[1::2], strict=True):
        mark = "…" if mark[:2] == ".." else "," if mark and mark in "()（）[]【】" else mark
        yield _NOT_SPOKEN.sub(" ", words).replace("’", "'"), "—" if mark[:1] in ("-", "–") else mark


class Entries:
    """The written forms in a lexicon. The longest match counts, and then the exact case."""

    def __init__(self, lexicon: tuple[tuple[str, str], ...]) -> None:
        self.exact = {" ".join(cleaned(written).split()): said for written, said in lexicon}
        self.folded = {written.lower(): said for written, said in reversed(self.exact.items())}
        self.lengths = sorted(set(map(len, self.exact)) - {0}, reverse=True)

    def split(self, text: str) -> Iterator[tuple[str, str | None]]:
        """The text in pieces, each with the lexicon's pronunciation or with None."""
        start = at = 0
        while self.lengths and at < len(text):
            if found := _is_edge(text, at) and self._at(text, at):
                yield text[start:at], None
                yield found
                start = at = at + len(found[0])
            else:
                at += 1
        yield text[start:], None

    def _at(self, text: str, at: int) -> tuple[str, str] | None:
        for written in (text[at : at + length] for length in self.lengths):
            said = self.exact.get(written, self.folded.get(written.lower()))
            if said is not None and _is_edge(text, at + len(written)):
                return written, said
        return None


entries = lru_cache(maxsize=4)(Entries)


def _is_edge(text: str, at: int) -> bool:
    return at == 0 or not _JOINED.match(text, at - 1)
