"""A word's pronunciation: from the dictionary, from a known stem, or guessed."""

import re
from collections.abc import Callable
from functools import lru_cache

from voicezoo_english.characters import fold
from voicezoo_english.corrections import ACCENTED, CORRECTIONS
from voicezoo_english.dictionary import entries
from voicezoo_english.phones import FEATURES, Sounds, sounds
from voicezoo_english.tables import table

Look = Callable[[str], Sounds | None]

_CLITICS = table("ll=ax0 l, d=d, ve=ax0 v, re=er0")
_SUFFIXES = table(
    "ing=ih0 ng, er=er0, est=ax0 s t, ly=l iy0, ness=n ax0 s, less=l ax0 s, ful=f ax0 l, "
    "ment=m ax0 n t, able=ax0 b ax0 l, ish=ih0 sh, ism=ih2 z ax0 m, ist=ih0 s t, ize=ay2 z, "
    "ise=ay2 z, ship=sh ih2 p, hood=hh uh2 d, like=l ay2 k"
)
_PREFIXES = table(
    "un=ax0 n, re=r iy0, non=n aa2 n, pre=p r iy2, mis=m ih0 s, dis=d ih0 s, sub=s ah2 b, "
    "anti=ae2 n t iy0, multi=m ah2 l t iy0, semi=s eh2 m iy0, micro=m ay2 k r ow0, "
    "over=ow2 v er0, under=ah2 n d er0, inter=ih2 n t er0, super=s uw2 p er0, auto=ao2 t ow0, "
    "cyber=s ay2 b er0, hyper=hh ay2 p er0, nano=n ae2 n ow0, bio=b ay2 ow0, "
    "kilo=k ih2 l ax0, mega=m eh2 g ax0, giga=g ih2 g ax0, tera=t eh2 r ax0, "
    "milli=m ih2 l ih0, centi=s eh2 n t ih0, deci=d eh2 s ih0, hecto=hh eh2 k t ax0"
)
_BRITISH = table("our=or, isation=ization, ise=ize, ising=izing, tre=ter, yse=yze, ence=ense")


def listed(word: str) -> Sounds | None:
    if word in CORRECTIONS:
        return sounds(CORRECTIONS[word])
    found = entries(word)
    return found[0].sounds if found else None


def with_s(stem: Sounds) -> Sounds:
    """A plural, a possessive, or a verb after "she"."""
    last = FEATURES[stem[-1][:2]]
    return (*stem, *sounds("ih0 z" if "Sibilant" in last else "s" if "Unvoiced" in last else "z"))


def with_ed(stem: Sounds) -> Sounds:
    unvoiced = "Unvoiced" in FEATURES[stem[-1][:2]]
    return (*stem, *sounds("ih0 d" if stem[-1] in ("t", "d") else "t" if unvoiced else "d"))


def _stem(letters: str, suffix: str, look: Look) -> Sounds | None:
    """Undo the spelling changes that a suffix makes: hoping, hopping, happiness."""
    if len(letters) < 3:
        return None
    stems = [letters]
    if suffix[0] in "aei":
        after_one_vowel = letters[-2] in "aeiou" and letters[-3] not in "aeiou"
        stems.insert(0 if after_one_vowel else 1, letters + "e")
        if letters[-1] == letters[-2]:
            stems.append(letters[:-1])
    if letters[-1] == "i":
        stems.insert(0, letters[:-1] + "y")
    return next(filter(None, map(look, stems)), None)


def inflected(word: str, look: Look) -> Sounds | None:
    """A regular form of a word that `look` knows."""
    base, _, clitic = word.rpartition("'")
    if base and (clitic == "s" or clitic in _CLITICS) and (stem := look(base)):
        return with_s(stem) if clitic == "s" else stem + sounds(_CLITICS[clitic])
    if word.endswith("s") and not word.endswith("ss") and len(word) > 3:
        stem = look(word[:-1])
        if not stem and word.endswith(("ies", "ses", "xes", "zes", "hes", "oes")):
            stem = _stem(word[:-2], "s", look)
        if stem:
            return with_s(stem)
    if word.endswith("ed") and (stem := _stem(word[:-2], "ed", look)):
        return with_ed(stem)
    for suffix, added in _SUFFIXES.items():
        if word.endswith(suffix) and (stem := _stem(word[: -len(suffix)], suffix, look)):
            return (stem[:-1] if suffix == "ly" and stem[-1] == "l" else stem) + sounds(added)
    return None


def derived(word: str, look: Look) -> Sounds | None:
    """A known word with a prefix, up to two suffixes, or a British spelling."""

    def prefixed(word: str) -> Sounds | None:
        if found := look(word):
            return found
        for prefix, added in _PREFIXES.items():
            rest = word.removeprefix(prefix)
            if 4 <= len(rest) < len(word) and (found := look(rest)):
                return sounds(added) + found
        respelt = (word.replace(*pair) for pair in _BRITISH.items() if pair[0] in word[2:])
        return next(filter(None, map(look, respelt)), None)

    return (
        inflected(word, look)
        or prefixed(word)
        or inflected(word, lambda stem: prefixed(stem) or inflected(stem, look))
    )


@lru_cache(maxsize=8192)
def known(word: str) -> Sounds | None:
    """The pronunciation of a lower-case word, if it takes no guessing."""
    if found := listed(word) or derived(word, listed):
        return found
    # Letters are drawn out for effect: sooo, hmmm.
    if any(a == b == c for a, b, c in zip(word, word[1:], word[2:], strict=False)):
        once, twice = (re.sub(r"(.)\1\1+", r"\1" * count, word) for count in (1, 2))
        likeliest = (once, twice) if len(once) == 2 else (twice, once)
        return listed(likeliest[0]) or listed(likeliest[1])
    return None


def compound(word: str, look: Look) -> Sounds | None:
    """Two known words of four letters or more, stressed on the first."""
    cuts = sorted(range(4, len(word) - 3), key=lambda cut: abs(2 * cut - len(word)))
    for cut in cuts:
        if (head := look(word[:cut])) and (tail := look(word[cut:])):
            return head + tuple(sound.replace("1", "2") for sound in tail)
    return None


@lru_cache(maxsize=8192)
def pronounce(written: str) -> tuple[Sounds, bool]:
    """The pronunciation, and whether it is a guess."""
    lower, word = written.lower(), fold(written)
    if lower != word:
        stem = lower.removesuffix("s").removesuffix("'")
        if stem in ACCENTED:
            found = sounds(ACCENTED[stem])
            return (found if stem == lower else with_s(found)), False
        if exact := listed(lower):
            return exact, False
    if said := known(word):
        return said, False
    if word.endswith("'s") and len(word) > 2:
        return with_s(pronounce(word[:-2])[0]), True
    from voicezoo_english.guess import guess

    letters = word.replace("'", "")
    said = known(letters) or compound(letters, listed) or guess(letters)
    if not any(len(sound) == 3 for sound in said):
        said = tuple(sound for letter in letters for sound in entries(letter)[-1].sounds)
    return said, True
