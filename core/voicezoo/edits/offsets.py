"""Sums of tree-tied offsets, μ + Σ wₖhₖ, that can be added to any voice."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from voicezoo.edits.conversion import Conversion, Layout
from voicezoo.edits.tones import keeping_tones
from voicezoo.errors import warn
from voicezoo.hsmm.acoustics import DURATION, PITCH
from voicezoo.hsmm.arrays import Array, Bools, Floats, Ints
from voicezoo.hsmm.labels import borrows, family
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Gaussians, States
from voicezoo.hsmm.trees import Forest, asked_questions
from voicezoo.models.cards import VoiceCard
from voicezoo.models.model import nest, part

VOICING = "voicing"
"""A stream of one dimension that is added to the weight of the voiced space."""
STRETCH = "stretch"
"""A stream shaped as `duration`, of the logarithms of factors: it suits voices of any tempo."""

_LEAST_SHARE = 0.2
"""Offsets leave a state at least this share of its length."""


@dataclass(frozen=True, eq=False)
class Term:
    """One forest, with an offset at each leaf for each of the axes that share it."""

    forest: Forest
    axes: Ints
    """Indices in `Offsets.axes`: all of them in an MRHSMM, one in cluster adaptive training."""
    values: Floats
    """Leaves × these axes × dimensions."""
    average: Floats
    """Trees × these axes × dimensions: what stands in where the questions cannot be asked."""

    def at(self, answers: Bools, weights: Floats) -> Floats:
        """Labels × trees × dimensions, for labels × all axes of weights."""
        return self.weighted(self.forest.leaves(answers), weights)

    def weighted(self, leaves: Ints, weights: Floats) -> Floats:
        picked = self.values.take(leaves, axis=0)
        return (weights[:, None, None, self.axes].astype(picked.dtype) @ picked)[:, :, 0]

    def context_free(self) -> "Term":
        return Term(Forest.stumps(len(self.average)), self.axes, self.average, self.average)

    def tensors(self) -> dict[str, Array]:
        halves = {name: getattr(self, name).astype(np.float16) for name in ("values", "average")}
        return self.forest.tensors() | halves | {"axes": self.axes.astype(np.int32)}

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array], questions: int) -> Self:
        values, average = (tensors[name].astype(np.float32) for name in ("values", "average"))
        forest = Forest.from_tensors(tensors, questions, len(values))
        return cls(forest, tensors["axes"].astype(np.int32), values, average)


@dataclass(frozen=True, eq=False)
class Offsets:
    axes: tuple[str, ...]
    layout: Layout
    questions: Questions
    streams: Mapping[str, tuple[Term, ...]]
    """The terms to add up, for any of the layout's streams, `duration`, `stretch` and `voicing`."""
    gv: Mapping[str, Floats] = field(default_factory=dict)
    """Axes × static dimensions, added to the logarithm of the global variance."""

    def trimmed(self) -> Self:
        """The same offsets, without the questions that no tree asks."""
        questions, numbers = asked_questions(
            self.questions, (term.forest for _, term in self._terms())
        )
        streams = {
            name: tuple(
                replace(term, forest=replace(term.forest, question=numbers[term.forest.question]))
                for term in terms
            )
            for name, terms in self.streams.items()
        }
        return replace(self, questions=questions, streams=streams)

    def for_voice(self, card: VoiceCard, name: str, language: str = "und") -> "Shifter":
        """Convert to a voice's layout. `name` and `language` are those of the offsets' model."""
        streams, questions = self.streams, self.questions
        same_language = "und" in (language, card.language) or language == card.language
        foreign = family(card.labels) != family(questions.dialect) or not same_language
        if foreign and not borrows(card.labels, questions.dialect):
            warn(
                f"{name!r} was trained on {questions.dialect} labels ({language}) and "
                f"{card.name!r} has {card.labels} labels ({card.language}), "
                "so its offsets ignore context"
            )
            streams = {n: tuple(t.context_free() for t in terms) for n, terms in streams.items()}
            questions = Questions({})
        conversion = Conversion(self.layout, Layout.of(card))

        def converted(stream: str, term: Term) -> Term:
            values = term.values
            if stream == STRETCH:
                values = values @ conversion.states
            elif stream != VOICING:
                values = conversion.dimensions(stream, values)
            return replace(term, values=np.ascontiguousarray(values, np.float32))

        streams = {
            stream: tuple(converted(stream, term) for term in terms)
            for stream, terms in streams.items()
            if stream in (STRETCH, VOICING) or conversion.converts(stream)
        }
        gv = {
            n: conversion.log_gv(n, each) for n, each in self.gv.items() if conversion.converts(n)
        }
        return Shifter(questions, streams, gv, conversion, foreign)

    def tensors(self) -> dict[str, Array]:
        """Offsets are stored in half precision."""
        header = {"axes": self.axes, "labels": self.questions.dialect}
        text = json.dumps(header | {"layout": self.layout.model_dump()})
        tensors = {"header": np.frombuffer(text.encode(), np.uint8)}
        tensors["questions"] = self.questions.tensor()
        for name, terms in self.streams.items():
            for number, term in enumerate(terms):
                tensors |= nest(f"streams/{name}/{number}", term.tensors())
        return tensors | nest("gv", {n: each.astype(np.float32) for n, each in self.gv.items()})

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array]) -> Self:
        header = json.loads(tensors["header"].tobytes())
        questions = Questions.from_tensor(tensors["questions"], header["labels"])
        streams: dict[str, tuple[Term, ...]] = {}
        for name in sorted({key.split("/")[0] for key in part(tensors, "streams")}):
            while found := part(tensors, f"streams/{name}/{len(streams.setdefault(name, ()))}"):
                streams[name] += (Term.from_tensors(found, len(questions)),)
        layout = Layout.model_validate(header["layout"])
        offsets = cls(tuple(header["axes"]), layout, questions, streams, part(tensors, "gv"))
        offsets.check()
        return offsets

    def check(self) -> None:
        """Raise ValueError unless the arrays are the sizes that the axes and layout give."""
        if not self.streams:
            raise ValueError("there are no offsets")
        states = self.layout.states
        shapes = {DURATION: (1, states), STRETCH: (1, states), VOICING: (states, 1)}
        for name, stream in self.layout.streams.items():
            shapes[name] = (states, (self.layout.statics(name) or 0) * len(stream.windows))
        for name, term in self._terms():
            trees, size = shapes.get(name, (0, 0))
            if (
                term.average.shape != (trees, *term.axes.shape, size)
                or term.values.shape[1:] != term.average.shape[1:]
                or len(term.forest.roots) != trees
                or not set(term.axes.tolist()) <= set(range(len(self.axes)))
            ):
                raise ValueError(f"the offsets of {name} do not fit their axes and space")
        for name, each in self.gv.items():
            if each.shape != (len(self.axes), self.layout.statics(name)):
                raise ValueError(f"the offsets of the global variance of {name} do not fit")

    def _terms(self) -> Iterator[tuple[str, Term]]:
        return ((name, term) for name, terms in self.streams.items() for term in terms)


@dataclass(frozen=True, eq=False)
class Shifter:
    """Offsets in one voice's layout, from `Offsets.for_voice`."""

    questions: Questions
    streams: Mapping[str, tuple[Term, ...]]
    gv: Mapping[str, Floats]
    conversion: Conversion
    foreign: bool = False
    """Whether they were learnt in another language, and so know nothing of the voice's tones."""

    def __call__(self, states: States, weights: Floats) -> States:
        """Add the offsets, with phones × axes of weights. Global variance takes their mean."""
        if not weights.any():
            return states
        return self.add(states, self.offsets(states, weights), weights.mean(axis=0))

    @cached_property
    def _forest(self) -> Forest:
        """All the terms' trees: one walk costs far less than one for each."""
        return Forest.join([term.forest for terms in self.streams.values() for term in terms])

    def offsets(self, states: States, weights: Floats) -> dict[str, Floats]:
        """Σ wₖhₖ for each stream, shaped as its means."""
        leaves = self._forest.leaves(self.questions.answers(states.utterance.labels))
        used, tree, first = set(np.flatnonzero(weights.any(axis=0)).tolist()), 0, 0
        result = {}
        for name, terms in self.streams.items():
            parts = []
            for term in terms:
                end = tree + len(term.forest.roots)
                if not used.isdisjoint(term.axes.tolist()):
                    parts.append(term.weighted(leaves[:, tree:end] - first, weights))
                tree, first = end, first + term.forest.size
            if parts:
                total = sum(parts[1:], parts[0])
                whole_phone = name in (DURATION, STRETCH)
                result[name] = total if whole_phone else self.conversion.restated(total)
        return result

    def add(self, states: States, offsets: Mapping[str, Floats], gv_weights: Floats) -> States:
        """Add what `offsets` gave, and move the global variance by a weight for each axis."""
        streams = dict(states.streams)
        for name in (offsets.keys() & streams.keys()) - {DURATION}:
            streams[name] = streams[name].shifted(offsets[name])
        if VOICING in offsets and (voiced := streams[PITCH].voiced) is not None:
            voiced = (voiced + offsets[VOICING][..., 0]).clip(0, 1)
            streams[PITCH] = replace(streams[PITCH], voiced=voiced)
        duration = streams[DURATION]
        if DURATION in offsets:
            duration = _lengthened(duration, offsets[DURATION])
        if STRETCH in offsets:
            # As in HTS, the states that vary most take up the change: the steady ones.
            extra = (np.expm1(offsets[STRETCH].clip(-3, 3)) * duration.mean).sum(-1, keepdims=True)
            give = duration.variance + 1e-6
            duration = _lengthened(duration, extra * give / give.sum(-1, keepdims=True))
        streams[DURATION] = duration
        gv, settings = dict(states.gv), dict(states.settings)
        for name in self.gv.keys() & gv.keys():
            factor = np.exp((gv_weights @ self.gv[name]).clip(-6, 6))
            gv[name] = replace(gv[name], mean=gv[name].mean * factor)
            if name in settings and settings[name].gv_limits:
                # The voice's limits suit its own variance, and would cancel a change to it.
                room = np.sqrt(np.column_stack([factor.clip(max=1), factor.clip(min=1)]))
                limits = tuple(map(tuple, (room * settings[name].gv_limits).tolist()))
                settings[name] = settings[name].model_copy(update={"gv_limits": limits})
        edited = replace(states, streams=streams, gv=gv, settings=settings)
        return keeping_tones(states, edited) if self.foreign else edited


def _lengthened(duration: Gaussians, frames: Floats) -> Gaussians:
    return replace(duration, mean=np.maximum(duration.mean + frames, _LEAST_SHARE * duration.mean))
