"""The user's own pronunciations."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from voicezoo.plugin import VoicezooError
from voicezoo_english import notation
from voicezoo_english.characters import clean, fold
from voicezoo_english.phones import Sounds, with_one_primary
from voicezoo_english.pronounce import inflected, listed, pronounce
from voicezoo_english.rules import Place, compiled
from voicezoo_english.tables import table

_HEAD = r"\w{1,40}|\S"
_LONGEST = 200
_VOWELS = table("ah=aa1, uh=ah1, eh=eh1, ih=ih1, oh=ow1, ee=iy1, oo=uw1, ay=ey1, aw=ao1, i=ih1")
_CONSONANTS = table("c=k, j=jh, h=hh")
_CONSONANT = r"[cstz]h|ng|[b-df-hj-npr-tvwyz]"


class Entry(NamedTuple):
    written: str
    said: Sounds | str
    """Its sounds, or other words to read in its place."""


class UserLexicon:
    def __init__(self, pronunciations: Mapping[str, str]) -> None:
        self._by_head: dict[str, list[Entry]] = {}
        for key, value in pronunciations.items():
            try:
                head, entry = _entry(key, value)
            except VoicezooError as error:
                raise VoicezooError(f"lexicon entry {str(key)[:40]!r}: {error}") from None
            self._by_head.setdefault(head, []).append(entry)

    def __bool__(self) -> bool:
        return bool(self._by_head)

    def find(self, place: Place) -> tuple[Entry, int] | None:
        """The longest entry that starts here, and where it ends. The exact case wins a tie."""
        head = place.match(_HEAD)
        assert head
        matches = []
        for entry in self._by_head.get(fold(head[0].strip("_")), ()):
            end = place.start + len(entry.written)
            written = place.text[place.start : end].replace("\n", " ")
            runs_on = written[-1].isalnum() and place.match(r"[^\W_]|'(?![sS]\b)\w", end)
            if fold(written) != fold(entry.written) or runs_on:
                continue
            # An entry for US or Polish leaves "us" and "polish" alone.
            if written.islower() and not entry.written.islower() and listed(written):
                continue
            matches.append((end, written == entry.written, entry.written.islower(), entry))
        if matches:
            end, *_, entry = max(matches, key=lambda match: match[:3])
            return entry, end
        word = fold(head[0])
        if not listed(word) and (said := inflected(word, self._sounds)):
            return Entry(head[0], said), head.end()
        return None

    def _sounds(self, word: str) -> Sounds | None:
        for written, said in self._by_head.get(word, ()):
            if fold(written) == word:
                if not isinstance(said, str):
                    return said
                return pronounce(said)[0] if said.isalpha() and said.isascii() else None
        return None


def _entry(key: object, value: object) -> tuple[str, Entry]:
    if not isinstance(key, str) or not isinstance(value, str):
        raise VoicezooError("a word and its pronunciation must both be text")
    if max(len(key), len(value) // 5) > _LONGEST:
        raise VoicezooError("it is too long")
    written = " ".join(clean(key).split())
    if not (head := compiled(_HEAD).match(written)):
        raise VoicezooError("the word is empty")
    return fold(head[0].strip("_")), Entry(written, _said(value.strip()))


@lru_cache(maxsize=4096)
def _said(text: str) -> Sounds | str:
    words = clean(text)
    bracketed = text[:1] + text[-1:] in ("//", "[]")
    phonetic = any(c.isalpha() and (c in "æðŋø" or not fold(c).isascii()) for c in words)
    if not text or bracketed or phonetic or notation.looks_like_arpabet(text):
        return notation.parse(text)
    if not any(map(str.isalnum, words)):
        raise VoicezooError("give ARPAbet, IPA or a respelling")
    parts = words.split("-")
    if len(parts) == 1 or not all(part.isalpha() and 1 < len(part) <= 40 for part in parts):
        return words
    # In shi-VAWN, the capitals mark the stress.
    stressed = next((part for part in parts if part.isupper()), parts[0])
    said: list[str] = []
    for part in parts:
        own = _syllable(fold(part))
        said += own if part is stressed else [sound[:2] + "0" * len(sound[2:]) for sound in own]
    return with_one_primary(tuple(sound.replace("ah0", "ax0") for sound in said))


def _syllable(letters: str) -> Sounds:
    """One part of a respelling, in which "uh" or "ee" stands for a sound and not for a word."""
    cluster = f"((?:{_CONSONANT}){{0,3}})"
    found = compiled(f"{cluster}({'|'.join(_VOWELS)})(?!gh){cluster}").fullmatch(letters)
    if not found or (found[2] == "i" and found[3]):
        return pronounce(letters)[0]
    onset, coda = (
        [_CONSONANTS.get(each, each) for each in compiled(_CONSONANT).findall(part)]
        for part in (found[1], found[3])
    )
    return (*onset, _VOWELS[found[2]], *coda)
