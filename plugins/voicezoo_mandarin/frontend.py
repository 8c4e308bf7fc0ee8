"""Mandarin text to labels."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, islice, pairwise

from voicezoo import registry
from voicezoo.plugin import FrontEnd, PhoneticFrontEnd, VoicezooError, Word, printable, require
from voicezoo_mandarin import numbers, pinyin, readings
from voicezoo_mandarin.sandhi import Syllable, apply_sandhi

_HAN = r"[〇\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f]"
_FOREIGN = rf"(?:(?!{_HAN})[^\W\d_]|[\u0300-\u036f]|(?<=\w)'(?=\w))+"
_NUMBERED = re.compile(r"((?<![A-Za-z\d])(?:[A-Z](?=[a-z]))?(?:[a-zü:]+[0-5])+(?![A-Za-z\d]))")
_OTHER_CHINESE = ("yue", "hak", "nan", "wuu")


class Mandarin(PhoneticFrontEnd):
    language = "zh"

    def __init__(self, code: str = "zh") -> None:
        main, *rest = code.split("-")
        if main not in ("zh", "cmn") or not set(rest).isdisjoint(_OTHER_CHINESE):
            raise VoicezooError(f"{code!r} is not Mandarin, which is zh; Cantonese is yue")
        self.phonemiser = f"pypinyin {require('pypinyin', 'languages').__version__}"

    def split(self, text: str) -> Iterator[str]:
        parts = _NUMBERED.split(unicodedata.normalize("NFKC", text))
        for number, part in enumerate(parts):
            if number % 2 and pinyin.syllables(part):
                yield part
                continue
            for han, other in re.findall(f"({_HAN}+)|({_FOREIGN})", numbers.written_out(part)):
                yield from readings.segments(han) if han else [other]

    def interpreted(self, text: str, read_as: str) -> str:
        if read_as == "ordinal" and not text.lstrip().startswith("第"):
            return f"第{text.strip()}"
        if read_as in ("digits", "telephone"):
            return numbers.digits(text) if read_as == "digits" else numbers.telephone(text)
        return super().interpreted(text, read_as)

    def respelling(self, said: str, phonetic: bool) -> str | None:
        """Pinyin may stand wherever IPA may."""
        if pinyin.syllables(said.strip("/[]")):
            return said.strip("/[]")
        if said.isascii() and said[0] not in "/[" and (phonetic or re.search("[a-z][0-9]", said)):
            raise VoicezooError(f"'{printable(said)}' is not pinyin with tones, such as ni3 hao3")
        return super().respelling(said, phonetic)

    def pronounce(self, word: str) -> Sequence[str]:
        return self.pronounce_phrase([word])[0]

    def pronounce_phrase(self, words: Sequence[str]) -> list[list[str]]:
        # A respelling may be several words, or numbers.
        parts = [[w] if pinyin.syllables(w) or w.isalpha() else list(self.split(w)) for w in words]
        flat = [part for own in parts for part in own]
        plain = iter(readings.simplified("".join(flat)))
        flat = ["".join(islice(plain, len(part))) for part in flat]
        in_pinyin = any(map(pinyin.syllables, flat))
        found = [_syllables(flat, at, in_pinyin) for at in range(len(flat))]
        apply_sandhi(found)
        said = [
            _pieces(map(str, own)) if own or re.match(_HAN, word) else self._foreign(word)
            for word, own in zip(flat, found, strict=True)
        ]
        edges = pairwise(accumulate(map(len, parts), initial=0))
        return [[piece for own in said[start:end] for piece in own] for start, end in edges]

    def transcribe_row(
        self, text: str, columns: Mapping[str, str], lexicon: Mapping[str, str]
    ) -> list[Word]:
        """A `pinyin` column is what was said, so no sandhi is applied to it."""
        words, given = self.transcribe(text, lexicon), columns.get("pinyin", "")
        if not re.search(r"[1-5\u00e0-\u01dc]", given):
            return words
        if not (said := pinyin.syllables(" ".join(re.findall(r"[\w:]+", given)))):
            raise VoicezooError(f"its pinyin cannot be read: '{printable(given)}'")
        if len(said) != sum(len(word.syllables) for word in words):
            return [self.word(each, _pieces([each])) for each in said]
        rest = iter(said)
        return [
            replace(
                self.word(word.text, _pieces(islice(rest, len(word.syllables)))),
                pause=word.pause,
                punctuation=word.punctuation,
            )
            for word in words
        ]

    def doubt(self, transcripts: Sequence[str]) -> str:
        text = " ".join(transcripts[:400])
        if len(re.findall("[ぁ-ヺ]", text)) > len(text) / 5:
            return "they look like 'ja'"
        own = len(re.findall(_HAN, text))
        foreign = [w for w in re.findall(_FOREIGN + r"\d?", text) if not pinyin.syllables(w)]
        own += len(re.findall(_FOREIGN, text)) - len(foreign)
        return "they are in neither characters nor pinyin" if len(foreign) > 4 * own + 10 else ""

    @cached_property
    def _english(self) -> FrontEnd:
        return registry.get("front_ends", "*")("en-us")

    def _foreign(self, text: str) -> list[str]:
        """As English, with a high tone on each stressed syllable and a neutral one on the rest."""
        said: list[str] = []
        for word in self._english.transcribe(text, {}):
            phones = iter(word.phones)
            for size, stress in zip(word.syllables, word.stress, strict=True):
                said += ["ˈ"] * bool(stress) + _toned(list(islice(phones, size)), bool(stress))
        return said


def _syllables(words: Sequence[str], at: int, in_pinyin: bool) -> list[Syllable]:
    word = words[at]
    if re.match(_HAN, word):
        said = list(zip(word, readings.reading(words, at), strict=True))
    else:
        said = [("", each) for each in pinyin.syllables(word, in_pinyin and word.islower()) or ()]
    return [Syllable(character, s[:-1], s[-1]) for character, s in said if pinyin.phones(s)]


def _pieces(syllables: Iterable[str]) -> list[str]:
    """A word's first syllable with a tone counts as its stressed one."""
    pieces: list[str] = []
    for syllable in syllables:
        opening, *halves = pinyin.phones(syllable)
        stress = [] if syllable.endswith("5") else ["ˌ" if "ˈ" in pieces else "ˈ"]
        pieces += [opening, *stress, *halves, syllable[-1]]
    return pieces


def _toned(phones: Sequence[str], stressed: bool) -> list[str]:
    """A foreign syllable with its vowel in two halves, as a final has them."""
    level, tone = ("˥", "1") if stressed else ("˧", "5")
    said = []
    for phone in phones:
        vowels = re.findall("[aeiouyæɐɑɒɔəɚɛɜɪʊʌᵻ]", phone)
        said += [vowels[0] + level, vowels[-1] + level] if vowels else [phone]
    return [*said, tone]
