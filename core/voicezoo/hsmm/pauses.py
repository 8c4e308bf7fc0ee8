"""Pauses as long as their punctuation asks. Labels do not record it, so trees cannot learn it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from voicezoo.hsmm.acoustics import DURATION
from voicezoo.hsmm.states import States
from voicezoo.hsmm.utterance import Utterance

BREATH, COMMA, CLAUSE, SENTENCE = "breath", "comma", "clause", "sentence"
_MARKS = {SENTENCE: ".!?…。！？।؟", CLAUSE: ";:—–；：؛"}
_FULL_STOPS = ".。।"
_LONE_WORD = 0.17
"""A word said alone, which few corpora have, gains this share of the gap between sentences."""
USUAL_PHONES = 20
"""The length of the phrases at which a pause has its kind's own length."""


class Pause(NamedTuple):
    phone: int
    kind: str
    size: float
    """The geometric mean of the phones in the phrases on either side, over the usual number."""


def pause_kind(punctuation: str) -> str:
    found = (kind for kind, marks in _MARKS.items() if set(marks) & set(punctuation))
    return next(found, COMMA if punctuation else BREATH)


def inner_pauses(utterance: Utterance) -> Iterator[Pause]:
    """The pauses that have words on both sides."""
    owners = utterance.word_of_phone
    lengths = [len(list(run)) for _, run in groupby(owners, lambda owner: owner < 0)]
    starts = np.cumsum([0, *lengths]).tolist()
    for run in range(1, len(lengths) - 1):
        if owners[at := starts[run]] < 0:
            marks = utterance.words[owners[at - 1]].punctuation
            kind = pause_kind(marks)
            if kind == SENTENCE and sum(map(marks.count, _FULL_STOPS)) != 1:
                kind = CLAUSE  # the sentence goes on: "Why?" she asked.
            yield Pause(at, kind, (lengths[run - 1] * lengths[run + 1]) ** 0.5 / USUAL_PHONES)


def with_pauses(states: States, frames: Mapping[str, float], growth: float) -> States:
    """Give each pause its kind's `frames`, times its size to the power of `growth`.

    The gap between two sentences is one's closing pause and the next one's opening. The opening
    stays short, so that speech starts promptly. A word that stands alone is drawn out a little.
    """
    utterance, duration = states.utterance, states.streams[DURATION]
    owners, mean = utterance.word_of_phone, duration.mean.copy()
    wanted = {
        pause.phone: frames[pause.kind] * min(max(pause.size, 0.25), 3) ** growth
        for pause in inner_pauses(utterance)
        if pause.kind in frames
    }
    closed = utterance.words and pause_kind(utterance.words[-1].punctuation) == SENTENCE
    if closed and owners and max(owners[0], owners[-1]) < 0 and SENTENCE in frames:
        wanted[len(owners) - 1] = max(frames[SENTENCE] - mean[0].sum(), mean[-1].sum())
    for phone, length in wanted.items():
        # The outer states hold one word's dying and the next one's start: never draw them out.
        own = mean[phone, 0]
        if length > own.sum():
            own[len(own) // 2] += length - own.sum()
        else:
            own *= length / own.sum()
    if len(utterance.words) == 1 and (said := np.equal(owners, 0)).any():
        mean[said] *= 1 + _LONE_WORD * frames.get(SENTENCE, 0) / mean[said].sum()
    return replace(states, streams={**states.streams, DURATION: replace(duration, mean=mean)})
