"""Choosing a pool's speakers and weights for a new voice."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from voicezoo.plugin import IPA, Gaussians, Monophones, Voice
from voicezoo_blend.distance import Sketch, comparable, monophone_distance
from voicezoo_blend.interpolation import STREAMS, VARIANCE, Variance, interpolate
from voicezoo_blend.matching import check_language
from voicezoo_blend.mixture import Mixture, Partners, Rule
from voicezoo_blend.pool import NEUTRAL, Pool

Method = Literal["difference", "interpolation"]
NEIGHBOURS = 10
GRID = np.arange(11) / 10


def nearest_first(distances: Mapping[str, float]) -> list[str]:
    """(8) and (9) take the first of these."""
    return sorted(distances, key=distances.__getitem__)


def emotional_partner(neutral: Mapping[str, float], emotional: Mapping[str, float]) -> str:
    """(9), or the second closest if that is the speaker of (8), for whom (10) would give 0."""
    guide = nearest_first(neutral)[0]
    return next(speaker for speaker in nearest_first(emotional) if speaker != guide)


def grid_search(
    target: Gaussians, partner: Gaussians, guide: Gaussians, variance: Variance
) -> list[float]:
    """(10): the distance from the guide for each of `GRID`, the target's weight r in (11)."""
    blends = (interpolate([target, partner], np.array([r, 1 - r]), variance) for r in GRID)
    return [monophone_distance(blend, guide) for blend in blends]


@dataclass(frozen=True)
class Choice:
    """What was measured for one stream, and what follows from it."""

    neutral: dict[str, float]
    """From the target to each speaker's neutral voice."""
    emotional: dict[str, float]
    """From the target to each speaker's emotional voice."""
    partner: str
    grid: list[float]

    @property
    def guide(self) -> str:
        return nearest_first(self.neutral)[0]

    @property
    def weight(self) -> float:
        """r*, the target's share."""
        return float(GRID[np.argmin(self.grid)])


def _sketch_for(voice: Voice, pool: Pool) -> Sketch:
    """The voice's monophones. In a pool of another language, the nearest to each of its phones."""
    own = voice.phone_models
    if voice.card.labels != IPA or voice.card.language == pool.card.language:
        return voice.card, own
    theirs = (pool.base or next(iter(pool.voices.values()))).questions.renaming.known
    nearest = {name: voice.questions.renaming[phone] for phone, name in theirs.items()}
    rows = {name: own.phones.index(phone) for name, phone in nearest.items() if phone in own.phones}
    models = Monophones(tuple(rows), {n: s[list(rows.values())] for n, s in own.streams.items()})
    alike = pool.card.model_dump(include={"language", "labels"})
    return voice.card.model_copy(update=alike), models


def choose(
    voice: Voice, pool: Pool, emotion: str, variance: Variance = VARIANCE
) -> dict[str, Choice]:
    """The paper's method, for each of `STREAMS` apart."""
    check_language(voice.card, pool.card, "; give a pool of its own kind")
    speakers = pool.speakers_with(emotion)
    members = [(speaker, style) for style in (NEUTRAL, emotion) for speaker in speakers]
    own, *others = comparable(
        [_sketch_for(voice, pool), *(pool.sketch(*member) for member in members)]
    )
    models, choices = dict(zip(members, others, strict=True)), {}
    for name in STREAMS:
        target = own.streams[name]
        neutral, emotional = (
            {s: monophone_distance(target, models[s, style].streams[name]) for s in speakers}
            for style in (NEUTRAL, emotion)
        )
        guide, partner = nearest_first(neutral)[0], emotional_partner(neutral, emotional)
        lent, aim = (models[speaker, emotion].streams[name] for speaker in (partner, guide))
        grid = grid_search(target, lent, aim, variance)
        choices[name] = Choice(neutral, emotional, partner, grid)
    return choices


def emotion_mixture(
    voice: Voice,
    pool: Pool,
    emotion: str,
    method: Method = "difference",
    neighbours: int = NEIGHBOURS,
    variance: Variance = VARIANCE,
) -> Mixture:
    """(12), or the mean emotional-minus-neutral difference of the nearest speakers by (8)."""
    choices = choose(voice, pool, emotion, variance)
    if method == "interpolation":
        speakers = {name: [choice.partner] for name, choice in choices.items()}
        kept = {name: choice.weight for name, choice in choices.items()}
        styles = {emotion: {name: 1 - kept[name] for name in STREAMS}}
    else:
        speakers = {n: nearest_first(choice.neutral)[:neighbours] for n, choice in choices.items()}
        kept = dict.fromkeys(STREAMS, 1.0)
        styles = {emotion: dict.fromkeys(STREAMS, 1.0), NEUTRAL: dict.fromkeys(STREAMS, -1.0)}
    voices, weights = [], {name: [kept[name]] for name in STREAMS}
    for style, factors in styles.items():
        for each, shares in pool.mean_of(style, speakers):
            voices.append(each)
            for name in STREAMS:
                weights[name].append(factors[name] * shares[name])
    arrays = {name: np.array(each) for name, each in weights.items()}
    rule = Rule(operation=method, variance=variance)
    return Mixture(Partners(voice.card, tuple(voices)), arrays, rule)
