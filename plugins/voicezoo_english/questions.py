"""The questions that trees may ask of English labels, generated from phonetic features."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from voicezoo_english.contexts import PAUSE
from voicezoo_english.function_words import CLASSES, CONTENT
from voicezoo_english.intonation import CONTINUE, FALL, RISE
from voicezoo_english.phones import FEATURES, VOWELS

_PHONE_FIELDS = {"LL": "{}^*", "L": "*^{}-*", "C": "*-{}+*", "R": "*+{}=*", "RR": "*={}@*"}
_CLASS_FIELDS = {"L-Word": "*/D:{}_*", "C-Word": "*/E:{}+*", "R-Word": "*/F:{}_*"}
_FLAG_FIELDS = {
    "L-Syl_Stress": "*/A:{}_*",
    "L-Syl_Accent": "*_{}_*",
    "C-Syl_Stress": "*/B:{}-*",
    "C-Syl_Accent": "*-{}-*",
    "R-Syl_Stress": "*/C:{}+*",
    "R-Syl_Accent": "*+{}+*",
}
# Each number's pattern, least value, and the greatest value worth asking about.
_NUMBER_FIELDS = {
    "Seg_Fw": ("*@{}_*", 1, 5),
    "Seg_Bw": ("*_{}/A:*", 1, 5),
    "L-Syl_Segs": ("*_{}/B:*", 0, 5),
    "C-Syl_Segs": ("*-{}@*", 1, 5),
    "C-Syl_InWordFw": ("*@{}-*", 1, 4),
    "C-Syl_InWordBw": ("*-{}&*", 1, 4),
    "C-Syl_InPhraseFw": ("*&{}-*", 1, 16),
    "C-Syl_InPhraseBw": ("*-{}#*", 1, 16),
    "C-Syl_StressedBefore": ("*#{}-*", 1, 8),
    "C-Syl_StressedAfter": ("*-{}$*", 1, 8),
    "C-Syl_AccentedBefore": ("*${}-*", 1, 6),
    "C-Syl_AccentedAfter": ("*-{}!*", 1, 6),
    "C-Syl_SinceStress": ("*!{}-*", 0, 4),
    "C-Syl_UntilStress": ("*-{};*", 0, 4),
    "C-Syl_SinceAccent": ("*;{}-*", 0, 6),
    "C-Syl_UntilAccent": ("*-{}|*", 0, 6),
    "R-Syl_Segs": ("*+{}/D:*", 0, 5),
    "L-Word_Syls": ("*_{}/E:*", 0, 4),
    "C-Word_Syls": ("*+{}@*", 1, 4),
    "C-Word_InPhraseFw": ("*@{}+*", 1, 10),
    "C-Word_InPhraseBw": ("*+{}&*", 1, 10),
    "C-Word_ContentBefore": ("*&{}+*", 0, 6),
    "C-Word_ContentAfter": ("*+{}#*", 0, 6),
    "C-Word_SinceContent": ("*#{}+*", 0, 3),
    "C-Word_UntilContent": ("*+{}/F:*", 0, 3),
    "R-Word_Syls": ("*_{}/G:*", 0, 4),
    "L-Phrase_Syls": ("*/G:{}_*", 0, 12),
    "L-Phrase_Words": ("*_{}/H:*", 0, 8),
    "C-Phrase_Syls": ("*/H:{}=*", 1, 20),
    "C-Phrase_Words": ("*={}@*", 1, 12),
    "C-Phrase_InUttFw": ("*@{}=*", 1, 3),
    "C-Phrase_InUttBw": ("*={}|*", 1, 3),
    "R-Phrase_Syls": ("*/I:{}=*", 0, 12),
    "R-Phrase_Words": ("*={}/J:*", 0, 8),
    "Utt_Syls": ("*/J:{}+*", 1, 24),
    "Utt_Words": ("*+{}-*", 1, 16),
    "Utt_Phrases": ("*-{}", 1, 3),
}
# Equality with a large count picks out a few sentences rather than a kind of context.
_LARGEST_EXACT = 4
# Never "is it L-H%?" alone: a voice that has heard no yes/no question would then end one in a fall.
_TONES = {"Fall": [FALL], "Rise": [CONTINUE, RISE], "HighRise": [RISE]}


def questions() -> dict[str, tuple[str, ...]]:
    return {
        name: tuple(pattern.format(value) for value in values) for name, pattern, values in _all()
    }


def _all() -> Iterator[tuple[str, str, Iterable[object]]]:
    classes = phone_classes()
    for place, pattern in _PHONE_FIELDS.items():
        for name, phones in classes.items():
            yield f"{place}-{name}", pattern, phones
        for phone in (*FEATURES, PAUSE):
            yield f"{place}-Phone_{phone}", pattern, [phone]
    for name, phones in (classes | {vowel: [vowel] for vowel in sorted(VOWELS)}).items():
        if set(phones) < VOWELS:
            yield f"C-Syl_Vowel_{name}", "*|{}/C:*", phones
    for name, pattern in _FLAG_FIELDS.items():
        for value in (0, 1):
            yield f"{name}=={value}", pattern, [value]
    for name, pattern in _CLASS_FIELDS.items():
        for kind in (CONTENT, *CLASSES):
            yield f"{name}_GPOS=={kind}", pattern, [kind]
    for name, tones in _TONES.items():
        yield f"C-Phrase_Tone_{name}", "*|{}/I:*", tones
    for name, (pattern, least, most) in _NUMBER_FIELDS.items():
        for value in range(least, most + 1):
            if value <= _LARGEST_EXACT:
                yield f"{name}=={value}", pattern, [value]
            if value > least:
                yield f"{name}<={value}", pattern, range(least, value + 1)


def phone_classes() -> dict[str, list[str]]:
    """Every distinct set of two or more phones that share one feature, or two."""
    features = sorted(set().union(*FEATURES.values()))
    names: dict[tuple[str, ...], str] = {}
    for shared in (*combinations(features, 1), *combinations(features, 2)):
        phones = tuple(phone for phone, own in FEATURES.items() if own.issuperset(shared))
        if len(phones) > 1:
            names.setdefault(phones, "_".join(shared))
    classes = {name: list(phones) for phones, name in names.items()}
    return classes | {
        "Voiceless": [*classes["Unvoiced"], PAUSE],
        "Resonant": [*classes["Vowel"], *classes["Sonorant"]],
        "Vocoid": [*classes["Vowel"], *classes["Approximant"]],
        "Closure": [*classes["Stop"], *classes["Affricate"]],
        "Noncontinuant": [*classes["Stop"], *classes["Affricate"], *classes["Nasal"]],
    }
