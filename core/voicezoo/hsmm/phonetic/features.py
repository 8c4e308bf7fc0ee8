"""What a phone written in IPA is like, and which other phone is most like it."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

_PLACES = {
    "Bilabial Labial": 0.0,
    "Labiodental Labial": 0.5,
    "Dental Coronal": 1.6,
    "Alveolar Coronal": 2.0,
    "Postalveolar Coronal": 2.8,
    "Retroflex Coronal": 3.0,
    "Alveolopalatal Coronal": 3.2,
    "Palatal Dorsal": 3.4,
    "Velar Dorsal": 5.0,
    "Uvular Dorsal": 5.4,
    "Pharyngeal Guttural": 6.0,
    "Glottal Guttural": 6.3,
}
# The IPA chart: a manner, how open it is, and for each place its voiceless and voiced letters.
_CONSONANTS = {
    "Stop Obstruent": (0.0, "pb .. .. td .. ʈɖ .. cɟ kɡ qɢ ʡ. ʔ."),
    "Stop Obstruent Implosive": (0.0, ".ɓ .. .. .ɗ .. .. .. .ʄ .ɠ .ʛ .. .."),
    "Stop Obstruent Click": (0.0, "ʘ. .. ǀ. ǁ. ǃ. .. .. ǂ. .. .. .. .."),
    "Fricative Obstruent": (1.5, "ɸβ fv θð sz ʃʒ ʂʐ ɕʑ çʝ xɣ χʁ ħʕ hɦ"),
    "Fricative Obstruent Lateral": (1.5, "ʍ. .. .. ɬɮ .. .. .. .. ɧ. .. .. .."),
    "Nasal Sonorant": (3.0, ".m .ɱ .. .n .. .ɳ .ȵ .ɲ .ŋ .ɴ .. .."),
    "Trill Liquid Sonorant": (3.0, ".ʙ .. .. .r .. .. .. .. .. .ʀ .. .."),
    "Tap Liquid Sonorant": (3.0, ".. .ⱱ .ɺ .ɾ .. .ɽ .. .. .. .. .. .."),
    "Lateral Liquid Approximant Sonorant": (3.0, ".. .. .ɫ .l .. .ɭ .. .ʎ .ʟ .. .. .."),
    "Liquid Approximant Sonorant": (3.0, ".. .. .. .ɹ .. .ɻ .. .. .. .. .. .."),
    "Glide Approximant Sonorant": (3.0, ".w .ʋ .. .. .. .. .ɥ .j .ɰ .. .. .."),
}
_ALSO = {"Sibilant": "szʃʒʂʐɕʑ", "Rhotic": "rɾɽɺɹɻʀʁɚɝʅ", "Rounded": "wɥʍyʉuʏʊøɵoœɞɔɶɒ"}
# Each vowel's openness, from 0 to 6, and backness, from 0 to 2.
_VOWELS = {
    **{"iy": (0, 0.0), "ɨʉɿʅ": (0.5, 1.0), "ɯu": (0, 2.0), "ɪʏ": (1, 0.3), "ᵻ": (1, 1.0)},
    **{"ʊ": (1, 1.7), "eø": (2, 0.0), "ɘɵ": (2, 1.0), "ɤo": (2, 2.0), "əɚ": (3, 1.0)},
    **{"ɛœ": (4, 0.1), "ɜɝɞ": (4, 1.0), "ʌ": (4.5, 1.4), "ɔ": (4, 2.0), "æ": (5, 0.2)},
    **{"ɐ": (5, 1.0), "aɶ": (6, 1.0), "ɑɒ": (6, 1.6)},
}
# Each mark's feature, and how much it sets two phones apart.
_MARKS = {
    **{"ː": ("Long", 0.3), "ˑ": ("Long", 0.3), "\u0303": ("Nasalised", 0.4)},
    **{"ʰ": ("Aspirated", 0.4), "ʱ": ("Aspirated", 0.4), "ʼ": ("Ejective", 0.3)},
    **{"ʲ": ("Palatalised", 0.3), "ʷ": ("Labialised", 0.3), "ᶣ": ("Labiopalatalised", 0.3)},
    **{"ˤ": ("Emphatic", 0.3), "ˠ": ("Emphatic", 0.3), "\u0329": ("Syllabic", 0.2)},
    **{"˥": ("ToneHigh", 0.5), "˧": ("ToneMid", 0.5), "˩": ("ToneLow", 0.5)},
}
_APART = dict(_MARKS.values()) | {"Nasal": 1.5, "Lateral": 1.0, "Sibilant": 0.5, "Glide": 0.8}
_APART |= {"Voiced": 0.9, "Rounded": 0.85, "Rhotic": 0.8, "Trill": 0.1, "Tap": 0.1}


class _Letter(NamedTuple):
    features: frozenset[str]
    openness: float
    place: float


def _chart() -> dict[str, _Letter]:
    chart = {}
    for manner, (openness, row) in _CONSONANTS.items():
        for (names, place), pair in zip(_PLACES.items(), row.split(), strict=True):
            for letter, voicing in zip(pair, ("Unvoiced", "Voiced"), strict=True):
                chart[letter] = (f"Consonant {manner} {names} {voicing}", openness, place / 2)
    for letters, (openness, back) in _VOWELS.items():
        height = "High" if openness < 2 else "Mid" if openness < 5 else "Low"
        names = f"Vowel Voiced {height} {('Front', 'Central', 'Back')[round(back)]}"
        for letter in letters:
            lax = " Lax" * (letter in "ɪʏʊᵻɛœɔəɚɜɐ") + " Reduced" * (letter in "əɚɜɐᵻ")
            chart[letter] = (names + lax, 10 + openness / 2, back)
    del chart["."]
    return {
        letter: _Letter(frozenset([*names.split(), *(n for n in _ALSO if letter in _ALSO[n])]), *at)
        for letter, (names, *at) in chart.items()
    }


LETTERS = _chart()


def _letters(phone: str) -> list[_Letter]:
    bases = (c if c in LETTERS else unicodedata.normalize("NFD", c)[0] for c in phone)
    return [LETTERS[base] for base in bases if base in LETTERS]


@lru_cache(maxsize=4096)
def features(phone: str) -> frozenset[str]:
    """Such as Vowel, Long, Stop and Velar. There are none for what is not IPA."""
    letters = _letters(phone)
    if not letters:
        return frozenset()
    vowels = [letter for letter in letters if "Vowel" in letter.features]
    marks = {_MARKS[c][0] for c in unicodedata.normalize("NFD", phone) if c in _MARKS}
    first, last = (vowels or letters)[0].features, letters[-1].features
    if vowels and vowels[0] != vowels[-1]:
        ends = {f"To{name}" for name in vowels[-1].features & {"Front", "Central", "Back"}}
        return first | marks | ends | {"Diphthong"}
    if "Stop" in first and "Fricative" in last and not vowels:
        return last - {"Fricative"} | marks | {"Affricate"}
    return first | marks | ({"Long"} if len(letters) > 1 and first == last else set())


def is_nucleus(phone: str) -> bool:
    return not features(phone).isdisjoint(("Vowel", "Syllabic"))


def _ends(phone: str) -> tuple[_Letter, _Letter]:
    letters = _letters(phone) or [LETTERS["ə"]]
    letters = [letter for letter in letters if "Vowel" in letter.features] or letters
    if "Affricate" in features(phone):
        return letters[-1]._replace(openness=0.7), letters[-1]._replace(openness=0.7)
    return letters[0], letters[-1]


def distance(one: str, other: str) -> float:
    """Steps across the chart, at the phones' starts and ends, plus the features that differ."""
    ours, theirs = features(one), features(other)
    steps = sum(
        abs(a.openness - b.openness) + abs(a.place - b.place)
        for a, b in zip(_ends(one), _ends(other), strict=True)
    )
    if "Rhotic" in ours & theirs and "Consonant" in ours & theirs:
        steps /= 5  # one language's r stands for another's, however it is made
    return steps / 2 + sum(_APART.get(name, 0.0) for name in sorted(ours ^ theirs))


def nearest(phone: str, among: Iterable[str]) -> str:
    return min(among, key=lambda other: (distance(phone, other), other != phone, len(other), other))
