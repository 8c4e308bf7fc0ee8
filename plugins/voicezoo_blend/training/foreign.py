"""Recordings in another language than the base's, adapted across by a mapping of phones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from voicezoo import registry
from voicezoo.plugin import (
    PAUSES,
    PITCH,
    SPECTRUM,
    Floats,
    FrontEnd,
    Monophones,
    Utterance,
    Voice,
    VoicezooError,
    Word,
)
from voicezoo.training import Example, Run, gather, monophones

_CEPSTRA = 13
_VOICING_WEIGHT = 2.0
_WORD = 4
"""Phones in each made-up word."""


def check_can_take(base: Voice, dialect: str) -> None:
    """The base must be one of ours, in a language whose front end can label made-up words."""
    card = base.card
    reads = card.language in registry.offered("front_ends")
    if not (
        reads and base.monophones and registry.front_end(card.language).transcribes(card.labels)
    ):
        raise VoicezooError(
            f"the base {card.name!r} needs {card.labels} labels, and the corpus has {dialect} ones"
        )


def _sounds(models: Monophones) -> dict[str, Floats]:
    """Each phone's coarse spectrum and voicing, about the mean of them all."""
    spoken = [number for number, phone in enumerate(models.phones) if phone not in PAUSES]
    spectrum, voiced = models.streams[SPECTRUM][spoken], models.streams[PITCH][spoken].voiced
    assert voiced is not None
    points = np.dstack([spectrum.mean[..., :_CEPSTRA], _VOICING_WEIGHT * voiced])
    counts = None if spectrum.occupancy is None else spectrum.occupancy.sum(axis=1)
    points -= np.average(points.mean(axis=1), 0, counts)
    return {models.phones[n]: point[1:-1].ravel() for n, point in zip(spoken, points, strict=True)}


def nearest_phones(foreign: Monophones, home: Monophones) -> dict[str, str]:
    own = _sounds(home)
    return {
        phone: min(own, key=lambda other: float(np.square(own[other] - sound).sum()))
        for phone, sound in _sounds(foreign).items()
    }


def relabelled(phones: Sequence[str], mapping: Mapping[str, str], front_end: FrontEnd) -> Utterance:
    """A label for each phone, as if the mapped phones were words of the front end's language."""
    words = []
    runs = [(pause, list(run)) for pause, run in groupby(phones, PAUSES.__contains__)]
    for phrase in ([mapping[phone] for phone in run] for pause, run in runs if not pause):
        for start in range(0, len(phrase), _WORD):
            own = tuple(phrase[start : start + _WORD])
            words.append(Word("word", own, (1,), pause=start + _WORD >= len(phrase)))
    made, at, labels = front_end.label(words).labels, int(not runs[0][0]), list[str]()
    for pause, run in runs:
        labels += [made[at]] * len(run) if pause else made[at : at + len(run)]
        at += 1 if pause else len(run)
    return Utterance(tuple(labels))


def in_terms_of(run: Run, base: Voice, examples: Sequence[Example]) -> list[Example]:
    """The aligned examples, with labels that the base can read.

    The contexts are made up, but alike in all of a speaker's emotions, so their errors cancel in
    the differences between those.
    """
    own = run.stage("Phone mapping", lambda: monophones(gather(run, examples, None)))
    mapping = nearest_phones(own, base.phone_models)
    front_end = registry.front_end(base.card.language)
    return [
        replace(e, utterance=relabelled(e.utterance.phones, mapping, front_end)) for e in examples
    ]
