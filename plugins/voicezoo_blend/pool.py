"""A pool: several speakers, each neutral and in some emotions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from voicezoo.plugin import (
    Array,
    Card,
    Model,
    Monophones,
    Tied,
    Transforms,
    Voice,
    VoicezooError,
    nest,
    part,
    plain_voice,
    unknown,
)
from voicezoo_blend.distance import Sketch
from voicezoo_blend.embedding import embedded, read_embedded
from voicezoo_blend.interpolation import STREAMS, interpolate, leader

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NEUTRAL = "neutral"
EMOTION_NAME = r"^\w[\w-]{0,39}$"
Member = tuple[str, str]
"""A speaker and an emotion."""


class PoolCard(Card):
    kind: str = "pool"
    speakers: dict[str, tuple[Annotated[str, Field(pattern=EMOTION_NAME)], ...]] = Field(
        description="The emotions that each speaker has, with neutral"
    )

    @property
    def emotions(self) -> tuple[str, ...]:
        return tuple(sorted({e for own in self.speakers.values() for e in own} - {NEUTRAL}))

    @property
    def members(self) -> list[Member]:
        return [(speaker, emotion) for speaker, own in self.speakers.items() for emotion in own]

    @model_validator(mode="after")
    def _whole(self) -> Self:
        styles = self.speakers.values()
        if not self.emotions or not all(NEUTRAL in own for own in styles):
            raise ValueError("a pool needs an emotion, and a neutral voice for every speaker")
        if any(sum(emotion in own for own in styles) < 2 for emotion in self.emotions):
            raise ValueError("a pool of one speaker is no pool: every emotion needs two")
        return self


@dataclass(frozen=True, eq=False)
class Pool(Model):
    """Either whole `voices`, or a `base` with transforms to each speaker and on to each member."""

    card_type: ClassVar[type[PoolCard]] = PoolCard

    card: PoolCard
    voices: Mapping[Member, Voice] = field(default_factory=dict)
    base: Voice | None = None
    speakers: Mapping[str, Transforms] = field(default_factory=dict)
    styles: Mapping[Member, Transforms] = field(default_factory=dict)

    def speakers_with(self, emotion: str) -> list[str]:
        if emotion not in self.card.emotions:
            raise unknown("emotion", emotion, self.card.emotions)
        return [speaker for speaker, own in self.card.speakers.items() if emotion in own]

    def voice(self, speaker: str, emotion: str = NEUTRAL) -> Voice:
        """One member, to speak with."""
        if speaker not in self.card.speakers:
            raise unknown("speaker", speaker, self.card.speakers)
        if emotion not in self.card.speakers[speaker]:
            raise unknown("emotion", emotion, self.card.speakers[speaker])
        if self.base is None:
            return self.voices[speaker, emotion]
        voice = self.styles[speaker, emotion].apply(self.speakers[speaker].apply(self.base))
        return plain_voice(voice, name=f"{speaker}-{emotion}")

    def sketch(self, speaker: str, emotion: str = NEUTRAL) -> Sketch:
        """A member's monophones, without the cost of transforming its trees."""
        voice = self.base or self.voices[speaker, emotion]
        monophones = voice.phone_models
        streams = dict(monophones.streams)
        for step in (self.speakers[speaker], self.styles[speaker, emotion]) if self.base else ():
            streams |= {n: t.apply(streams[n], t.phones) for n, t in step.streams.items()}
        return voice.card, Monophones(monophones.phones, streams)

    def mean_of(
        self, emotion: str, speakers: Mapping[str, Sequence[str]]
    ) -> list[tuple[Voice, dict[str, float]]]:
        """Voices and their shares of each stream, which add up to the mean of its `speakers`.

        Members that have the same trees come as one voice.
        """
        names = sorted({speaker for own in speakers.values() for speaker in own})
        voices = [self.voice(speaker, emotion) for speaker in names]
        shares = [{n: (s in speakers[n]) / len(speakers[n]) for n in STREAMS} for s in names]
        if self.base is None:
            return list(zip(voices, shares, strict=True))
        mean = plain_voice(_mean_voice(voices, shares), name=f"{self.card.name}-{emotion}")
        return [(mean, dict.fromkeys(STREAMS, 1.0))]

    def plot(self, figure: "Figure") -> None:
        from voicezoo_blend.distance import distance_table
        from voicezoo_blend.plot import draw_pool

        sketches = [self.sketch(*member) for member in self.card.members]
        table = np.sum(list(distance_table(sketches, sketches).values()), axis=0)
        draw_pool(figure, self.card.members, table, (NEUTRAL, *self.card.emotions))

    def tensors(self) -> dict[str, Array]:
        tensors = nest("base", embedded(self.base)) if self.base else {}
        for number, speaker in enumerate(self.card.speakers if self.base else ()):
            tensors |= nest(f"speakers/{number}", self.speakers[speaker].tensors())
        for number, member in enumerate(self.card.members):
            own = self._style_tensors(member) if self.base else embedded(self.voices[member])
            tensors |= nest(f"members/{number}", own)
        return tensors

    def _style_tensors(self, member: Member) -> dict[str, Array]:
        """A speaker's styles share their regression classes, so only neutral stores those."""
        own, neutral = (self.styles[each].tensors() for each in (member, (member[0], NEUTRAL)))
        shared = _classes(neutral) if member[1] != NEUTRAL else {}
        return {n: t for n, t in own.items() if n not in shared or not np.array_equal(t, shared[n])}

    @classmethod
    def from_tensors(cls, card: PoolCard, tensors: Mapping[str, Array]) -> Self:
        members = {m: part(tensors, f"members/{n}") for n, m in enumerate(card.members)}
        if not (stored := part(tensors, "base")):
            return cls(card, {member: read_embedded(own) for member, own in members.items()})
        base = read_embedded(stored)
        speakers = {
            speaker: _read_transforms(part(tensors, f"speakers/{number}"), base)
            for number, speaker in enumerate(card.speakers)
        }
        styles = {
            member: _read_transforms(_classes(members[member[0], NEUTRAL]) | own, base)
            for member, own in members.items()
        }
        return cls(card, {}, base, speakers, styles)


def as_pool(model: Model) -> Pool:
    if not isinstance(model, Pool):
        raise VoicezooError(
            f"{model.card.name!r} is a model of kind {model.card.kind!r}, not a pool: "
            "`voicezoo train pool` makes one"
        )
    return model


def _classes(tensors: Mapping[str, Array]) -> dict[str, Array]:
    return {name: each for name, each in tensors.items() if name.endswith(("/leaves", "/phones"))}


def _read_transforms(tensors: Mapping[str, Array], base: Voice) -> Transforms:
    transforms = Transforms.from_tensors(tensors)
    if not transforms.streams or not base.monophones:
        raise ValueError("a member's transforms, or the base's monophones, are missing")
    for name, each in transforms.streams.items():
        if len(each.phones) * each.affine.bias[0].size != base.monophones.streams[name].mean.size:
            raise ValueError("a member's transforms do not fit the base")
    return transforms


def _mean_voice(voices: Sequence[Voice], shares: Sequence[Mapping[str, float]]) -> Voice:
    def weights(name: str) -> Array:
        return np.array([own.get(leader(name), 1 / len(shares)) for own in shares])

    def mean(name: str, trees: Sequence[Tied]) -> Tied:
        return Tied(
            trees[0].forest, interpolate([t.leaves for t in trees], weights(name), "linear")
        )

    first, phones = voices[0], [voice.phone_models for voice in voices]
    merged = {
        name: interpolate([own.streams[name] for own in phones], weights(name), "linear")
        for name in first.streams
    }
    return replace(
        first,
        streams={name: mean(name, [v.streams[name] for v in voices]) for name in first.streams},
        gv={name: mean(name, [v.gv[name] for v in voices]) for name in first.gv},
        monophones=Monophones(phones[0].phones, merged),
    )
