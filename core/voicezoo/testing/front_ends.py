"""The contract of a front end."""

import pickle
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from voicezoo.errors import VoicezooError, collected_warnings
from voicezoo.hsmm.frontend import FrontEnd
from voicezoo.hsmm.labels import OTHER, PAUSES, dialect_of, family, has_context
from voicezoo.hsmm.phonelabels import phone_name
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.text import Span
from voicezoo.hsmm.utterance import Utterance
from voicezoo.speaking.languages import front_end_for
from voicezoo.testing.expectations import expect

_AWKWARD = ("", " \n", "?!", "12,5 % (3)", "\0 \u200b 😀", "Привет 你好 café", "a" * 300, "<b>&")


def check_front_end(language: str | FrontEnd, sentences: Sequence[str]) -> None:
    """Labels are whole, words own their phones, spans count, and odd text does no harm.

    `sentences` are two or more in its language, each of several words and with its final mark.
    """
    front_end = front_end_for(language) if isinstance(language, str) else language
    expect(len(sentences) > 1 and not isinstance(sentences, str), "give at least two sentences")

    def read(*spans: str | Span) -> list[Utterance]:
        return list(front_end.read((Span(s) if isinstance(s, str) else s for s in spans), {}))

    def labels(text: str) -> list[tuple[str, ...]]:
        return [utterance.labels for utterance in read(text)]

    for text in sentences:
        expect(len(found := read(text)) == 1, f"{text!r} gave {len(found)} utterances, not one")
        _check_utterance(found[0], front_end.labels, text)
    alone = list(map(labels, sentences))
    together = labels("\n".join(sentences))
    expect(together == [each[0] for each in alone], "a sentence changes with those around it")
    with ThreadPoolExecutor(4) as pool:
        again = list(pool.map(labels, list(sentences) * 4))
    expect(again == alone * 4, "it gives other labels the second time, or in other threads")

    controls = {"prosody.rate": 1.5}
    first, *_ = read(Span(sentences[0], controls), Span(pause=0.5), sentences[1])
    expect(all(w.span.controls == controls for w in first.words), "words must keep their span")
    expect(first.seconds, "a span's pause must be given in the utterance's seconds")
    for text in _AWKWARD:
        try:
            with suppress(VoicezooError), collected_warnings():
                for utterance in read(text):
                    _check_utterance(utterance, front_end.labels, text)
        except AssertionError:
            raise
        except Exception as error:
            raise AssertionError(f"{text[:20]!r} needs labels, none or a VoicezooError") from error
    if front_end.transcribes(front_end.labels):
        _check_training(front_end, sentences[0])


def _check_utterance(utterance: Utterance, dialect: str, text: str) -> None:
    labels, owners, about = utterance.labels, utterance.word_of_phone, repr(text[:40])
    expect(labels and all(map(has_context, labels)), f"{about} gave plain phones, not labels")
    found = {family(dialect_of(label)) for label in labels}
    expect(found <= {family(dialect), OTHER}, f"{about} gave {min(found)} labels, not {dialect}")
    expect(len(owners) == len(labels), f"{about}: word_of_phone needs a number for each label")
    pauses = [phone in PAUSES for phone in utterance.phones]
    expect(pauses[0] and pauses[-1], f"{about} must start and end with a pause")
    expect(pauses == [owner < 0 for owner in owners], f"{about}: only pauses have no word")
    order = [owner for owner, _ in groupby(owner for owner in owners if owner >= 0)]
    expect(order == list(range(len(utterance.words))), f"{about}: each word owns phones, in order")
    expect(all(0 <= at < len(labels) for at in utterance.seconds), f"{about}: seconds is astray")
    pickle.dumps(utterance)  # as it is to reach a worker process


def _check_training(front_end: FrontEnd, text: str) -> None:
    words = [replace(word, pause=False) for word in front_end.transcribe(text, {})]
    expect(len(words) > 1, f"transcribe must find the words of {text!r}")
    expect(all(front_end.variants(w)[0] == w for w in words), "a word is its own first variant")
    plain, broken = (
        front_end.label([replace(words[0], pause=p), *words[1:]]) for p in (False, True)
    )
    _check_utterance(broken, front_end.labels, text)
    expect(len(broken.labels) == len(plain.labels) + 1, "label must pause after a word.pause")
    said = [phone_name(phone) for phone in plain.phones[1:-1]]
    expect(said == [phone for w in words for phone in w.phones], "label must keep words' phones")
    answers = Questions(front_end.questions(), front_end.labels).answers(plain.labels)
    expect((answers != answers[0]).any(), "its questions cannot tell its labels apart")
