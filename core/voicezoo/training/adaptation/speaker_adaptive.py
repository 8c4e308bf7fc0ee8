"""An average voice by speaker-adaptive training (Yamagishi and Kobayashi, 2007)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from pathlib import Path

from voicezoo.models.cards import VoiceCard
from voicezoo.models.voice import Voice
from voicezoo.training.adaptation.normalisation import Normaliser, fit, normalised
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
from voicezoo.training.estimation.recipe import Progress
from voicezoo.training.estimation.shared_clustering import grow_shared
from voicezoo.training.run import Run

SPEAKER_SHARE = 0.2
_CLASSES = 4
_ROUNDS = (("Re-estimation", False), ("Re-clustering", True), ("Re-estimation", False))


def train_average(
    run: Run,
    dataset: Dataset,
    mdl: float = 1.0,
    share: float = SPEAKER_SHARE,
    question_file: Path | None = None,
) -> Progress:
    """Fit the speakers' transforms and the voice in turn, growing the trees twice on the way.

    `share` of the speakers must have data on both sides of every split.
    """
    phones = run.stage("Monophones", lambda: monophones(gather(run, dataset.examples, None)))
    start, questions = (
        Normaliser.over(phones, _CLASSES),
        question_set(dataset, phones, question_file),
    )

    def step(voice: Voice | None, examples: Sequence[Example], regrow: bool) -> Progress:
        normaliser = run.stage("Speakers' transforms", lambda: fit(run, start, voice, examples))
        found = gather(run, examples, (normaliser, voice), normalised, attrgetter("speaker"))
        if voice:
            run.tell(f"log likelihood {found.log_likelihood:.3f} a frame")
        answers = questions.answers(found.labels)
        if regrow or not voice:
            grower = partial(grow_shared, speakers=found.group, share=share)
            forests = cluster(run, answers, found.streams, mdl, grower)
        else:
            forests = {name: tied.forest for name, tied in voice.streams.items()}
        streams = {name: tie(name, forests[name], answers, m) for name, m in found.streams.items()}
        card = VoiceCard(**voice_fields(dataset, streams))
        return Voice(card, questions, streams, {}, monophones(found)), found.examples

    voice, examples = run.stage("Clustering", partial(step, None, dataset.examples, True))
    for name, regrow in _ROUNDS:
        voice, examples = run.stage(name, partial(step, voice, examples, regrow))
    gv = global_variance(list(run.map(example_variances, None, examples, "Global variance")))
    return replace(voice, gv=gv).trimmed(), examples
