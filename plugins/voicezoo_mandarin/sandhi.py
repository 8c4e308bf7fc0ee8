"""How tones change in a phrase: those of 一 and 不, and a third tone before another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from voicezoo.plugin import require
from voicezoo_mandarin.readings import NUMERALS

_NAMES_A_PLACE = "月号楼班级"
"""After these, 一 is a name and not a count: 一月 is January."""


@dataclass
class Syllable:
    character: str
    """Empty for one that was given in pinyin."""
    letters: str
    tone: str

    def __str__(self) -> str:
        return self.letters + self.tone


def apply_sandhi(words: Sequence[Sequence[Syllable]]) -> None:
    """Third tones change inside words first, and then between them, from the phrase's end."""
    edge = Syllable("", "", "")
    row = [edge, *(syllable for word in words for syllable in word), edge]
    closing = {id(word[-1]) for word in words if len(word) > 1}
    for before, own, after in zip(row, row[1:], row[2:], strict=False):
        if own.character == "不" and own.letters == "bu" and own.tone != "5":
            own.tone = _bu(before, after)
    for before, own, after in zip(row, row[1:], row[2:], strict=False):
        if own.character == "一":
            own.tone = "1" if id(own) in closing else _yi(before, after)
    for word in words:
        _third_tones(word)
    for first, second in reversed(list(pairwise(filter(None, words)))):
        _raise(first[-1], second[0])


def _bu(before: Syllable, after: Syllable) -> str:
    if before.character and before.character == after.character:  # 好不好
        return "5"
    return "2" if after.tone == "4" and after.character != "一" else "4"


def _yi(before: Syllable, after: Syllable) -> str:
    counts = set(NUMERALS)
    if not after.tone or before.character in ("第", "初", "期", "周", "点", "月"):
        return "1"
    if after.character not in set("百千万亿") or before.character == "十":
        if counts & {before.character, after.character} or after.character in set(_NAMES_A_PLACE):
            return "1"
        if before.character and before.character == after.character:  # 看一看
            return "5"
    return "2" if after.tone == "4" or after.character == "个" else "4"


def _third_tones(word: Sequence[Syllable]) -> None:
    """展览馆 is 2 2 3, but 小老虎, whose last two make a word, is 3 2 3."""
    pairs = list(pairwise(word))
    if len(word) > 2 and all(syllable.tone == "3" for syllable in word[:3]):
        text = "".join(syllable.character for syllable in word)
        parts = require("rjieba", "languages").cut_all(text)
        if text[1:3] in parts and text[:2] not in parts:
            pairs[:2] = pairs[1], pairs[0]
    for first, second in pairs:
        _raise(first, second)


def _raise(first: Syllable, second: Syllable) -> None:
    if first.tone == second.tone == "3":
        first.tone = "2"
