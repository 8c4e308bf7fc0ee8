"""`train blend`: a morph or a borrowed emotion, saved as a voice."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from voicezoo.plugin import Floats, ModelOption, Voice, VoicezooError, load, load_voice, plain_voice
from voicezoo.training import (
    Corpus,
    CorpusOptions,
    Run,
    Trainer,
    estimate_transforms,
    prepare_for,
    read_corpora,
)
from voicezoo_blend.blended import BlendedVoice
from voicezoo_blend.embedding import provenance
from voicezoo_blend.interpolation import STREAMS, VARIANCE, Variance, Weighting
from voicezoo_blend.mixture import Mixture, Partners, Rule
from voicezoo_blend.pool import NEUTRAL, Pool, as_pool
from voicezoo_blend.selection import NEIGHBOURS, emotion_mixture
from voicezoo_blend.training.members import listed, voices_at


class BlendParameters(CorpusOptions):
    weights: str = Field("", description="Each voice's share, comma-separated; by default equal")
    spectrum: str = Field("", description="Their shares of the spectrum, in place of weights")
    pitch: str = Field("", description="Their shares of pitch and excitation, in place of weights")
    duration: str = Field("", description="Their shares of the durations, in place of weights")
    weighting: Weighting = Field("fixed", description="fixed, or occupancy")
    variance: Variance = Field(VARIANCE, description="squared or linear weights on variances")
    emotion: str = Field(NEUTRAL, description="An emotion to borrow from the pool's speakers")
    pool: ModelOption = Field("pool", description="The pool to borrow it from")
    method: Literal["difference", "interpolation", "adaptation"] = Field(
        "difference", description="difference, interpolation, or adaptation to a neutral corpus"
    )
    neighbours: int = Field(
        NEIGHBOURS, ge=1, le=50, description="How many of the nearest speakers give the difference"
    )


class BlendTrainer(Trainer):
    options = BlendParameters

    def train(self, sources: Sequence[str], options: BlendParameters, run: Run) -> Voice:
        if options.method == "adaptation":
            if options.emotion == NEUTRAL or any(map(voices_at, sources)):
                raise VoicezooError(
                    "adaptation needs a corpus of the speaker's neutral speech, and -p emotion=NAME"
                )
            pool, corpus = as_pool(load(options.pool)), read_corpora(sources, options)
            return adapted_average(run, pool, options.emotion, corpus, options)
        voices = [load_voice(source) for source in sources]
        if len(voices) < 2 - (options.emotion != NEUTRAL):
            raise VoicezooError("give two or more voices to blend, or one and -p emotion=NAME")
        for each in voices:
            if each.always_on:
                run.tell(f"{each.card.name!r} is blended without its {', '.join(each.always_on)}")
        weights = {
            name: _shares(name if getattr(options, name) else "weights", options, len(voices))
            for name in STREAMS
        }
        voice = voices[0]
        if len(voices) > 1:
            rule = Rule(variance=options.variance, weighting=options.weighting)
            voice = BlendedVoice.of(
                voice,
                Mixture(Partners(voice.card, tuple(voices[1:])), weights, rule),
                name="+".join(each.card.name for each in voices),
                description=f"A blend of {', '.join(each.card.name for each in voices)}.",
                **provenance(each.card for each in voices),
            )
        if options.emotion == NEUTRAL:
            return voice
        pool = as_pool(load(options.pool))
        settings = options.method, options.neighbours, options.variance
        return BlendedVoice.of(
            voice,
            emotion_mixture(voice, pool, options.emotion, *settings),
            description=f"{voice.card.name}, made {options.emotion} by {pool.card.name}.",
            **provenance([voice.card, pool.card]),
        )


def _shares(parameter: str, options: BlendParameters, count: int) -> Floats:
    written = getattr(options, parameter)
    try:
        numbers = [float(each) for each in listed(written)] or [1.0] * count
    except ValueError:
        numbers = []
    if len(numbers) != count or min(numbers) < 0 or not 0 < sum(numbers) < math.inf:
        raise VoicezooError(
            f"{parameter} cannot be {written!r}: it needs a number for each of the {count} voices, "
            "none negative and not all 0"
        )
    return np.array(numbers) / sum(numbers)


def emotional_average(pool: Pool, emotion: str) -> Voice:
    """The mean of all the pool's speakers in one emotion, on one set of trees."""
    members = pool.mean_of(emotion, dict.fromkeys(STREAMS, pool.speakers_with(emotion)))
    first, *others = (voice for voice, _ in members)
    if not others:
        return first
    weights = {name: np.array([shares[name] for _, shares in members]) for name in STREAMS}
    mixture = Mixture(Partners(first.card, tuple(others)), weights, Rule(variance="linear"))
    return plain_voice(BlendedVoice.of(first, mixture), name=f"{pool.card.name}-{emotion}")


def adapted_average(
    run: Run, pool: Pool, emotion: str, corpus: Corpus, options: CorpusOptions
) -> Voice:
    """The paper's baseline: an emotional average voice, adapted with a speaker's neutral speech."""
    base, dataset = prepare_for(run, corpus, options, emotional_average(pool, emotion))
    voice = estimate_transforms(run, base, dataset.examples).transforms.apply(base)
    about = f"The {emotion} average of {pool.card.name}, adapted with neutral recordings."
    fields = {"description": about, "credit": provenance([pool.card])["credit"]}
    return replace(voice, card=voice.card.model_copy(update=fields))
