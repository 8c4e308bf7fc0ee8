"""Labels of the `IPA` dialect: HTS's English layout, with any phones, and with tones.

    p1^p2-p3+p4=p5@p6_p7/A:a1_a2_a3/B:b1-b2-b3@b4-b5&b6-b7#b8-b9$b10-b11!b12-b13;b14-b15|b16
    /C:c1+c2+c3/D:d1_d2/E:e1+e2@e3+e4&e5+e6#e7+e8/F:f1_f2/G:g1_g2/H:h1=h2@h3=h4|h5/I:i1=i2
    /J:j1+j2-j3/T:t1~t2%t3

`asking.py` names the fields. Since the layout is shared, English trees can be asked about any
language once its phones are renamed. `xx` stands where there is no value.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.phonelabels import escape_phone, phone_name
from voicezoo.hsmm.phonetic.features import is_nucleus
from voicezoo.hsmm.phonetic.notation import pronounced
from voicezoo.hsmm.text import Word
from voicezoo.hsmm.utterance import Utterance

PAUSE, NONE = "pau", "xx"
CONTENT, FUNCTION = "content", "func"
FALL, CONTINUE, RISE = "L-L%", "L-H%", "H-H%"
_ASKS, _ENDS = re.compile("[?？؟]"), re.compile("[.!;:…。！；：।॥؛۔։።။។]")


class _Syllable(NamedTuple):
    phones: Sequence[str]
    stress: int
    accent: int
    tone: int

    def summary(self, joint: str) -> str:
        return f"{self.stress}{joint}{self.accent}{joint}{len(self.phones)}"


_Phrase = list[list[_Syllable]]
_NO_SYLLABLE = _Syllable((), 0, 0, 0)


def label_words(words: Sequence[Word], question_words: Collection[str] = ()) -> Utterance:
    """Label words in IPA as one utterance, with a pause at each end and after each `word.pause`.

    A question ends in a rise, unless it opens with one of `question_words`.
    """
    if not words or not all(word.phones for word in words):
        raise VoicezooError("there are no words to label, or one has no phones")
    ends = [n for n, word in enumerate(words, 1) if word.pause or n == len(words)]
    phrases = [list(map(_syllables, words[start:end])) for start, end in pairwise([0, *ends])]
    rises = not any(word.tones for word in words)  # a rise by rule would overwrite a tone
    rises &= words[0].text.casefold() not in question_words
    melodies = [_melody(words[end - 1].punctuation, end == len(words), rises) for end in ends]
    phones, contexts, owners = zip(*_rows(phrases, melodies), strict=True)
    names = [NONE, NONE, *map(escape_phone, phones), NONE, NONE]
    labels = ("{}^{}-{}+{}={}@".format(*names[i : i + 5]) + c for i, c in enumerate(contexts))
    return Utterance(tuple(labels), tuple(words), owners)


def _syllables(word: Word) -> list[_Syllable]:
    """A word's main stress is its accent, unless its span says otherwise."""
    phones = list(map(phone_name, word.phones))
    sizes = word.syllables or pronounced(word.text, phones).syllables
    stress, tones = ([*each, *[0] * len(sizes)][: len(sizes)] for each in (word.stress, word.tones))
    if word.span.accent and 1 not in stress:
        stress[stress.index(max(stress))] = 1
    edges = pairwise(accumulate(sizes, initial=0))
    return [
        _Syllable(phones[a:b], min(level, 1), int(level == 1 and word.span.accent is not False), t)
        for (a, b), level, t in zip(edges, stress, tones, strict=True)
    ]


def _melody(marks: str, final: bool, rises: bool) -> str:
    if _ASKS.search(marks):
        return RISE if rises else FALL
    return FALL if _ENDS.search(marks) or (final and not marks) else CONTINUE


def _rows(phrases: Sequence[_Phrase], melodies: Sequence[str]) -> Iterator[tuple[str, str, int]]:
    """Each phone, its label from p6 on, and its word's index."""
    words = [word for phrase in phrases for word in phrase]
    # Each list ends in a blank, which is both item -1 and the one past the end.
    syllables = [*(syllable for word in words for syllable in word), _NO_SYLLABLE]
    kinds = [*((CONTENT if _is_content(word) else FUNCTION, len(word)) for word in words), (0, 0)]
    sizes = [*((sum(map(len, phrase)), len(phrase)) for phrase in phrases), (0, 0)]
    whole = f"/J:{len(syllables) - 1}+{len(words)}-{len(phrases)}"

    def context(own: Sequence[object], onward: int) -> str:
        """`own` is B, E, H and the tone. What comes next is one `onward`, or for a pause, none."""
        before, after = syllables[s - 1], syllables[s + onward]
        return (
            "/A:{}/B:{}/C:{}".format(before.summary("_"), own[0], after.summary("+"))
            + "/D:{}_{}/E:{}/F:{}_{}".format(*kinds[w - 1], own[1], *kinds[w + onward])
            + "/G:{}_{}/H:{}/I:{}={}".format(*sizes[p - 1], own[2], *sizes[p + onward])
            + f"{whole}/T:{before.tone}~{own[3]}%{after.tone}"
        )

    s = w = 0
    for p, phrase in enumerate([*phrases, []]):
        blanks = ("x-x-x@x-x&x-x#x-x$x-x!x-x;x-x|x", "x+x@x+x&x+x#x+x", f"x=x@1={len(phrases)}|0")
        yield PAUSE, "xx_xx" + context([*(b.replace("x", NONE) for b in blanks), NONE], 0), -1
        places = _places([syllable for word in phrase for syllable in word])
        for n, near in enumerate(_near(list(map(_is_content, phrase)))):
            word = phrase[n]
            of_word = "{}+{}@{}+{}&{}+{}#{}+{}".format(*kinds[w], n + 1, len(phrase) - n, *near)
            of_phrase = "{}={}@{}={}|{}".format(*sizes[p], p + 1, len(phrases) - p, melodies[p])
            for k, syllable in enumerate(word):
                vowel = escape_phone(next(filter(is_nucleus, syllable.phones), "novowel"))
                own = f"{syllable.summary('-')}@{k + 1}-{len(word) - k}&{next(places)}|{vowel}"
                shared = context((own, of_word, of_phrase, syllable.tone), 1)
                for i, phone in enumerate(syllable.phones):
                    yield phone, f"{i + 1}_{len(syllable.phones) - i}{shared}", w
                s += 1
            w += 1


def _is_content(word: Sequence[_Syllable]) -> bool:
    return any(syllable.accent for syllable in word)


def _places(phrase: Sequence[_Syllable]) -> Iterator[str]:
    """Fields b6 to b15. The counts start at one, as Festival's do."""
    stresses, accents = _near([s.stress for s in phrase]), _near([s.accent for s in phrase])
    for i, (stress, accent) in enumerate(zip(stresses, accents, strict=True)):
        counts = f"{stress[0] + 1}-{stress[1] + 1}${accent[0] + 1}-{accent[1] + 1}"
        yield f"{i + 1}-{len(phrase) - i}#{counts}!{stress[2]}-{stress[3]};{accent[2]}-{accent[3]}"


def _near(marked: Sequence[int]) -> Iterator[tuple[int, int, int, int]]:
    """For each item: the marked ones before and after it, and the steps to the nearest, or 0."""
    for at in range(len(marked)):
        back, on = marked[:at][::-1], marked[at + 1 :]
        steps = [side.index(1) + 1 if 1 in side else 0 for side in (back, on)]
        yield sum(back), sum(on), steps[0], steps[1]
