"""How tones change in a phrase: those of 一 and 不, and a third tone before another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from voicezoo.plugin import require
from voicezoo_mandarin.readings import NUMERALS

_DIGIT = "[零〇一二三四五六七八九]"
_NAMES_A_NUMBER = re.compile(
    "|".join(
        (
            "(?<=[第十])一|(?<=星期)一|(?<=月)一(?=日)",
            "一(?=[月号楼班级]|年级)",
            f"(?<={_DIGIT})一(?![百千万亿])|一(?={_DIGIT}|十)",
            f"(?<=[{NUMERALS}]点)一(?![点滴刻样])",  # 三点一米
            f"一(?=[点加减乘比到至][{NUMERALS}])(?!点一[点滴样])",
        )
    )
)
"""Where 一 keeps its first tone, since it counts nothing: 第一天, 一月, 一九一一, 一点五."""
_LIGHT = re.compile("(?<=[^不一]([^不_]))[不一](?=\\1)")
"""Between a verb and its repetition, 不 and 一 have no tone: 好不好, 看一看."""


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
    row = [syllable for word in words for syllable in word]
    text = "".join(syllable.character or "_" for syllable in row)
    light = {found.start() - 1 for found in _LIGHT.finditer(f"_{text}")}
    named = {found.start() for found in _NAMES_A_NUMBER.finditer(text)}
    named |= {end - 1 for end, w in zip(accumulate(map(len, words)), words, strict=True) if w[1:]}
    pairs = list(enumerate(pairwise([*row, Syllable("", "", "")])))
    for at, (own, after) in pairs:
        if own.character == "不" and own.letters == "bu" and own.tone != "5":
            falling = after.tone == "4" and after.character != "一"
            own.tone = "5" if at in light else "2" if falling else "4"
    for at, (own, after) in pairs:
        if own.character == "一":
            falling = after.tone == "4" or after.character == "个"
            kept = at in named or not after.tone
            own.tone = "1" if kept else "5" if at in light else "2" if falling else "4"
    for word in words:
        _third_tones(word)
    for first, second in reversed(list(pairwise(filter(None, words)))):
        _raise(first[-1], second[0])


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
