"""English text to labels."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from voicezoo.labels import ENGLISH
from voicezoo.text import FrontEnd, Span, Word
from voicezoo.utterance import Utterance
from voicezoo_english import contexts
from voicezoo_english.dictionary import entries
from voicezoo_english.function_words import FORMS, form, word_class
from voicezoo_english.guess import guess
from voicezoo_english.phones import Sounds, split_stress


class English(FrontEnd):
    labels = ENGLISH

    def read(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Utterance]:
        for span in spans:
            for sentence in re.split(r"(?<=[.?!])\s+", span.text):
                if words := self.transcribe(sentence, lexicon):
                    yield self.label([replace(word, span=span) for word in words])

    def transcribe(self, text: str, lexicon: Mapping[str, str]) -> list[Word]:
        found = re.findall(r"([a-z]+(?:'[a-z]+)*)([.,;:?!]*)", text.lower())
        words: list[Word] = []
        following: Sounds = ()
        for i, (word, marks) in reversed(list(enumerate(found))):
            if word in FORMS:
                opening = i == 0 or bool(found[i - 1][1])
                said = form(word, after_pause=opening, following=() if marks else following)
            else:
                said = entries(word)[0].sounds if entries(word) else guess(word)
            following = said
            words.append(
                Word(
                    word,
                    *split_stress(said),
                    bool(marks),
                    marks,
                    word_class(word),
                    not entries(word),
                )
            )
        return words[::-1]

    def variants(self, word: Word) -> list[Word]:
        forms = FORMS.get(word.text) or [entry.sounds for entry in entries(word.text)]
        found = {word.phones: word}
        for phones, stress in map(split_stress, forms):
            found.setdefault(phones, replace(word, phones=phones, stress=stress))
        return list(found.values())

    def label(self, words: Sequence[Word]) -> Utterance:
        return contexts.label(words)

    def questions(self) -> dict[str, tuple[str, ...]]:
        from voicezoo_english.questions import questions

        return questions()
