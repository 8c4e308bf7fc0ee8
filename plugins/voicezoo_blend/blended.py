"""A blend that is a voice of its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field

from voicezoo.plugin import (
    DURATION,
    Array,
    Bools,
    Gaussians,
    Monophones,
    States,
    Tied,
    Utterance,
    Voice,
    VoiceCard,
    VoicezooError,
    nest,
    part,
    plain_voice,
    speaking_fields,
)
from voicezoo_blend.embedding import embedded, read_embedded
from voicezoo_blend.interpolation import STREAMS
from voicezoo_blend.matching import as_states, bridged
from voicezoo_blend.mixture import Mixture, Partners, Rule
from voicezoo_blend.settings import LEARNT


class BlendCard(VoiceCard):
    kind: str = "blend"
    rule: Rule = Rule()
    weights: dict[str, Annotated[tuple[float, ...], Field(min_length=2)]] = Field(
        description="For spectrum, pitch and duration, the weight of each voice inside it"
    )


@dataclass(frozen=True, eq=False, repr=False)
class BlendedVoice(Voice):
    """It keeps its voices whole, since one tree with every split of theirs would be enormous.

    Speaking walks the trees of them all. What needs a single set of trees (export, adaptation)
    finds in `streams` the first voice's, moved phone by phone to the blend's monophones.
    """

    card_type: ClassVar[type[BlendCard]] = BlendCard

    card: BlendCard
    first: Voice = field(kw_only=True)
    mixture: Mixture = field(kw_only=True)

    @classmethod
    def of(cls, first: Voice, mixture: Mixture, **fields: Any) -> Self:
        weights = {name: tuple(each.tolist()) for name, each in mixture.weights.items()}
        own = speaking_fields(first.card) | {"streams": mixture.settings()}
        card = BlendCard(**own, rule=mixture.rule, weights=weights, **fields)
        voices = (first, *mixture.partners.voices)
        return cls._made(card, [v if isinstance(v, cls) else plain_voice(v) for v in voices])

    @classmethod
    def _made(cls, card: BlendCard, voices: list[Voice]) -> Self:
        first, weights = voices[0], {name: np.array(card.weights[name]) for name in STREAMS}
        mixture = Mixture(Partners(first.card, tuple(voices[1:])), weights, card.rule)
        flat = _flattened(first, mixture)
        parts = flat.questions, flat.streams, flat.gv, flat.monophones
        return cls(card, *parts, first=first, mixture=mixture)

    def states(self, utterance: Utterance) -> States:
        # Its card holds the mixed settings.
        return replace(self.mixture(self.first.states(utterance)), settings=self.card.streams)

    def tensors(self) -> dict[str, Array]:
        tensors: dict[str, Array] = {}
        for number, voice in enumerate((self.first, *self.mixture.partners.voices)):
            tensors |= nest(f"voices/{number}", embedded(voice))
        return tensors

    @classmethod
    def from_tensors(cls, card: BlendCard, tensors: Mapping[str, Array]) -> Self:  # type: ignore[override]
        (count,) = {len(card.weights[name]) for name in STREAMS}
        stored = [part(tensors, f"voices/{number}") for number in range(count)]
        voices = [read_embedded(own, cls if "voices/0/card" in own else Voice) for own in stored]
        if _unmixed_fields(voices[0].card) != _unmixed_fields(card):
            raise ValueError("its card does not describe the voice inside it")
        blend = cls._made(card, voices)
        blend.check_shapes()
        return blend


def _unmixed_fields(card: VoiceCard) -> dict[str, Any]:
    """What a blend takes from its first voice as it is."""
    streams = {name: own.model_dump(exclude=LEARNT.get(name)) for name, own in card.streams.items()}
    return speaking_fields(card) | {"streams": streams}


def _flattened(first: Voice, mixture: Mixture) -> Voice:
    voices = (first, *mixture.partners.voices)
    tables = [voice.phone_models for voice in voices]
    phones = tuple(p for p in tables[0].phones if all(p in table.phones for table in tables))
    if not phones:
        raise VoicezooError("the voices cannot be blended: they have no phone in common")
    own, *others = (
        replace(as_states(table, phones), gv={n: t.leaves[0] for n, t in voice.gv.items()})
        for voice, table in zip(voices, tables, strict=True)
    )
    blend = mixture.partners.join(own, others, mixture.weights, mixture.rule)
    before, possible = bridged(own).streams, first.questions.possible_answers(phones)
    streams = {
        name: _moved(tied, possible, before[name], blend.streams[name], name == DURATION)
        for name, tied in first.streams.items()
    }
    gv = {}
    for name in first.gv.keys() & blend.gv.keys():
        tied, factors = first.gv[name], blend.gv[name].mean / np.maximum(own.gv[name].mean, 1e-12)
        gv[name] = Tied(tied.forest, replace(tied.leaves, mean=tied.leaves.mean * factors))
    return Voice(first.card, first.questions, streams, gv, Monophones(phones, blend.streams))


def _moved(tied: Tied, possible: Bools, old: Gaussians, new: Gaussians, by_ratio: bool) -> Tied:
    """Move each leaf by the mean change of the phones that reach it."""
    shares, trees = tied.forest.reach(possible)
    change = np.log(new.mean.clip(0.1) / old.mean.clip(0.1)) if by_ratio else new.mean - old.mean
    offset = np.zeros_like(tied.leaves.mean)
    for tree, within in enumerate(trees.T):
        # A leaf that none of these phones reaches takes the mean of them all.
        weights = (shares[within] + 1e-9) * (
            1 if old.voiced is None else old.voiced[:, tree] + 1e-3
        )
        offset[np.flatnonzero(within)] = weights / weights.sum(1, keepdims=True) @ change[:, tree]
    mean = tied.leaves.mean * np.exp(offset) if by_ratio else tied.leaves.mean + offset
    return Tied(tied.forest, replace(tied.leaves, mean=mean))
