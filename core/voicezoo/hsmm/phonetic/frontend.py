"""A front end that needs only to be told how words are pronounced."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from voicezoo.errors import VoicezooError, warn
from voicezoo.hsmm.frontend import FrontEnd
from voicezoo.hsmm.labels import IPA
from voicezoo.hsmm.phonetic.contexts import label_words
from voicezoo.hsmm.phonetic.notation import Pronunciation, as_pieces, pieces, pronounced
from voicezoo.hsmm.phonetic.scanning import Entries, cleaned, entries, runs
from voicezoo.hsmm.phonetic.sentences import END, Sentence, Token, sentences
from voicezoo.hsmm.text import Span, Word
from voicezoo.hsmm.utterance import Utterance

_ONLY_IPA = re.compile(r"^[/\[].*[/\]]$|[ˈˌːɐ-ɘɚ-ʯ]", re.DOTALL)
_SPELT = ("characters", "spell-out", "letters", "verbatim", "digits", "telephone")
_LONGEST_WORD, _LONGEST_PRONUNCIATION = 60, 1000
_BREATH = 32
"""The most syllables between two pauses."""
_MOST_WARNINGS = 5


class PhoneticFrontEnd(FrontEnd):
    """Override `pronounce`. Sentences, spans, the lexicon, labels and questions are done here."""

    labels = IPA
    abbreviations: Collection[str] = ()
    """Words, in lower case, whose full stop does not end a sentence."""
    question_words: Collection[str] = ()
    """A question that opens with one of these, in lower case, does not end in a rise."""

    def pronounce(self, word: str) -> Pronunciation:
        """A written word in IPA, or nothing if it cannot be read."""
        raise NotImplementedError(f"{type(self).__name__} must say how words are pronounced")

    def pronounce_phrase(self, words: Sequence[str]) -> Sequence[Pronunciation]:
        """The words between two pauses. Override this where they change each other.

        Here an abbreviation still has its full stop, and a user's respelling may be several words.
        """
        parts = ([self.pronounce(part) for part in w.removesuffix(".").split()] for w in words)
        return [[p for said in own for p in (*as_pieces(said), ".")] for own in parts]

    def split(self, text: str) -> Iterable[str]:
        """The words of a stretch of text that has no punctuation."""
        return text.split()

    def abbreviates(self, word: str, following: str) -> bool:
        """Whether a full stop after the word is part of it. The next word may not be known yet."""
        initials = re.fullmatch(r"(?:[^\W\d]{1,2}\.)*[^\W\d]", word) and not word.islower()
        return bool(initials) or word.lower() in self.abbreviations

    def respelling(self, said: str, phonetic: bool) -> str | None:
        """A user's pronunciation as text to read in the word's place, or None if it is IPA."""
        return None if phonetic or _ONLY_IPA.search(said) else said

    def interpreted(self, text: str, read_as: str) -> str:
        """A span's text, rewritten so that it is read as its `read_as` asks."""
        return " ".join(filter(str.isalnum, text)) if read_as.startswith(_SPELT) else text

    @staticmethod
    def word(text: str, pronunciation: Pronunciation) -> Word:
        """A word with its phones, syllables, stress and tones."""
        return pronounced(text, pronunciation)

    def read(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Utterance]:
        skipped: list[str] = []
        spoke, warnings = False, 0
        for tokens, lead in self._sentences(spans, lexicon):
            said = self._said(tokens, skipped)
            if said and skipped and (warnings := warnings + 1) <= _MOST_WARNINGS:
                warn(f"this voice cannot read, and skipped, {' '.join(skipped)[:40]!r}")
            if said:
                spoke, skipped = True, []
                utterance = self.label(_with_breaths([word for word, _ in said]))
                for at, (before, owner) in enumerate(pairwise([-1, *utterance.word_of_phone])):
                    if owner < 0 and (seconds := said[before][1] if at else lead) is not None:
                        utterance.seconds[at] = seconds
                yield utterance
            del skipped[40:]
        if skipped and not spoke:
            raise VoicezooError(f"this voice cannot read {' '.join(skipped)[:40]!r}")
        if skipped:
            warn(f"this voice cannot read, and skipped, {' '.join(skipped)[:40]!r}")

    def transcribe(self, text: str, lexicon: Mapping[str, str]) -> list[Word]:
        found = self._sentences([Span(text)], lexicon)
        return [word for tokens, _ in found for word, _ in self._said(tokens, [])]

    def label(self, words: Sequence[Word]) -> Utterance:
        return label_words(words, self.question_words)

    def questions(self) -> dict[str, tuple[str, ...]]:
        """Training adds those about phones, once it knows which ones the corpus has."""
        from voicezoo.hsmm.phonetic.asking import structure_questions

        return structure_questions()

    def _sentences(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Sentence]:
        own = entries(tuple(lexicon.items()))
        return sentences((e for span in spans for e in self._scan(span, own)), self.abbreviates)

    def _scan(self, span: Span, lexicon: Entries) -> Iterator[Token | str | float]:
        text = cleaned(span.text)
        if span.phones:
            yield self._given(text.strip() or span.phones, span.phones, span, phonetic=True)
            text = ""
        elif span.read_as:
            text = self.interpreted(text, span.read_as)
        for piece, said in lexicon.split(text):
            if said is not None:
                yield self._given(piece, said, span, phonetic=False)
                continue
            for run, mark in runs(piece):
                for word in self.split(run):
                    parts = (
                        word[n : n + _LONGEST_WORD] for n in range(0, len(word), _LONGEST_WORD)
                    )
                    yield from (Token(part, span, part) for part in parts)
                yield from filter(None, [mark])
        if span.pause is not None:
            yield float(span.pause)
        if span.ends_sentence:
            yield END

    def _given(self, written: str, said: str, span: Span, phonetic: bool) -> Token:
        said = cleaned(said).strip()
        if not any(map(str.isalnum, said)) or len(said) > _LONGEST_PRONUNCIATION:
            raise VoicezooError(f"the pronunciation of {written[:40]!r} is empty or too long")
        if reading := self.respelling(said, phonetic):
            return Token(written, span, reading)
        return Token(written, span, written[:_LONGEST_WORD], tuple(pieces(said.strip("/[]"))))

    def _said(self, tokens: Sequence[Token], skipped: list[str]) -> list[tuple[Word, float | None]]:
        """Each word, and the fixed length of the pause after it. Unreadable ones are `skipped`."""
        ends = [n for n, token in enumerate(tokens, 1) if token.pause or n == len(tokens)]
        phrases = ([token.reading for token in tokens[a:b]] for a, b in pairwise([0, *ends]))
        sounds = [sound for phrase in phrases for sound in self.pronounce_phrase(phrase)]
        said: list[tuple[Word, float | None]] = []
        for token, sound in zip(tokens, sounds, strict=True):
            word = pronounced(token.written, token.phones or sound)
            if not word.phones:
                skipped += [token.written] * any(map(str.isalnum, token.written))
                if not said or not (token.punctuation or token.seconds is not None):
                    continue
                word = said.pop()[0]  # its pause goes to the word before
            else:
                word = replace(word, span=token.span)
            marked = replace(word, pause=token.pause, punctuation=token.punctuation)
            said.append((marked, token.seconds))
        return said


def _with_breaths(words: list[Word]) -> list[Word]:
    """Break long phrases near their middles, best between a stressed word and a weak one."""
    ends = [n for n, word in enumerate(words, 1) if word.pause or n == len(words)]
    for start, end in pairwise([0, *ends]):
        if end - start > 5 and sum(len(word.syllables) for word in words[start:end]) > _BREATH:
            _, cut = max(
                ((1 in a.stress) + (1 not in b.stress) - abs(2 * at - start - end) / 6, at)
                for at, (a, b) in enumerate(pairwise(words[start:end]), start + 1)
            )
            words[cut - 1] = replace(words[cut - 1], pause=True)
            return _with_breaths(words)
    return words
