"""Each character's reading: the dictionary's, or the one that the words around it call for."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from voicezoo.plugin import require

NUMERALS = "零〇一二两三四五六七八九十百千万亿"

_COUNTING = f"[{NUMERALS}几这那每哪半各某]"
# For a character that is a word alone: patterns for `WORD/TAG` before it, and for the word after
# it; then its reading. The first that fits counts. Tags are jieba's parts of speech.
_ALONE = {
    "地": [(r"/(?:a|ad|d|z|i|l|b|o)$|^(.)\1|^../v", ".", "de5"), ("", "", "di4")],
    "得": [
        (r"/r$|^[就还都也总可非]/|^$", r"[^了到分奖]", "dei3"),
        (r"/[vaz]", "", "de5"),
    ],
    "长": [(r"^[很太真最更不多较好]/", "", "chang2"), ("", "[了得着出大高满]", "zhang3")],
    "还": [("", "[钱书给债款清了]|$", "huan2")],
    "只": [(f"{_COUNTING}/", "", "zhi1")],
    "行": [(f"{_COUNTING}/", "", "hang2")],
    "为": [("", f"[{NUMERALS}]|百分之|$", "wei2"), (r"/v$|^[较极最更颇]/", "", "wei2")],
    "种": [(f"{_COUNTING}/", "", "zhong3"), ("", "[树花地菜田了着]", "zhong4")],
    "干": [(r"^[很太真晒擦]/", "", "gan1")],
    "数": [("", "[了一到]", "shu3")],
    "过": [(r"/v$", "", "guo5")],
    "教": [("", ".", "jiao1")],
    "弹": [("", ".", "tan2")],
    "倒": [("", "了|$", "dao3")],
    "重": [("", "[做写来试启]", "chong2")],
    "调": [("", "[高低大小成整一]", "tiao2")],
}
# Inside a word that the dictionary lacks, a character gets its commonest reading. These mend that.
_INSIDE = (
    ("(?<=[很太真最更不多较好超加延变拉])长(?![得大])", "zhang3", "chang2"),
    ("(?<=[^获取赢难所不应心夺博求习自只必以可彼易])得(?![到了分奖])", "de2", "de5"),
)
_USUAL = {"长": "chang2", "为": "wei4", "谁": "shei2", "哦": "o4", "嗯": "en4", "呀": "ya5"}
_WEAK_ENDINGS = """
    朋友 东西 喜欢 时候 告诉 先生 衣服 地方 事情 意思 漂亮 明白 清楚 知识 认识 休息 消息 关系 名字
    便宜 客气 舒服 麻烦 热闹 厉害 聪明 眼睛 耳朵 头发 豆腐 葡萄 玻璃 月亮 故事 生意 商量 打听 收拾
    觉得 记得 晓得 懂得 显得 值得 使得 免得 省得 舍得 长得 变得 晚上 早上 石头 木头 馒头 骨头 里头
    丈夫 姑娘 学生 大夫 师傅 窗户 钥匙 暖和 咳嗽 护士 困难 部分 力气 脾气 运气 功夫 笑话 答应
    爸爸 妈妈 哥哥 姐姐 弟弟 妹妹 爷爷 奶奶 叔叔 舅舅 姑姑 太太 宝宝 娃娃 星星 谢谢 看看 想想 试试
"""
_WEAK = frozenset(_WEAK_ENDINGS.split())
_FULL = re.compile("东西[方部向]|.学生|学生会|地方[政性]")
_ASPECT = re.compile("(?<![显名原巨专编土卓昭论所译合遗])著(?![名作称者有述书录])")
"""Traditional text has 著 for 着, and a short phrase may have no other sign of its script."""
_CHILD = re.compile("[女婴幼孤胎少健男宠患生育妻我血运弃侄孙]儿$")


@cache
def _converter(name: str) -> Any:
    return require("opencc", "languages").OpenCC(name)


def simplified(text: str) -> str:
    """As long as the text. Taiwan's variants are undone only in text that is traditional."""
    if _converter("t2s").convert(text) == text:
        return _ASPECT.sub("着", text)
    found: str = _converter("tw2s").convert(text)
    return found if len(found) == len(text) else text


def segments(text: str) -> list[str]:
    """The words of a run of characters, in the script that they came in."""
    words, at = [], 0
    for word in require("rjieba", "languages").cut(simplified(text)):
        # Its dictionary has some phrases that start with a particle, and so hide it.
        for part in (word[:1], word[1:]) if re.match("地[走跑说看笑]", word) else (word,):
            words.append(text[at : at + len(part)])
            at += len(part)
    return words


@lru_cache(maxsize=20_000)
def _listed(word: str) -> tuple[str, ...]:
    """A syllable for each character, which is empty if it has no reading or joins the last."""
    pypinyin = require("pypinyin", "languages")
    options = {"neutral_tone_with_five": True, "errors": lambda unread: ["-"] * len(unread)}
    said = [
        s.strip("-5") and s for s in pypinyin.lazy_pinyin(word, pypinyin.Style.TONE3, **options)
    ]
    if len(said) != len(word):
        return ("",) * len(word)
    for pattern, listed, better in _INSIDE:
        if (found := re.search(pattern, word)) and said[found.start()] == listed:
            said[found.start()] = better
    if (word[-2:] in _WEAK or word[:2] in _WEAK) and not _FULL.search(word):
        weak = len(word) - 1 if word[-2:] in _WEAK else 1
        said[weak] = said[weak][:-1] + "5"
    if len(word) > 1 and word[-1] == "儿" and said[-2] and not _CHILD.search(word):
        said[-2:] = f"{said[-2][:-1]}r{said[-2][-1]}", ""
    return tuple(said)


def reading(words: Sequence[str], at: int) -> list[str]:
    """The syllables of one of a phrase's words, in simplified characters, before sandhi."""
    word = words[at]
    if word in _ALONE:
        tagged = require("rjieba", "languages").tag(words[at - 1]) if at else []
        before, after = "/".join(tagged[-1]) if tagged else "", "".join(words[at + 1 : at + 2])
        for left, right, said in _ALONE[word]:
            if re.search(left, before) and re.match(right, after):
                return [said]
    return [_USUAL[word]] if word in _USUAL else list(_listed(word))
