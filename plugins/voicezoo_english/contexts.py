"""HTS English full-context labels, with the conventions of Festival's `dumpfeats`.

    p1^p2-p3+p4=p5@p6_p7/A:a1_a2_a3/B:b1-b2-b3@b4-b5&b6-b7#b8-b9$b10-b11!b12-b13;b14-b15|b16
    /C:c1+c2+c3/D:d1_d2/E:e1+e2@e3+e4&e5+e6#e7+e8/F:f1_f2/G:g1_g2/H:h1=h2@h3=h4|h5/I:i1=i2
    /J:j1+j2-j3

A, B and C describe the previous, current and next syllable; D, E and F the words; G, H and I the
phrases; J the utterance. `questions.py` names each field.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from voicezoo.plugin import Utterance, VoicezooError, Word
from voicezoo_english.function_words import CONTENT, LETTER_NAME, word_class
from voicezoo_english.intonation import accents, end_tones
from voicezoo_english.phones import VOWELS, syllables

PAUSE = "pau"


class Syllable(NamedTuple):
    phones: tuple[str, ...]
    stress: int
    accent: int


class Unit(NamedTuple):
    """A word as the labels see it."""

    word_class: str
    syllables: Sequence[Syllable]


def label(words: Sequence[Word]) -> Utterance:
    if not words:
        raise VoicezooError("there are no words to label")
    phrases: list[list[Word]] = [[]]
    for word in words[:-1]:
        phrases[-1].append(word)
        if word.pause:
            phrases.append([])
    phrases[-1].append(words[-1])
    units = [list(map(_unit, phrase, accents(phrase))) for phrase in phrases]
    labels, owners = full_context(units, end_tones(phrases))
    return Utterance(labels, tuple(words), owners)


def _unit(word: Word, accented: bool) -> Unit:
    parts = syllables(word.phones)
    levels = (*word.stress, *[0] * len(parts))[: len(parts)]
    peak = (levels.index(1) if 1 in levels else levels.index(max(levels))) if accented else -1
    return Unit(
        CONTENT if word.part_of_speech == LETTER_NAME else word_class(word.text),
        [Syllable(part, min(levels[i], 1), int(i == peak)) for i, part in enumerate(parts)],
    )


def full_context(
    phrases: Sequence[Sequence[Unit]], tones: Sequence[str]
) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """Each phone's label and its word's index, with a pause around every phrase."""
    rows = list(_rows(phrases, tones))
    names = ["x", "x", *(phone for phone, _, _ in rows), "x", "x"]
    labels = [
        f"{names[i]}^{names[i + 1]}-{phone}+{names[i + 3]}={names[i + 4]}@{context}"
        for i, (phone, context, _) in enumerate(rows)
    ]
    return tuple(labels), tuple([owner for _, _, owner in rows])


def _rows(
    phrases: Sequence[Sequence[Unit]], tones: Sequence[str]
) -> Iterator[tuple[str, str, int]]:
    """Each phone, its label from `p6` on, and its word's index."""
    words = [word for phrase in phrases for word in phrase]
    # Each list ends in a blank, which serves both as item -1 and as the one past the end.
    syls = [f"{s.stress}_{s.accent}_{len(s.phones)}" for w in words for s in w.syllables]
    syls.append("0_0_0")
    kinds = [*(f"{word.word_class}_{len(word.syllables)}" for word in words), "0_0"]
    sizes = [*(f"{sum(len(w.syllables) for w in p)}={len(p)}" for p in phrases), "0=0"]
    whole = f"/J:{len(syls) - 1}+{len(words)}-{len(phrases)}"
    s = w = 0
    for p, phrase in enumerate([*phrases, ()]):
        before = sizes[p - 1].replace("=", "_")
        pause = (
            f"x_x/A:{syls[s - 1]}/B:x-x-x@x-x&x-x#x-x$x-x!x-x;x-x|x/C:{syls[s].replace('_', '+')}"
            f"/D:{kinds[w - 1]}/E:x+x@x+x&x+x#x+x/F:{kinds[w]}"
            f"/G:{before}/H:x=x@1={len(phrases)}|0/I:{sizes[p]}{whole}"
        )
        yield PAUSE, pause, -1
        if not phrase:
            return
        of_phrase = (
            f"/G:{before}/H:{sizes[p]}@{p + 1}={len(phrases) - p}|{tones[p]}"
            f"/I:{sizes[p + 1]}{whole}"
        )
        places = _syllable_places([syllable for word in phrase for syllable in word.syllables])
        for word, place in zip(phrase, _word_places(phrase), strict=True):
            count = len(word.syllables)
            of_word = f"/D:{kinds[w - 1]}/E:{word.word_class}+{count}@{place}/F:{kinds[w + 1]}"
            for k, (phones, stress, accent) in enumerate(word.syllables):
                vowel = next((phone for phone in phones if phone in VOWELS), "novowel")
                context = (
                    f"/A:{syls[s - 1]}/B:{stress}-{accent}-{len(phones)}@{k + 1}-{count - k}"
                    f"&{next(places)}|{vowel}/C:{syls[s + 1].replace('_', '+')}{of_word}{of_phrase}"
                )
                for i, phone in enumerate(phones):
                    yield phone, f"{i + 1}_{len(phones) - i}{context}", w
                s += 1
            w += 1


def _syllable_places(phrase: Sequence[Syllable]) -> Iterator[str]:
    """Fields b6 to b15. Festival counts from one, and never counts a phrase's first syllable."""
    stressed = _surroundings([syllable.stress for syllable in phrase])
    accented = _surroundings([syllable.accent for syllable in phrase])
    for i, (stress, accent) in enumerate(zip(stressed, accented, strict=True)):
        stresses = stress[0] + 1 - (phrase[0].stress if i else 0)
        peaks = accent[0] + 1 - (phrase[0].accent if i else 0)
        yield (
            f"{i + 1}-{len(phrase) - i}#{stresses}-{stress[1] + 1}${peaks}-{accent[1] + 1}"
            f"!{stress[2]}-{stress[3]};{accent[2]}-{accent[3]}"
        )


def _word_places(phrase: Sequence[Unit]) -> Iterator[str]:
    """Fields e3 to e8."""
    content = _surroundings([word.word_class == CONTENT for word in phrase])
    for i, (before, after, back, on) in enumerate(content):
        yield f"{i + 1}+{len(phrase) - i}&{before}+{after}#{back}+{on}"


def _surroundings(marked: Sequence[int]) -> Iterator[tuple[int, int, int, int]]:
    """For each item: marked ones before and after it, and steps to the nearest (0 for none)."""
    places = [index for index, mark in enumerate(marked) if mark]
    before = 0
    for index, mark in enumerate(marked):
        ahead = before + mark
        back = index - places[before - 1] if before else 0
        on = places[ahead] - index if ahead < len(places) else 0
        yield before, len(places) - ahead, back, on
        before = ahead
