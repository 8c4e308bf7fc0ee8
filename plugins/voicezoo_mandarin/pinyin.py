"""Pinyin, and the tonal phones that it stands for.

As in Hsu and Chen's tonal phone models, a syllable is an initial, which takes in the medial, and
two halves of a final, each at a high, middle or low pitch: tai4 is tʰ a˥ i˩.
"""

import re
import unicodedata
from functools import cache

_INITIALS = dict(
    zip(
        re.findall(r"\S+", "b p m f d t n l g k h j q x zh ch sh r z c s"),
        re.findall(r"\S+", "p pʰ m f t tʰ n l k kʰ x tɕ tɕʰ ɕ tʂ tʂʰ ʂ ɻ ts tsʰ s"),
        strict=True,
    )
)
_FINAL_TABLE = """
    a:a,a o:o,o e:ɤ,ɤ ai:a,i ei:e,i ao:ɑ,u ou:o,u an:a,n en:ə,n ang:ɑ,ŋ eng:ə,ŋ er:ɐ,ɚ ong:ʊ,ŋ
    i:i,i ia:a,a io:o,o ie:ɛ,ɛ iao:ɑ,u iu:o,u ian:ɛ,n in:i,n iang:ɑ,ŋ ing:i,ŋ iong:ʊ,ŋ
    u:u,u ua:a,a uo:o,o uai:a,i ui:e,i uan:a,n un:ə,n uang:ɑ,ŋ ueng:ə,ŋ
    v:y,y ve:ɛ,ɛ van:ɛ,n vn:y,n
"""
_FINALS = {name: own.split(",") for name, own in (row.split(":") for row in _FINAL_TABLE.split())}
_MEDIALS = {"i": ("j", "ʲ"), "u": ("w", "ʷ"), "v": ("ɥ", "ᶣ")}
"""Each one's sound where there is no initial, and its mark on one."""
_RESPELLINGS = (
    ("^(ng?|m)$", "en"),
    ("^yu", "v"),
    ("^yi?", "i"),
    ("^wu?", "u"),
    ("^([jqx])u", r"\1v"),
    ("^([nl])ue", r"\1ve"),
    ("^iou", "iu"),
    ("^uei", "ui"),
    ("^uen$", "un"),
)
_LEVELS = {"1": "˥˥", "2": "˩˥", "3": "˩˩", "4": "˥˩", "5": "˧˧"}
_TONE_MARKS = {"\u0304": "1", "\u0301": "2", "\u030c": "3", "\u0300": "4"}
_SYLLABLE = re.compile(
    r"([zcs]h|[bpmfdtnlgkhjqxrzcsyw]|)([aeiouv]{1,3}(?:ng(?![aeiouv])|n(?![aeiouv]))?)"
    r"(r(?![aeiouv]))?([0-5]?)"
)
_NO_SUCH = re.compile(r"[jqx][aeo]|[bpf]e\d|[gkh]i|[dtngkhzcsr]h?o\d")
"""Spellings that Mandarin lacks, so that café and José are not taken for pinyin."""


def syllables(text: str, toneless: bool = False) -> list[str] | None:
    """`ni3hao3` or `nǐ hǎo` as numbered syllables, or None if it is not pinyin with tones."""
    letters = unicodedata.normalize("NFD", text.lower()).replace("u\u0308", "v").replace("u:", "v")
    found, toned = [], toneless
    for word in re.findall(r"[^\s'.-]+", letters):
        marked = re.findall(r"(.)([\u0300-\u036f]?)", word)
        bare, at = "".join(letter for letter, _ in marked), 0
        while at < len(bare):
            if not (match := _SYLLABLE.match(bare, at)):
                return None
            marks = [_TONE_MARKS.get(mark, "?") for _, mark in marked[at : match.end()] if mark]
            tone = "".join(marks) or match[4].replace("0", "5")
            found.append(match[0].removesuffix(match[4]) + (tone or "5"))
            if not phones(found[-1]) or (bare != word and _NO_SUCH.match(found[-1])):
                return None
            toned, at = toned or bool(tone), match.end()
    return found if found and toned else None


@cache
def phones(syllable: str) -> tuple[str, ...]:
    """The three phones of a numbered syllable, or none if there is no such syllable."""
    letters, levels = syllable[:-1], _LEVELS.get(syllable[-1:])
    curled = letters.endswith("r") and letters != "er"
    letters = letters[:-1] if curled else letters
    for pattern, replacement in _RESPELLINGS:
        letters = re.sub(pattern, replacement, letters)
    initial = next((i for i in (letters[:2], letters[:1]) if i in _INITIALS), "")
    final = letters[len(initial) :]
    if not levels or final not in _FINALS:
        return ()
    halves, (glide, mark) = _FINALS[final], _MEDIALS.get(final[0], ("ʔ", ""))
    if final == "i" and initial[:1] in ("z", "c", "s", "r"):
        halves, mark = ["ɿ" if initial in ("z", "c", "s") else "ʅ"] * 2, ""
    elif final == "e" and syllable.endswith("5"):
        halves = ["ə", "ə"]
    elif final == "ong" or (final == "o" and initial):
        mark = "ʷ"
    opening = _INITIALS[initial] + mark if initial else glide
    return opening, halves[0] + levels[0], ("ɚ" if curled else halves[1]) + levels[1]
