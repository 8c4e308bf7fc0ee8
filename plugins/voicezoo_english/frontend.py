"""English text to labels."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from voicezoo.plugin import ENGLISH, FrontEnd, Span, Utterance, Word
from voicezoo_english import contexts, homographs
from voicezoo_english.dictionary import entries
from voicezoo_english.function_words import FORMS, LETTER_NAME
from voicezoo_english.phones import split_stress
from voicezoo_english.pronounce import listed
from voicezoo_english.scanner import Scanner
from voicezoo_english.sentences import Sentence, add_breaths, sentences, words


class English(FrontEnd):
    labels = ENGLISH

    def read(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Utterance]:
        for tokens, lead in _sentences(spans, lexicon):
            add_breaths(tokens)
            utterance = contexts.label(words(tokens))
            owners = utterance.word_of_phone
            for index, owner in enumerate(owners):
                if owner < 0:
                    seconds = tokens[owners[index - 1]].seconds if index else lead
                    if seconds is not None:
                        utterance.seconds[index] = seconds
            yield utterance

    def transcribe(self, text: str, lexicon: Mapping[str, str]) -> list[Word]:
        return [word for tokens, _ in _sentences([Span(text)], lexicon) for word in words(tokens)]

    def variants(self, word: Word) -> list[Word]:
        # An entry with a role belongs to a homograph, most of them too rare to be worth offering.
        forms = FORMS.get(word.text) or [
            *filter(None, [listed(word.text)]),
            *(homographs.forms(word.text) or ()),
            *(entry.sounds for entry in entries(word.text) if not entry.role),
        ]
        others = dict(map(split_stress, reversed(forms)))
        # A letter's name and the user's own pronunciation stand as they are.
        if word.part_of_speech == LETTER_NAME or word.phones not in others:
            return [word]
        del others[word.phones]
        return [word, *(replace(word, phones=p, stress=s) for p, s in reversed(others.items()))]

    def label(self, words: Sequence[Word]) -> Utterance:
        return contexts.label(words)

    def questions(self) -> dict[str, tuple[str, ...]]:
        from voicezoo_english.questions import questions

        return questions()


def _sentences(spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Sentence]:
    if not lexicon:
        return sentences(Scanner().scan(spans))
    from voicezoo_english.user_lexicon import UserLexicon

    return sentences(Scanner(UserLexicon(lexicon)).scan(spans))
