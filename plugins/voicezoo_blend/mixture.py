"""Other voices, and the weights with which they join a voice's own states."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from voicezoo.plugin import (
    APERIODICITY,
    DURATION,
    PITCH,
    SPECTRUM,
    Floats,
    Gaussians,
    Record,
    States,
    StreamCard,
    Voice,
    VoiceCard,
    VoicezooError,
    keeping_tones,
)
from voicezoo_blend.interpolation import (
    VARIANCE,
    Variance,
    Weighting,
    interpolate,
    leader,
    occupancy_weights,
    with_difference,
    with_ratio,
    with_tempo,
)
from voicezoo_blend.matching import Match, bridged, gv_of, speaking
from voicezoo_blend.settings import mixed_settings

Weights = Mapping[str, Floats]
"""For each of `STREAMS`, voices or voices × phones. The first is the target's; they add up to 1."""


class Rule(Record):
    """How the weights are used."""

    operation: Literal["interpolation", "difference"] = "interpolation"
    variance: Variance = VARIANCE
    weighting: Weighting = "fixed"


@dataclass(frozen=True, eq=False)
class Partners:
    """Voices that are made ready to join one target."""

    target: VoiceCard
    voices: tuple[Voice, ...]

    @cached_property
    def matches(self) -> list[Match]:
        return [Match(voice.card, self.target) for voice in self.voices]

    @property
    def cards(self) -> tuple[VoiceCard, ...]:
        return (self.target, *(voice.card for voice in self.voices))

    def blend(self, own: States, weights: Weights, rule: Rule) -> States:
        return self.join(own, [voice.states(own.utterance) for voice in self.voices], weights, rule)

    def join(self, own: States, others: Sequence[States], weights: Weights, rule: Rule) -> States:
        """`others` holds each voice's states for the same phones."""
        shape = (1 + len(others), len(own.utterance.labels))
        shares = {n: np.broadcast_to(w.reshape(len(w), -1), shape) for n, w in weights.items()}
        given = [own, *others]
        if rule.operation == "interpolation":
            cards = [
                card.model_copy(update={"streams": {**card.streams, **states.settings}})
                for card, states in zip(self.cards, given, strict=True)
            ]
            left = np.minimum(*(shares.get(name, np.ones(shape))[0] for name in (SPECTRUM, PITCH)))
            settings = mixed_settings(cards, shares)
            own = replace(own, settings=settings, own_share=own.own_share * left)
        wanted = [
            name
            for name in self.target.streams
            if leader(name) in shares
            and any(
                name in s.gv and w.any() for s, w in zip(given, shares[leader(name)], strict=True)
            )
            and (name in own.gv or rule.operation == "interpolation")
        ]
        first = replace(bridged(own), gv={n: gv_of(own, n, self.target) for n in wanted})
        pairs = zip(self.matches, others, strict=True)
        rows = [first, *(match(states, first, wanted) for match, states in pairs)]
        if rule.operation == "difference":
            streams, gv = _transferred(rows, shares)
        else:
            streams, gv = self._interpolated(rows, shares, rule)
        joined = replace(own, streams={**own.streams, **streams}, gv=gv)
        foreign = any(card.language != self.target.language for card in self.cards)
        return keeping_tones(first, joined) if foreign else joined

    def _interpolated(
        self, rows: Sequence[States], shares: Weights, rule: Rule
    ) -> tuple[dict[str, Gaussians], dict[str, Gaussians]]:
        streams, gv = {}, {}
        for name in (name for name in rows[0].streams if leader(name) in shares):
            models, weights = [row.streams[name] for row in rows], shares[leader(name)]
            if rule.weighting == "occupancy":
                weights = occupancy_weights(self._occupancies(models), weights)
            streams[name] = interpolate(models, weights, rule.variance)
            if name in rows[0].gv:
                overall = weights.reshape(len(rows), -1).mean(axis=1)
                gv[name] = interpolate([row.gv[name] for row in rows], overall, "linear")
        return streams, gv

    def _occupancies(self, models: Sequence[Gaussians]) -> list[Floats]:
        for card, model in zip(self.cards, models, strict=True):
            if model.occupancy is None:
                raise VoicezooError(
                    f"{card.name!r} does not record how much data each state had, so it cannot be "
                    "weighted by occupancy: use fixed weights"
                )
        return [model.occupancy for model in models if model.occupancy is not None]


def _transferred(
    rows: Sequence[States], shares: Weights
) -> tuple[dict[str, Gaussians], dict[str, Gaussians]]:
    """A pause keeps its sound, which is the room's, and its length, which few corpora show."""
    spoken, streams, gv = speaking(rows[0]), {}, {}
    for name in rows[0].streams.keys() & {SPECTRUM, PITCH, APERIODICITY, DURATION}:
        move = with_tempo if name == DURATION else with_difference
        weights = shares[leader(name)] * (1 if name == PITCH else spoken)
        streams[name] = move([row.streams[name] for row in rows], weights)
    for name in rows[0].gv:
        gv[name] = with_ratio([row.gv[name] for row in rows], shares[leader(name)].mean(axis=1))
    return streams, gv


@dataclass(frozen=True, eq=False)
class Mixture:
    partners: Partners
    weights: Weights
    rule: Rule

    def __call__(self, own: States) -> States:
        return self.partners.blend(own, self.weights, self.rule)

    def settings(self) -> dict[str, StreamCard]:
        """How the blend's streams are generated. A difference leaves that to the target."""
        if self.rule.operation == "difference":
            return self.partners.target.streams
        return mixed_settings(self.partners.cards, self.weights)
