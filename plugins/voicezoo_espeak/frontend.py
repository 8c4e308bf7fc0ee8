"""Text to labels, with eSpeak NG's pronunciations."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from voicezoo.plugin import PhoneticFrontEnd, VoicezooError
from voicezoo_espeak import numbers, phones, readings, scripts
from voicezoo_espeak.library import library

_ORDINAL = re.compile(r"[0-9]{1,2}\.")


class Espeak(PhoneticFrontEnd):
    def __init__(self, language: str) -> None:
        espeak = library()
        codes = [language.rsplit("-", cut)[0] for cut in range(language.count("-") + 1)]
        if not (known := [code for code in codes if code in espeak.voices]):
            raise VoicezooError(
                f"no plugin reads text in the language {language!r}, and eSpeak NG has no such "
                "code: give one like de, pl or pt-br, or give labels"
            )
        self.language, self.phonemiser = known[0], f"eSpeak NG {espeak.version}"
        self._main = self.language.partition("-")[0]
        self._scripts = scripts.scripts_of(self.language) | {"", scripts.LATIN}
        self._abbreviations = readings.abbreviations(self._main)
        self.question_words = readings.question_words(self._main)
        if not _said("a 1", self.language):
            raise VoicezooError(f"eSpeak NG has no rules for reading the language {language!r}")

    def abbreviates(self, word: str, following: str) -> bool:
        if readings.opens_sentence(following, self._main):
            return False
        ordinal = self._main in numbers.DOTTED_ORDINALS and _ORDINAL.fullmatch(f"{word}.")
        listed = not self._abbreviations.keys().isdisjoint(
            (word.lower(), f"{word}.{following}".lower())
        )
        # In German, a small letter alone is a unit, or else part of one such as d. h. or u. a.
        own = self._main == "de" and re.fullmatch(r"(?![glm])[a-z]|\w{3,}str", word)
        return bool(ordinal or own) or listed or super().abbreviates(word, following)

    def pronounce(self, word: str) -> Sequence[str]:
        return self.pronounce_phrase([word])[0]

    def pronounce_phrase(self, words: Sequence[str]) -> list[list[str]]:
        said: list[list[str]] = []
        words = self._readings(words)
        for language, run in groupby(words, self._language_of):
            own = list(run)
            if language is None:
                said += [[] for _ in own]
                continue
            # Before a capital, eSpeak NG takes an ordinal's dot for the end of a sentence.
            before = ["", *own]
            own = [w.lower() if b[-1:] == "." else w for b, w in zip(before, own, strict=False)]
            alone = [_said_alone(word, language) for word in own]
            said += phones.shared_out(_said(" ".join(own), language), alone)
        pairs = zip(pairwise(["", *words]), said, strict=True)
        return [readings.corrected(*pair, pieces, self._main) for pair, pieces in pairs]

    def split(self, text: str) -> Iterable[str]:
        """Parts of a word that are in different scripts are read apart."""
        for word in filter(None, numbers.WORD.findall(text)):
            if word.isascii() or len(set(map(self._language_of, word))) == 1:
                yield word
            else:
                parts = groupby(scripts.letters(word), self._language_of)
                yield from ("".join(part) for _, part in parts)

    def doubt(self, transcripts: Sequence[str]) -> str:
        from voicezoo_espeak.identifying import doubt

        return doubt(self.language, transcripts)

    def _readings(self, words: Sequence[str]) -> list[str]:
        """What eSpeak NG is given for each word."""
        found = list(map(self._spelt, words))
        for at, (word, following) in enumerate(pairwise(words)):
            apart = self._abbreviations.get(f"{word}{following}".lower().removesuffix("."))
            if word.endswith(".") and apart and " " in apart:
                found[at : at + 2] = apart.split(" ", 1)
            else:
                found[at : at + 2] = numbers.with_next(found[at], found[at + 1], self._main)
        return found

    def _spelt(self, word: str) -> str:
        if _ORDINAL.fullmatch(word):
            return word
        word = readings.spelt_out(word, self._main).removesuffix(".")
        known = self._abbreviations.get(word.lower()) if not word.isupper() else None
        return known or numbers.rewritten(word, self._main)

    def _language_of(self, word: str) -> str | None:
        """A word in a foreign script is read as a language of that script would read it."""
        if word.isascii():
            return self.language
        found = next(filter(None, map(scripts.script, word)), "")
        return self.language if found in self._scripts else scripts.reader(found)


def _said(text: str, language: str) -> list[str]:
    output = library().phonemes(text, library().voices[language])
    return phones.parse(output, language.partition("-")[0] in readings.TONAL)


_said_alone = lru_cache(maxsize=20_000)(_said)
