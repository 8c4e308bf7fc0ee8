"""Reading a pronunciation in IPA: its phones, syllables, stress and tones."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.phonetic.features import LETTERS, features, is_nucleus
from voicezoo.hsmm.text import Word

Pronunciation = str | Sequence[str]
"""IPA, as `ˈka.sa`; or the same cut into its phones and marks, as `["ˈ", "k", "a", …]`."""

_STRESS = {"ˈ": 1, "ˌ": 2}
_TONES = frozenset("123456789")
_SPELLINGS = str.maketrans(
    {"g": "ɡ", "'": "ˈ", ":": "ː", "-": ".", "‿": "", "ʦ": "ts", "ʧ": "tʃ", "ʤ": "dʒ", "ʣ": "dz"}
)
_MARK = r"[\u0300-\u035b\u035d-\u0360\u0362-\u036fʰ-ʸʼːˑ˞ˠ-˩ᶣⁿ]"
_VOWEL = f"[{''.join(letter for letter in LETTERS if is_nucleus(letter))}]"
_PIECE = re.compile(
    rf"(?:.[\u035c\u0361].|{_VOWEL}{_MARK}*(?:{_VOWEL}\u032f|[ɪʊʏ])|t[sʃɕʂ]|d[zʒʑʐ]|pf|.){_MARK}*"
)
_SONORITY = {"Vowel": 4, "Glide": 4, "Liquid": 3, "Rhotic": 3, "Nasal": 2}


def pieces(ipa: str) -> list[str]:
    """Cut IPA into phones and marks. Affricates, and diphthongs like aɪ or ai̯, stay whole."""
    text = unicodedata.normalize("NFD", ".".join(ipa.split())).translate(_SPELLINGS)
    found = _PIECE.findall(text.replace("c\u0327", "ç"))
    return [re.sub("[\u032f\u035c\u0361]", "", piece) for piece in found]


def as_pieces(pronunciation: Pronunciation) -> Sequence[str]:
    return pieces(pronunciation) if isinstance(pronunciation, str) else pronunciation


def pronounced(text: str, pronunciation: Pronunciation) -> Word:
    """The word, said so. A stress mark counts for the next vowel, and a digit ends a syllable."""
    phones: list[str] = []
    starts, stress, tones, level = {0}, {}, {}, 0
    for piece, following in pairwise([*as_pieces(pronunciation), ""]):
        if piece in _STRESS:
            level = _STRESS[piece]
            if not is_nucleus(following):  # just before a vowel, it need not start the syllable
                starts.add(len(phones))
        elif piece == "." or piece in _TONES:
            starts.add(len(phones))
            if piece != ".":
                tones[len(phones) - 1] = int(piece)
        elif features(piece):
            if level and is_nucleus(piece):
                stress[len(phones)], level = level, 0
            phones.append(piece)
        else:
            raise VoicezooError(f"{piece[:20]!r} is not IPA, in the pronunciation of {text[:40]!r}")
    syllables = [range(*ends) for ends in pairwise(_edges(phones, starts, set(tones)))]
    return Word(
        text,
        tuple(phones),
        tuple(max(stress.get(at, 0) for at in each) for each in syllables),
        syllables=tuple(map(len, syllables)),
        tones=tuple(tones.get(each[-1], 0) for each in syllables) if tones else (),
    )


def _edges(phones: Sequence[str], starts: set[int], toned: set[int]) -> list[int]:
    """Where syllables start, and the last one ends. What has a tone is one syllable."""
    nuclei = [at for at, phone in enumerate(phones) if is_nucleus(phone)]
    edges = [0]
    for before, after in pairwise(nuclei):
        between = range(before + 1, after + 1)
        if given := [at for at in between if at in starts]:
            edges.append(given[0])
        elif min((at for at in starts if at > after), default=0) - 1 not in toned:
            edges.append(after - _onset(phones[before + 1 : after]))
    return [*edges, len(phones)] if phones else []


def _onset(consonants: Sequence[str]) -> int:
    """How many of the consonants between two vowels go with the second: sonority must rise."""
    levels = [max(_SONORITY.get(name, 0) for name in features(each)) for each in consonants]
    count = min(len(levels), 1)
    while count < len(levels) and levels[-count - 1] + 2 < levels[-count]:
        count += 1
    return count
