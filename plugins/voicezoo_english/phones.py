"""Festival's `radio` phone set: its phonetic features, its syllables, and IPA and ARPAbet."""

from functools import lru_cache
from itertools import pairwise

from voicezoo_english.tables import word_list

Sounds = tuple[str, ...]
"""A pronunciation, with a stress digit on each vowel: `("k", "ae1", "t")`."""

FEATURES = {
    phone: frozenset(features.split())
    for phone, features in {
        "aa": "Vowel Low Back Long Unrounded",
        "ae": "Vowel Low Front Short Unrounded",
        "ah": "Vowel Mid Central Short Unrounded",
        "ao": "Vowel Low Back Long Rounded",
        "aw": "Vowel Low Central Diphthong Unrounded Backing",
        "ax": "Vowel Mid Central Short Unrounded Reduced",
        "ay": "Vowel Low Central Diphthong Unrounded Fronting",
        "eh": "Vowel Mid Front Short Unrounded",
        "er": "Vowel Mid Central Long Unrounded Rhotic",
        "ey": "Vowel Mid Front Diphthong Unrounded Fronting",
        "ih": "Vowel High Front Short Unrounded Reduced",
        "iy": "Vowel High Front Long Unrounded Fronting",
        "ow": "Vowel Mid Back Diphthong Rounded Backing",
        "oy": "Vowel Mid Back Diphthong Rounded Fronting",
        "uh": "Vowel High Back Short Rounded",
        "uw": "Vowel High Back Long Rounded Backing",
        "p": "Consonant Obstruent Stop Unvoiced Labial Bilabial",
        "b": "Consonant Obstruent Stop Voiced Labial Bilabial",
        "t": "Consonant Obstruent Stop Unvoiced Coronal Alveolar",
        "d": "Consonant Obstruent Stop Voiced Coronal Alveolar",
        "k": "Consonant Obstruent Stop Unvoiced Velar",
        "g": "Consonant Obstruent Stop Voiced Velar",
        "ch": "Consonant Obstruent Affricate Unvoiced Coronal Palatal Sibilant",
        "jh": "Consonant Obstruent Affricate Voiced Coronal Palatal Sibilant",
        "f": "Consonant Obstruent Fricative Unvoiced Labial",
        "v": "Consonant Obstruent Fricative Voiced Labial",
        "th": "Consonant Obstruent Fricative Unvoiced Coronal Dental",
        "dh": "Consonant Obstruent Fricative Voiced Coronal Dental",
        "s": "Consonant Obstruent Fricative Unvoiced Coronal Alveolar Sibilant",
        "z": "Consonant Obstruent Fricative Voiced Coronal Alveolar Sibilant",
        "sh": "Consonant Obstruent Fricative Unvoiced Coronal Palatal Sibilant",
        "zh": "Consonant Obstruent Fricative Voiced Coronal Palatal Sibilant",
        "hh": "Consonant Obstruent Fricative Unvoiced",
        "m": "Consonant Sonorant Nasal Voiced Labial Bilabial",
        "n": "Consonant Sonorant Nasal Voiced Coronal Alveolar",
        "ng": "Consonant Sonorant Nasal Voiced Velar",
        "l": "Consonant Sonorant Approximant Liquid Voiced Coronal Alveolar",
        "r": "Consonant Sonorant Approximant Liquid Voiced Coronal Rhotic",
        "w": "Consonant Sonorant Approximant Glide Voiced Labial Rounded",
        "y": "Consonant Sonorant Approximant Glide Voiced Palatal",
    }.items()
}
VOWELS = frozenset(phone for phone, features in FEATURES.items() if "Vowel" in features)

_ONSETS = frozenset(
    tuple(onset.split("-"))
    for onset in (
        *(phone for phone in FEATURES if phone != "ng"),
        *word_list("p-r b-r t-r d-r k-r g-r f-r th-r sh-r p-l b-l k-l g-l f-l s-l t-w d-w k-w g-w"),
        *word_list("s-w p-y b-y k-y g-y f-y v-y m-y hh-y hh-w s-p s-t s-k s-m s-n s-p-r s-t-r"),
        *word_list("s-k-r s-p-l s-k-l s-k-w s-p-y s-k-y"),
    )
)

IPA = dict(
    pair.split(":")
    for pair in word_list(
        "ɑ:aa æ:ae ʌ:ah ɔ:ao aʊ:aw ə:ax aɪ:ay ɛ:eh ɚ:er eɪ:ey ɪ:ih i:iy oʊ:ow ɔɪ:oy ʊ:uh "
        "u:uw p:p b:b t:t d:d k:k ɡ:g t͡ʃ:ch d͡ʒ:jh f:f v:v θ:th ð:dh s:s z:z ʃ:sh ʒ:zh "
        "h:hh m:m n:n ŋ:ng l:l ɹ:r w:w j:y"
    )
)
_STRESS_MARKS = {"ˈ": "1", "ˌ": "2"}


def with_stress(phone: str, level: str) -> str:
    """Mark a vowel's stress. Unstressed `ah` is the phone `ax`, and the reverse."""
    if phone in ("ah", "ax"):
        phone = "ax" if level == "0" else "ah"
    return phone + level if phone in VOWELS else phone


@lru_cache(maxsize=256)
def from_lexicon_ipa(symbol: str) -> str:
    """One phone as gruut writes it, with any stress mark straight before the vowel."""
    return with_stress(IPA[symbol.lstrip("ˈˌ")], _STRESS_MARKS.get(symbol[0], "0"))


def sounds(arpabet: str) -> Sounds:
    return tuple(arpabet.split())


def split_stress(pronunciation: Sounds) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """The bare phones, and each vowel's stress."""
    return (
        tuple([sound[:2] for sound in pronunciation]),
        tuple([int(sound[2]) for sound in pronunciation if len(sound) == 3]),
    )


def with_one_primary(pronunciation: Sounds) -> Sounds:
    """Keep the first primary stress and weaken the rest; if there is none, make one."""
    vowels = [index for index, sound in enumerate(pronunciation) if len(sound) == 3]
    if not vowels:
        return pronunciation
    chosen = min(
        vowels, key=lambda i: ("120".index(pronunciation[i][2]), pronunciation[i] == "ax0")
    )
    return tuple(
        with_stress(sound[:2], "1") if index == chosen else sound.replace("1", "2")
        for index, sound in enumerate(pronunciation)
    )


@lru_cache(maxsize=4096)
def syllables(phones: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    """Give each vowel the longest run of consonants before it that could begin a word."""
    vowels = [index for index, phone in enumerate(phones) if phone in VOWELS]
    starts = [0]
    for before, vowel in pairwise(vowels):
        onsets = (i for i in range(before + 1, vowel) if phones[i:vowel] in _ONSETS)
        starts.append(next(onsets, vowel))
    return tuple(phones[a:b] for a, b in zip(starts, [*starts[1:], len(phones)], strict=True))
