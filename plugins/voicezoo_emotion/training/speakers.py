"""An MRHSMM of many speakers: o = μ(context) + b(speaker) + H v.

The style vectors are centred within each speaker, so H sees only how a person differs from
themselves, in the same room. μ and b are there to be thrown away.
"""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from voicezoo.plugin import (
    DURATION,
    PAUSES,
    STRETCH,
    Floats,
    Forest,
    Layout,
    Offsets,
    Term,
    Tied,
    Voice,
    VoiceCard,
)
from voicezoo.training import (
    LEAST_OCCUPANCY,
    Dataset,
    Example,
    Moments,
    Regression,
    Residuals,
    Run,
    Statistics,
    cluster,
    monophones,
    pool,
    question_set,
    tie,
    voice_fields,
)
from voicezoo_emotion.training.expectation import Design, Estimate, Group, expect, less
from voicezoo_emotion.training.styles import Vector, centred_vectors

_TEXTS = 64
"""Texts fall into this many groups at most."""
_SWEEPS = 3


@dataclass(frozen=True, eq=False)
class Factored:
    """One language's recordings, with context and speaker taken out."""

    voice: Voice
    design: Design
    residuals: Mapping[str, Residuals]
    """`stretch` stands in for `duration`."""
    examples: Sequence[Example]


def _text(example: Example) -> int:
    phones = (phone for phone in example.utterance.phones if phone not in PAUSES)
    return zlib.crc32((example.recording.text or " ".join(phones)).lower().encode()) % _TEXTS


def speaker_biases(moments: Moments, mean: Floats, design: Design) -> tuple[Floats, Floats]:
    """What `mean` leaves of each speaker's speech and pauses: by speaker, and for each row."""
    names, speaker = np.unique(design.speaker, return_inverse=True)
    slot, size = 2 * speaker + ~design.speech[design.context], 2 * len(names)
    total = pool((moments.total - moments.count[..., None] * mean).sum(axis=1), slot, size)
    bias = total / (pool(moments.count.sum(axis=1), slot, size)[:, None] + 1)
    return bias.reshape(len(names), 2, 1, -1), bias[slot, None].astype(np.float32)


def _first_guess(moments: Moments, design: Design) -> tuple[Moments, Floats]:
    """The moments without speaker and style, and the styles' part, if neither had any context.

    Trees grown before the styles were taken out would ask about whatever goes with them.
    """
    mean, styled = np.zeros_like(moments.total), np.zeros_like(moments.total)
    speech = design.speech[design.context]
    kinds = [rows for rows in (speech, ~speech) if rows.any()]
    for rows in kinds:
        whole = moments[rows].overall()
        mean[rows] = whole.total / np.maximum(whole.count, 1e-9)
    bias = speaker_biases(moments, mean, design)[1]
    left = (moments.total - moments.count[..., None] * (mean + bias)).sum(axis=1)
    for rows in kinds:
        vectors, count = design.vectors[rows], moments.count[rows].sum(axis=1)
        columns = np.linalg.lstsq((vectors.T * count) @ vectors, vectors.T @ left[rows])[0]
        styled[rows] = (vectors @ columns)[:, None]
    return less(moments, bias + styled), styled


def factor(
    name: str, moments: Moments, forest: Forest, design: Design
) -> tuple[Tied, Floats, Term, Residuals]:
    """The M-step of one stream, by fitting μ, b and H in turn. H has a leaf for each of μ's."""
    answers, axes = design.answers[design.context], np.arange(design.vectors.shape[1])
    plain, styled = _first_guess(moments, design)
    for _ in range(_SWEEPS):
        tied = tie(name, forest, answers, plain, 1.0)
        mean = tied.leaves.mean.astype(np.float32)[forest.leaves(answers)]
        biases, bias = speaker_biases(moments, mean + styled, design)
        total = moments.total - moments.count[..., None] * (mean + bias)
        occupancy = tied.leaves.occupancy
        precision = 1 / np.average(tied.leaves.variance, axis=0, weights=occupancy)
        residuals = Residuals(moments.count, total, precision)
        regression = Regression(residuals, design.vectors, axes, design.answers, design.context)
        term = regression.fit(forest, 10 * LEAST_OCCUPANCY[name])
        styled = term.at(answers, design.vectors)
        plain = less(moments, bias + styled)
    return tie(name, forest, answers, plain, 1.0), biases, term, residuals


def _log_lengths(durations: Moments) -> Moments:
    """The moments of ln(a phone's frames). States' lengths are too noisy to carry over."""
    count = durations.count[..., None]
    length = np.log(durations.total.sum(axis=-1, keepdims=True) / count)
    return replace(durations, total=count * length, squares=count * length**2)


def factor_speakers(
    run: Run,
    dataset: Dataset,
    styles: tuple[str, ...],
    vectors: Mapping[str, Vector],
    question_file: Path | None,
) -> Factored:
    """Least squares on the first alignments, then EM."""
    centred = centred_vectors([example.recording for example in dataset.examples], vectors)
    groups = {
        each.recording.id: Group(centred[each.recording.id], each.speaker, _text(each))
        for each in dataset.examples
    }

    def maximise(
        statistics: Statistics, old: Estimate | None
    ) -> tuple[Estimate, Design, dict[str, Residuals]]:
        phones = monophones(statistics)
        questions = old.voice.questions if old else question_set(dataset, phones, question_file)
        design = Design.of(statistics, questions)
        if old:
            forests = {name: tied.forest for name, tied in old.voice.streams.items()}
        else:
            forests = _context_trees(run, statistics, design)
        streams, terms, residuals = {}, {}, {}
        speakers: dict[str, dict[str, Floats]] = {str(s): {} for s in np.unique(design.speaker)}
        for name, moments in statistics.streams.items():
            streams[name], biases, term, residuals[name] = factor(
                name, moments, forests[name], design
            )
            terms[name] = (term,)
            for own, bias in zip(speakers.values(), biases, strict=True):
                own[name] = bias
        card = VoiceCard(**voice_fields(dataset, streams))
        offsets = Offsets(styles, Layout.of(card), questions, terms)
        voice = Voice(card, questions, streams, {}, phones)
        return Estimate(voice, offsets, groups, speakers), design, residuals

    def step(
        old: Estimate | None, examples: Sequence[Example]
    ) -> tuple[Estimate, Sequence[Example]]:
        statistics = expect(run, examples, groups, old)
        return maximise(statistics, old)[0], statistics.examples

    def last(old: Estimate, examples: Sequence[Example]) -> Factored:
        statistics = expect(run, examples, groups, old)
        estimate, design, residuals = maximise(statistics, old)
        lengths = _log_lengths(statistics.streams[DURATION])
        *_, stretch = factor(DURATION, lengths, old.voice.streams[DURATION].forest, design)
        residuals[STRETCH] = replace(stretch, precision=1 / _mean_square(stretch))
        del residuals[DURATION]
        return Factored(estimate.voice, design, residuals, statistics.examples)

    estimate, examples = run.stage("Least squares", partial(step, None, dataset.examples))
    estimate, examples = run.stage("Re-estimation", partial(step, estimate, examples))
    return run.stage("Re-estimation", partial(last, estimate, examples))


def _mean_square(residuals: Residuals) -> Floats:
    squares = residuals.total**2 / residuals.count[..., None]
    return np.maximum(squares.mean(axis=(0, 1)), 1e-4)


def _context_trees(run: Run, statistics: Statistics, design: Design) -> dict[str, Forest]:
    streams = {
        name: _first_guess(moments, design)[0].pooled(design.context, len(design.answers))
        for name, moments in statistics.streams.items()
    }
    return cluster(run, design.answers, streams)
