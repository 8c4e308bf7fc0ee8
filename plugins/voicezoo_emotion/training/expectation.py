"""What both ways of training from recordings share: the E-step, and global variance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from voicezoo.plugin import (
    PAUSES,
    PITCH,
    SPECTRUM,
    Array,
    Bools,
    Floats,
    Ints,
    Offsets,
    Questions,
    Shifter,
    Voice,
    centre_phone,
)
from voicezoo.training import (
    Example,
    Expectation,
    Moments,
    Run,
    Statistics,
    expectation,
    gather,
    posterior,
    under_voice,
)
from voicezoo_emotion.training.styles import Vector


class Group(NamedTuple):
    """What the recordings that are summed together have in common."""

    vector: Vector
    speaker: str = ""
    text: int = 0


@dataclass(frozen=True, eq=False)
class Estimate:
    """An MRHSMM part-way through training."""

    voice: Voice
    offsets: Offsets
    groups: Mapping[str, Group]
    """By recording."""
    speakers: Mapping[str, Mapping[str, Floats]] = field(default_factory=dict)
    """By speaker and stream, what is added to the means: (speech, pause) × 1 × dimensions."""

    @cached_property
    def shift(self) -> Shifter:
        return self.offsets.for_voice(self.voice.card, "")


def _step(estimate: Estimate, example: Example) -> Expectation:
    group, phones = estimate.groups[example.recording.id], example.utterance.phones
    pause = [int(phone in PAUSES) for phone in phones]
    own = {name: bias[pause] for name, bias in estimate.speakers.get(group.speaker, {}).items()}
    states = estimate.voice.states(example.utterance).shifted(own)
    row = estimate.shift(states, np.tile(group.vector, (len(phones), 1))).streams
    observed = example.observations()
    return expectation(example, observed, posterior(example, observed, row))


def expect(
    run: Run, examples: Sequence[Example], groups: Mapping[str, Group], estimate: Estimate | None
) -> Statistics:
    """The E-step. With no estimate the alignments are taken as true, which gives least squares."""
    step = _step if estimate else under_voice
    statistics = gather(run, examples, estimate, step, lambda each: groups[each.recording.id])
    if estimate:
        run.tell(f"log likelihood {statistics.log_likelihood:.3f} a frame")
    return statistics


@dataclass(frozen=True, eq=False)
class Design:
    """The regressors of each row of some statistics."""

    answers: Bools
    """Contexts × questions."""
    phones: Array
    """Each context's phone."""
    labels: Array
    context: Ints
    """Each row's context."""
    vectors: Floats
    speaker: Array
    text: Ints

    @classmethod
    def of(cls, statistics: Statistics, questions: Questions) -> "Design":
        numbers: dict[str, int] = {}
        context = np.array([numbers.setdefault(x, len(numbers)) for x in statistics.labels])
        labels = list(numbers)
        columns = (
            np.array(each)[statistics.group] for each in zip(*statistics.groups, strict=True)
        )
        phones = np.array([centre_phone(label) for label in labels])
        return cls(questions.answers(labels), phones, np.array(labels, object), context, *columns)

    @property
    def speech(self) -> Bools:
        """The contexts that are not pauses."""
        return ~np.isin(self.phones, list(PAUSES))


def less(moments: Moments, offset: Floats) -> Moments:
    """The moments of o − offset."""
    total = moments.total - moments.count[..., None] * offset
    return replace(moments, total=total, squares=moments.squares - offset * (moments.total + total))


def variance_offsets(
    sentences: Sequence[Mapping[str, Floats]], design: Floats
) -> dict[str, Floats]:
    """Regress the sentences' ln variance on sentences × regressors.

    By least absolute deviations, since a few F0 errors multiply a sentence's variance.
    """
    result = {}
    for name in (SPECTRUM, PITCH):
        logs = np.log(np.maximum([each[name] for each in sentences], 1e-10))
        known = ~np.isnan(logs[:, 0])
        logs, rows, weight = logs[known], design[known], np.ones((known.sum(), 1))
        for _ in range(20):
            result[name] = np.linalg.lstsq(rows * weight, logs * weight)[0]
            errors = np.abs(logs - rows @ result[name]).mean(axis=1, keepdims=True)
            weight = np.maximum(errors, 0.05) ** -0.5
    return result
