"""`train quality`."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import get_args

from pydantic import Field

from voicezoo.plugin import Layout, ModelOption, Offsets, VoicezooError, load_voice, plain_voice
from voicezoo.training import (
    CorpusOptions,
    Example,
    Recording,
    Run,
    Trainer,
    prepare_for,
    read_corpora,
    write_textgrids,
)
from voicezoo_quality.model import ALL, Method, QualityCard, QualityModel
from voicezoo_quality.training.evidence import Population, log_likelihood
from voicezoo_quality.training.initial import initial_model, tract_warps
from voicezoo_quality.training.methods import Trained, Training
from voicezoo_quality.training.ratings import STREAMS, quoted, read_ratings
from voicezoo_quality.training.scores import Scores, scores_for
from voicezoo_quality.training.speakers import adapt_each, by_speaker, only, source_numbers

_HELD_OUT = 10
"""One recording in this many."""


class QualityParameters(CorpusOptions):
    ratings: Path = Field(description="A table of speaker, perhaps stream, and each expression")
    base: ModelOption = Field("average", description="The average voice: the bias cluster")
    method: Method = Field("pem", description="pem, or a baseline: initial or cat")
    mdl: float = Field(1.0, ge=0.1, le=100, description="The MDL factor: more gives smaller trees")
    share: float = Field(
        0.8, ge=0, le=1, description="The share of speakers needed on both sides of a split"
    )
    centre: bool = Field(True, description="Whether to compare speakers only within a corpus")
    warp: bool = Field(True, description="Whether sliders also move a voice's own formants")
    bounded: bool = Field(True, description="Whether sliders together stay among real speakers")
    compare: bool = Field(
        False, description="Hold recordings out, and give their likelihood under all three methods"
    )


class QualityTrainer(Trainer):
    options = QualityParameters

    def train(self, sources: Sequence[str], options: QualityParameters, run: Run) -> QualityModel:
        corpus = read_corpora(sources, options)
        speakers = {recording.speaker for recording in corpus.recordings}
        ratings = read_ratings(options.ratings, speakers)
        base = plain_voice(load_voice(options.base))
        if unrated := sorted(speakers - ratings.speakers):
            run.tell(f"left out speakers with no scores: {quoted(unrated)}")

        def scored(recordings: Sequence[Recording]) -> Scores:
            streams = [name for name in STREAMS if name in base.streams]
            return scores_for(ratings, source_numbers(recordings, sources), streams, options.centre)

        corpus = only(corpus, ratings.speakers)
        scored(corpus.recordings)  # so that bad ratings cost no training
        base, dataset = prepare_for(run, corpus, options, base)
        scores = scored([example.recording for example in dataset.examples])
        kept, held = _hold_out(dataset.examples) if options.compare else (dataset.examples, [])

        adapted = adapt_each(run, base, kept)
        transforms = [adapted[speaker].transforms for speaker in scores.speakers]
        examples = [example for own in adapted.values() for example in own.examples]
        write_textgrids(examples, options.textgrids)
        warps = tract_warps(base, transforms, scores) if options.warp else None
        start = initial_model(base, transforms, scores, warps)
        training = Training(run, start, scores, examples, options.mdl, options.share)
        methods = get_args(Method) if options.compare else (options.method,)
        trained = {method: training.train(method) for method in methods}

        chosen = trained[options.method]
        offsets = Offsets(
            scores.expressions,
            Layout.of(base.card),
            base.questions,
            {name: clusters.terms for name, clusters in chosen.model.expressions.items()},
        )
        card = QualityCard(
            **dataset.card_fields() | {"space": base.card.space},
            expressions=scores.expressions,
            method=options.method,
            description=f"Voice quality sliders, from {len(scores.speakers)} speakers.",
            controls={f"quality.{name}": (-1.0, 1.0) for name in scores.expressions},
            figures=_likelihoods(run, trained, held) if held else {},
        )
        spans = {**chosen.spans, ALL: scores.span()} if options.bounded else {}
        return QualityModel(card, offsets.trimmed(), spans, warps)


def _hold_out(examples: Sequence[Example]) -> tuple[Sequence[Example], Sequence[Example]]:
    """Recordings to train on, and each speaker's second, twelfth and so on, to test on."""
    held = [each for own in by_speaker(examples).values() for each in own[1::_HELD_OUT]]
    if not held:
        raise VoicezooError("-p compare=true needs a speaker with two or more recordings")
    out = set(held)
    return [example for example in examples if example not in out], held


def _likelihoods(
    run: Run, trained: dict[Method, Trained], held: Sequence[Example]
) -> dict[str, float]:
    initial = trained["initial"].model
    models = {"no sliders": Population(initial.base, initial.speakers, corpora=initial.corpora)}
    for method, own in trained.items():
        models[method] = own.model
        if own.estimated:
            models[f"{method} with estimated weights"] = own.estimated
    figures = {}
    for name, model in models.items():
        value = run.stage("Likelihood", partial(log_likelihood, run, model, held))
        run.tell(f"held-out log likelihood, {name}: {value:.3f} a frame")
        figures[f"held-out log likelihood, {name}"] = round(value, 3)
    return figures
