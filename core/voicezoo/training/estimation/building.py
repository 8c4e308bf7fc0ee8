"""What turns a dataset and its trees into a voice: the questions and the card."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import linkage

from voicezoo import registry
from voicezoo.hsmm.acoustics import DURATION, PITCH, SPECTRUM
from voicezoo.hsmm.labels import ENGLISH, IPA, PAUSES, respell
from voicezoo.hsmm.phonetic.asking import phone_questions, structure_questions
from voicezoo.hsmm.questions import Questions
from voicezoo.models.cards import StreamCard
from voicezoo.models.monophones import Monophones
from voicezoo.speaking.languages import front_end_for
from voicezoo.training.alignment.dataset import Dataset
from voicezoo.training.estimation.label_questions import questions_for, read_questions

_CARET = re.compile(r"\^(?=[\d?]+=)|(?<=[\d?])\^(?=\*)")


def question_set(dataset: Dataset, phones: Monophones, file: Path | None = None) -> Questions:
    """The user's questions, or the front end's, or else ones found from the labels themselves."""
    if file:
        patterns = read_questions(file)
        if dataset.labels == ENGLISH:  # the HTS demo's file asks about the other spelling
            patterns = {n: tuple(_CARET.sub("@", p) for p in each) for n, each in patterns.items()}
    elif dataset.examples[0].utterance.words:
        patterns = front_end_for(dataset.language).questions()
    elif dataset.labels == IPA:
        patterns = structure_questions()
    else:
        labels = (label for example in dataset.examples for label in example.utterance.labels)
        labels = (respell(label, dataset.labels) for label in labels)
        patterns = questions_for(labels, phone_classes(phones))
        if dataset.labels == ENGLISH and registry.has_plugin("english"):
            patterns = {**patterns, **registry.front_end("en").questions()}
    if dataset.labels == IPA and not file:
        patterns = {**phone_questions(phones.phones), **patterns}
    questions = Questions(patterns, dataset.labels)
    questions.check_contexts(dataset.examples[0].utterance.labels)
    return questions


def phone_classes(phones: Monophones) -> dict[str, list[str]]:
    """Classes of phones that sound alike, for a language whose phonetics we do not know."""
    if len(phones.phones) < 3:
        return {}
    spectrum, voiced = phones.streams[SPECTRUM], phones.streams[PITCH].voiced
    assert voiced is not None
    points = np.column_stack([spectrum.mean[:, 1:-1, :13].mean(axis=1), 2 * voiced.mean(axis=1)])
    members = [[phone] for phone in phones.phones]
    for first, second, *_ in linkage(points, "ward")[:-1]:
        members.append(sorted(members[int(first)] + members[int(second)]))
    return {f"Class_{n}": group for n, group in enumerate(members[len(phones.phones) :], 1)}


def voice_fields(dataset: Dataset, streams: Mapping[str, object]) -> dict[str, Any]:
    """The fields of the `VoiceCard` for a voice with these streams."""
    phones = {phone for example in dataset.examples for phone in example.utterance.phones}
    return dataset.card_fields() | {
        "streams": {name: StreamCard() for name in streams if name != DURATION},
        "gv_off": tuple(f"*-{phone}+*" for phone in sorted(phones & PAUSES)),
    }
