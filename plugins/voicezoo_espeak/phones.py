"""From eSpeak NG's output to each written word's phones."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

from voicezoo_espeak.library import SEPARATOR

GAP = " "
"""Among phones and marks, the end of a spoken word."""

_SWITCH = re.compile(r"\([a-z][\w-]*\)")
# Some phonemes have no IPA in eSpeak NG's tables, and come out under their names there.
_NAMES = {'u"': "ʉ", "g": "ɡ", ":": "ː", "Φ": "ɸ", "ε": "ɛ", "ʦ": "ts", "ʧ": "tʃ", "ʤ": "dʒ"}
_NAMES |= {"S": "ʃ", "Z": "ʒ", "N": "ŋ", "X": "χ", "A": "ɑ", "E": "ɛ", "O": "ɔ", "@": "ə"}
_NAME = re.compile("|".join(_NAMES))
_LETTERS = "a-zæçðøħŋœǀ-ǃɐ-ʯβθχᵻⱱ"
_PHONE = re.compile(rf"[{_LETTERS}][{_LETTERS}\u0300-\u036fʰ-ʸʼːˑ˞ˠˤ]*")
_VOWEL = re.compile("[aeiouyæøœɐɑɒɔəɛɜɪʊʌʏ]")


@lru_cache(maxsize=4096)
def _pieces(phoneme: str, tonal: bool) -> tuple[str, ...]:
    """One phoneme's stress mark, phone and tone."""
    text = _NAME.sub(lambda found: _NAMES[found[0]], phoneme)
    text = unicodedata.normalize("NFD", text).replace("c\u0327", "ç")
    if tonal:
        text = re.sub(r"(?<=[^ˈˌ])ɜ$", "3", text)  # it takes the third tone for a vowel's name
    tone = re.findall("[1-9]", text)[:1] if tonal else []
    phone = "".join(_PHONE.findall(re.sub("[ˈˌ]", "", text)))
    return (*re.findall("[ˈˌ]", text)[:1], phone, *tone) if phone else ()


def parse(output: str, tonal: bool) -> list[str]:
    """Phones and marks, with a `GAP` after each spoken word."""
    found: list[str] = []
    for word in _SWITCH.sub(SEPARATOR, output).split():
        own: list[str] = []
        for before, phoneme in pairwise([GAP, *word.split(SEPARATOR)]):
            # A phoneme with no name, before a vowel, is the catch that starts a syllable.
            if before == "" and own and _VOWEL.search(phoneme) and not _SWITCH.search(output):
                own.append(".")
            if phoneme in ("ʲ", "ʰ", "ː") and own and _PHONE.match(own[-1]):
                own[-1] += phoneme
            else:
                own += _pieces(phoneme, tonal)
        found += [*_tones_last(own), GAP] if own else []
    return found


def _tones_last(pieces: list[str]) -> list[str]:
    """A tone comes with its vowel, and must end its syllable. One consonant starts the next."""
    for at in reversed(range(len(pieces))):
        if pieces[at].isdigit():
            later = range(at + 1, len(pieces))
            stops = (n for n in later if pieces[n] in "ˈˌ." or _VOWEL.match(pieces[n]))
            pieces.insert(max(next(stops, len(pieces) + 1) - 2, at), pieces.pop(at))
    return pieces


def shared_out(together: Sequence[str], alone: Sequence[Sequence[str]]) -> list[list[str]]:
    """Give each word its part of a phrase's phones, guided by what it has when it stands alone.

    In a phrase, eSpeak NG joins some words and drops or changes some phones; a number is several.
    """
    ends = [at + 1 for at, piece in enumerate(together) if piece == GAP]
    if len(ends) != len(alone) or any(own.count(GAP) != 1 for own in alone):
        ends = _matched_ends(together, alone)
    parts = [list(together[start:end]) for start, end in pairwise([0, *ends])]
    lost = (_has_phone(own) != _has_phone(part) for own, part in zip(alone, parts, strict=True))
    chosen = alone if any(lost) else parts
    return [["." if piece == GAP else piece for piece in part] for part in chosen]


def _has_phone(pieces: Sequence[str]) -> bool:
    return any(map(_PHONE.match, pieces))


def _matched_ends(together: Sequence[str], alone: Sequence[Sequence[str]]) -> list[int]:
    from difflib import SequenceMatcher

    flat = [piece for own in alone for piece in own]
    place = [len(together)] * (len(flat) + 1)
    for _, a, b, c, d in SequenceMatcher(None, flat, together, autojunk=False).get_opcodes():
        place[a:b] = (c + (d - c) * n // (b - a) for n in range(b - a))
    ends = [place[end] for end in accumulate(map(len, alone))]
    gaps = [at + 1 for at, piece in enumerate(together) if piece == GAP]
    return sorted(next((gap for gap in gaps if abs(gap - end) <= 1), end) for end in ends)
