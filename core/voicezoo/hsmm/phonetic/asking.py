"""The questions that trees may ask of `IPA` labels. Those about phones follow from features."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from voicezoo.hsmm.labels import INVENTORY, PAUSES
from voicezoo.hsmm.phonelabels import phone_name
from voicezoo.hsmm.phonetic.contexts import CONTENT, CONTINUE, FALL, FUNCTION, PAUSE, RISE
from voicezoo.hsmm.phonetic.features import features, is_nucleus
from voicezoo.hsmm.phonetic.renaming import PHONE_FIELDS, VOWEL_FIELD

Patterns = dict[str, tuple[str, ...]]

# Each field's name, its pattern, and its least value and the greatest that is worth asking about.
_NUMBERS = """
    Seg_Fw @{}_ 1 4, Seg_Bw _{}/A: 1 4, L-Syl_Stress /A:{}_ 0 1, L-Syl_Accent _{}_ 0 1,
    L-Syl_Segs _{}/B: 0 4, C-Syl_Stress /B:{}- 0 1, C-Syl_Accent -{}- 0 1, C-Syl_Segs -{}@ 1 5,
    C-Syl_InWordFw @{}- 1 4, C-Syl_InWordBw -{}& 1 4, C-Syl_InPhraseFw &{}- 1 14,
    C-Syl_InPhraseBw -{}# 1 14, C-Syl_StressedBefore #{}- 1 6, C-Syl_StressedAfter -{}$ 1 6,
    C-Syl_AccentedBefore ${}- 1 6, C-Syl_AccentedAfter -{}! 1 6, C-Syl_SinceStress !{}- 0 4,
    C-Syl_UntilStress -{}; 0 4, C-Syl_SinceAccent ;{}- 0 5, C-Syl_UntilAccent -{}| 0 5,
    R-Syl_Stress /C:{}+ 0 1, R-Syl_Accent +{}+ 0 1, R-Syl_Segs +{}/D: 0 4, L-Word_Syls _{}/E: 0 4,
    C-Word_Syls +{}@ 1 5, C-Word_InPhraseFw @{}+ 1 8, C-Word_InPhraseBw +{}& 1 8,
    C-Word_ContentBefore &{}+ 0 4, C-Word_ContentAfter +{}# 0 4, C-Word_SinceContent #{}+ 0 3,
    C-Word_UntilContent +{}/F: 0 3, R-Word_Syls _{}/G: 0 4, L-Phrase_Syls /G:{}_ 0 8,
    C-Phrase_Syls /H:{}= 1 16, C-Phrase_InUttFw @{}= 1 3, C-Phrase_InUttBw ={}| 1 3,
    R-Phrase_Syls /I:{}= 0 8, Utt_Syls /J:{}+ 1 20
"""
_LARGEST_EXACT = 3
_TONE_FIELDS = {"L": "*/T:{}~*", "C": "*~{}%*", "R": "*%{}"}
_WORD_FIELDS = {"L": "*/D:{}_*", "C": "*/E:{}+*", "R": "*/F:{}_*"}
# A voice that has heard no yes/no question should take one as going on, and not as a fall.
_MELODIES = {"Fall": [FALL], "Rise": [CONTINUE, RISE], "HighRise": [RISE]}
_UNIONS = {
    "Closure": {"Stop", "Affricate"},
    "Noncontinuant": {"Stop", "Affricate", "Nasal"},
    "Noisy": {"Fricative", "Affricate"},
    "Resonant": {"Vowel", "Sonorant"},
    "Vocoid": {"Vowel", "Approximant"},
    "Heavy": {"Long", "Diphthong"},
    "EndsFront": {"ToFront", "Palatal", "Palatalised", "Labiopalatalised"},
    "Lips": {"Rounded", "Labialised", "Labiopalatalised"},
}


def _filled(questions: Iterable[tuple[str, str, Iterable[object]]]) -> Patterns:
    return {name: tuple(map(pattern.format, values)) for name, pattern, values in questions}


def structure_questions() -> Patterns:
    """About syllables, tones, words and phrases: the same in every language."""
    return _filled(_structure())


def _structure() -> Iterator[tuple[str, str, Iterable[object]]]:
    for name, pattern, least, most in map(str.split, _NUMBERS.split(",")):
        for value in range(int(least), int(most) + 1):
            if value <= _LARGEST_EXACT:
                yield f"{name}=={value}", f"*{pattern}*", [value]
            if value > int(least):
                yield f"{name}<={value}", f"*{pattern}*", range(int(least), value + 1)
    for place, pattern in _WORD_FIELDS.items():
        yield from ((f"{place}-Word_{kind}", pattern, [kind]) for kind in (CONTENT, FUNCTION))
    for name, melodies in _MELODIES.items():
        yield f"C-Phrase_{name}", "*|{}/I:*", melodies
    for place, pattern in _TONE_FIELDS.items():
        for tones in (*combinations(range(1, 10), 1), *combinations(range(1, 6), 2)):
            yield f"{place}-Syl_Tone_{''.join(map(str, tones))}", pattern, tones


def phone_questions(inventory: Iterable[str]) -> Patterns:
    """About a corpus's phones, as its labels spell them, and their natural classes."""
    phones = sorted(set(inventory) - PAUSES)
    classes = _classes(phones) | {f"Phone_{phone}": [phone] for phone in (*phones, PAUSE)}
    vowels = {phone for phone in phones if is_nucleus(phone_name(phone))}
    questions = [
        (f"{place}-{name}", pattern, members)
        for place, pattern in PHONE_FIELDS.items()
        for name, members in classes.items()
        if len(place) == 1 or name.count("_") == 0
    ]
    questions += [(f"C-Syl_{n}", VOWEL_FIELD, c) for n, c in classes.items() if set(c) < vowels]
    return _filled([*questions, (INVENTORY, PHONE_FIELDS["C"], [*phones, PAUSE])])


def _classes(phones: Iterable[str]) -> dict[str, list[str]]:
    """Every distinct set of two or more phones that share a feature or two, or all but a tone."""
    own = {phone: features(phone_name(phone)) for phone in phones}
    own = {p: f | {name for name, any_of in _UNIONS.items() if f & any_of} for p, f in own.items()}
    known = sorted(set().union(*own.values()))
    names: dict[tuple[str, ...], str] = {}
    for shared in (*combinations(known, 1), *combinations(known, 2)):
        members = tuple(phone for phone, has in own.items() if has.issuperset(shared))
        names.setdefault(members, "_".join(shared))
    bare = {phone: phone_name(phone).rstrip("˥˧˩ːʲʷᶣ") for phone in own}
    for phone in own:
        names.setdefault(tuple(p for p in own if bare[p] == bare[phone]), f"Like_{phone}")
    classes = {name: list(members) for members, name in names.items() if len(members) > 1}
    return classes | {"Voiceless": [*(p for p in own if "Unvoiced" in own[p]), PAUSE]}
