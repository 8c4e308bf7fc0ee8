"""Pronunciations as people write them: ARPAbet or IPA."""

import unicodedata

from voicezoo.plugin import VoicezooError
from voicezoo_english.phones import FEATURES, IPA, VOWELS, Sounds, with_one_primary, with_stress
from voicezoo_english.tables import table

MOST_PHONES = 200
_ARPABET = table("axr=er, ix=ih, ux=uw, dx=t, el=ax l, em=ax m, en=ax n, nx=n, h=hh, wh=w")
_IPA = IPA | table(
    "tʃ=ch, dʒ=jh, ʧ=ch, ʤ=jh, g=g, r=r, ɾ=t, ʔ=t, ɫ=l, ʍ=w, x=k, ç=hh, ʁ=r, ɲ=n y, ɝ=er, ɜ=er, "
    "ɜr=er, ɜɹ=er, ɒ=aa, a=aa, ɐ=ah, e=eh, o=ow, əʊ=ow, ɛɪ=ey, ᵻ=ih, ɨ=ih, ʉ=uw, y=uw, ø=er, "
    "œ=er, ai=ay, au=aw, ei=ey, ou=ow, ɔi=oy, oɪ=oy, ʌɪ=ay, ɑɪ=ay, ɑʊ=aw"
)


def looks_like_arpabet(text: str) -> bool:
    """True as well for ARPAbet with a slip in it, so that the slip can be reported."""
    parts = text.lower().split()
    vowels = [part for part in parts if part.rstrip("0123456789") in VOWELS]
    valid = sum(part.rstrip("0123456789") in FEATURES for part in parts)
    if any(part[-1].isdigit() for part in vowels):
        return True
    if len(parts) > 1 and any(
        len(part) == 3 and part[:2].isalpha() and part[2] in "012" for part in parts
    ):
        return valid > 0
    return (
        bool(vowels)
        and len(parts) > 1
        and (valid == len(parts) or (text.isupper() and 2 * valid > len(parts)))
    )


def parse(text: str) -> Sounds:
    lone_phone = text.strip().lower() in VOWELS
    said = _arpabet(text) if lone_phone or looks_like_arpabet(text) else _ipa(text)
    if not said:
        raise VoicezooError("the pronunciation is empty")
    if len(said) > MOST_PHONES:
        raise VoicezooError(f"the pronunciation has more than {MOST_PHONES} phones")
    return said


def _arpabet(text: str) -> Sounds:
    said = []
    for part in text.split():
        name, level = (part[:-1], part[-1]) if part[-1] in "012" else (part, "")
        phones = _ARPABET.get(name.lower(), name.lower()).split()
        if part in (".", "-"):
            continue
        if not phones or phones[0] not in FEATURES or (level and phones[0] not in VOWELS):
            raise VoicezooError(f"{part[:20]!r} is not an ARPAbet phone, such as K, AE1 or T")
        said += [with_stress(phone, level or "0") for phone in phones]
    return tuple(said) if any(map(str.isdigit, text)) else with_one_primary(tuple(said))


def _ipa(text: str) -> Sounds:
    letters = unicodedata.normalize("NFD", text.replace("ç", "h")).replace("'", "ˈ")
    for written, plain in (("ə˞", "ɚ"), ("n\u0329", "ən"), ("l\u0329", "əl"), ("m\u0329", "əm")):
        letters = letters.replace(written, plain)
    letters = "".join(c for c in letters if not unicodedata.combining(c) and c not in "ːˑ:ʰʲʷ˞‿()")
    said: list[str] = []
    level, index = "0", 0
    while index < len(letters):
        symbol = letters[index : index + 2]
        symbol = symbol if symbol in _IPA else symbol[0]
        index += len(symbol)
        if symbol in "ˈˌ":
            level = "1" if symbol == "ˈ" else "2"
        elif symbol in _IPA:
            for phone in _IPA[symbol].split():
                # A full vowel stays full, so that stress can still fall on it below.
                said.append("ah0" if (phone, level) == ("ah", "0") else with_stress(phone, level))
                level = "0" if phone in VOWELS else level
        elif symbol not in " ./[]-":
            raise VoicezooError(f"{symbol!r} is not an IPA symbol of English, nor is this ARPAbet")
    for index in range(len(said) - 1, 0, -1):
        before_vowel = len(said) > index + 1 and len(said[index + 1]) == 3
        if said[index - 1 : index + 1] == ["ax0", "r"] and not before_vowel:
            said[index - 1 : index + 1] = ["er0"]
    stressed = tuple(said) if "ˈ" in letters else with_one_primary(tuple(said))
    return tuple(sound.replace("ah0", "ax0") for sound in stressed)
