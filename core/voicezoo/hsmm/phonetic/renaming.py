"""Asking trees about phones that they never met, by way of the nearest ones that they did."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from voicezoo.hsmm.labels import ENGLISH, INVENTORY, PAUSES, family
from voicezoo.hsmm.phonelabels import escape_phone, phone_name
from voicezoo.hsmm.phonetic.contexts import FUNCTION, NONE
from voicezoo.hsmm.phonetic.features import nearest

PHONE_FIELDS = {"LL": "{}^*", "L": "*^{}-*", "C": "*-{}+*", "R": "*+{}=*", "RR": "*={}@*"}
VOWEL_FIELD = "*|{}/C:*"

_FESTIVAL = """
    ɑː:aa æ:ae ʌ:ah ɔː:ao aʊ:aw ə:ax aɪ:ay ɛ:eh ɚ:er eɪ:ey eː:ey ɪ:ih iː:iy i:iy oʊ:ow oː:ow ɔɪ:oy
    ʊ:uh uː:uw u:uw p:p b:b t:t d:d k:k ɡ:g tʃ:ch dʒ:jh f:f v:v θ:th ð:dh s:s z:z ʃ:sh ʒ:zh h:hh
    m:m n:n ŋ:ng l:l ɹ:r w:w j:y
"""
_ENGLISH = dict(pair.split(":") for pair in _FESTIVAL.split())
_LABEL = re.compile(r"(\w+)\^(\w+)-(\w+)\+(\w+)=(\w+)(@[^|]*)\|(\w+)(/C:.*)")
_PLACE_HOLDERS = (*PAUSES, NONE, "novowel")


class Renaming(dict[str, str]):
    """For each phone of an `IPA` label, the nearest that a voice knows, as its labels spell it."""

    def __init__(self, dialect: str, questions: Mapping[str, Sequence[str]]) -> None:
        super().__init__({name: name for name in _PLACE_HOLDERS})
        self.english = family(dialect) == ENGLISH
        # An .htsvoice file keeps only the questions that its trees ask.
        named = questions.get(INVENTORY) or chain.from_iterable(questions.values())
        own = {p[2:-2] for p in named if p[:2] + p[-2:] == "*-+*"}.difference(_PLACE_HOLDERS)
        self.known = _ENGLISH if self.english else {phone_name(phone): phone for phone in own}

    def __missing__(self, phone: str) -> str:
        found = self.known[nearest(phone_name(phone), self.known)] if self.known else phone
        return self.setdefault(phone, found)

    def label(self, label: str) -> str:
        if not (found := _LABEL.fullmatch(label)):
            return label
        phones = "{}^{}-{}+{}={}".format(*map(self.__getitem__, found.groups()[:5]))
        label = f"{phones}{found[6]}|{self[found[7]]}{found[8]}"
        if self.english:
            return label.partition("/T:")[0].replace(NONE, "x").replace(f":{FUNCTION}", ":in")
        return label

    def questions(
        self, questions: Mapping[str, Sequence[str]], phones: Iterable[str]
    ) -> dict[str, tuple[str, ...]]:
        """The voice's questions, rewritten to give the same answers about `phones` themselves."""
        phones = sorted({*map(escape_phone, map(phone_name, phones)), *_PLACE_HOLDERS})
        names = {*self.known.values(), *_PLACE_HOLDERS}
        instead: dict[str, list[str]] = {}
        for field in (*PHONE_FIELDS.values(), VOWEL_FIELD):
            instead |= {field.format(name): [] for name in names}
            for phone in phones:
                instead[field.format(self[phone])].append(field.format(phone))
        return {
            name: tuple(new for old in patterns for new in instead.get(old, [self._other(old)]))
            for name, patterns in questions.items()
        }

    def _other(self, pattern: str) -> str:
        """A pattern that names no phone."""
        if not self.english:
            return pattern
        pattern = re.sub(r"(?<=/[DEF]:)in\b|(?<=/[DF]:)in(?=_)", FUNCTION, pattern)
        pattern = re.sub(r"(?<![^\W_])x(?![^\W_])", NONE, pattern)
        return pattern if pattern.endswith("*") else f"{pattern}/T:*"
