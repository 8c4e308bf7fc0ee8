"""The steps from an aligned dataset to a voice."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from voicezoo.hsmm.questions import Questions
from voicezoo.models.cards import VoiceCard
from voicezoo.models.voice import Voice
from voicezoo.training.alignment.dataset import Dataset
from voicezoo.training.alignment.statistics import gather
from voicezoo.training.corpus.examples import Example
from voicezoo.training.estimation.building import question_set, voice_fields
from voicezoo.training.estimation.maximisation import (
    cluster,
    example_variances,
    global_variance,
    monophones,
    tie,
)
from voicezoo.training.run import Run

Progress = tuple[Voice, Sequence[Example]]
"""A voice, and the examples as the voice before it aligned them."""


def train_voice(
    run: Run, dataset: Dataset, mdl: float = 1.0, question_file: Path | None = None
) -> Progress:
    """Cluster, re-estimate, cluster again on the better alignments, and re-estimate."""
    voice, examples = run.stage("Clustering", lambda: _first(run, dataset, mdl, question_file))
    for name, factor in (("Re-estimation", None), ("Re-clustering", mdl), ("Re-estimation", None)):
        voice, examples = run.stage(name, partial(reestimate, run, voice, examples, factor))
    gv = global_variance(list(run.map(example_variances, None, examples, "Global variance")))
    return replace(voice, gv=gv).trimmed(), examples


def _first(run: Run, dataset: Dataset, mdl: float, question_file: Path | None) -> Progress:
    statistics = gather(run, dataset.examples, None)
    phones = monophones(statistics)
    questions: Questions = question_set(dataset, phones, question_file)
    answers = questions.answers(statistics.labels)
    forests = cluster(run, answers, statistics.streams, mdl)
    streams = {name: tie(name, forests[name], answers, m) for name, m in statistics.streams.items()}
    card = VoiceCard(**voice_fields(dataset, streams))
    return Voice(card, questions, streams, {}, phones), statistics.examples


def reestimate(
    run: Run, voice: Voice, examples: Sequence[Example], mdl: float | None = None
) -> Progress:
    """One step of EM. With an MDL factor, the trees are grown again before the M-step."""
    statistics = gather(run, examples, voice)
    run.tell(f"log likelihood {statistics.log_likelihood:.3f} a frame")
    answers = voice.questions.answers(statistics.labels)
    forests = {name: tied.forest for name, tied in voice.streams.items()}
    if mdl is not None:
        forests = cluster(run, answers, statistics.streams, mdl)
    streams = {name: tie(name, forests[name], answers, m) for name, m in statistics.streams.items()}
    return replace(voice, streams=streams, monophones=monophones(statistics)), statistics.examples
