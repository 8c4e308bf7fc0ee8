"""A voice: trees of Gaussians for each stream."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypedDict, Unpack

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import APERIODICITY, DURATION, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Array
from voicezoo.hsmm.pauses import with_pauses
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import States
from voicezoo.hsmm.text import Span
from voicezoo.hsmm.trees import Tied, asked_questions
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.cards import VoiceCard
from voicezoo.models.model import Model, ModelName, nest, part
from voicezoo.models.monophones import Monophones, derive_monophones

if TYPE_CHECKING:
    from voicezoo.speaking.speech import Speech

Text = str | Path | Utterance | Iterable[str | Span]
MOST_CHARACTERS = 100_000


class SpeakingOptions(TypedDict, total=False):
    models: Iterable[ModelName]
    """The models behind the controllers, in place of the bundled ones."""
    seed: int
    vocoder: str
    lexicon: Mapping[str, str]
    """Pronunciations, by written word."""
    reader: str | None
    """The format of the text, if it is not plain."""
    ssml: bool


@dataclass(frozen=True, eq=False, repr=False)
class Voice(Model):
    card_type: ClassVar[type[VoiceCard]] = VoiceCard
    always_on: ClassVar[tuple[str, ...]] = ()
    """The controllers that are part of this kind of voice, and so run even at their defaults."""

    card: VoiceCard
    questions: Questions
    streams: Mapping[str, Tied]
    """The card's streams, and `duration`."""
    gv: Mapping[str, Tied] = field(default_factory=dict)
    """One tree for each stream that has global variance, asked about a sentence's first label."""
    monophones: Monophones | None = None

    def say(
        self,
        text: Text,
        controls: Mapping[str, object] | None = None,
        **options: Unpack[SpeakingOptions],
    ) -> "Speech":
        """Speak a string, a list of strings and `Span`s, a `Path`, or an `Utterance` of labels."""
        from voicezoo.speaking.synthesiser import Synthesiser

        if isinstance(text, str) and len(text) > MOST_CHARACTERS:
            raise VoicezooError(
                f"say holds all its audio in memory, so it takes at most {MOST_CHARACTERS:,} "
                "characters: use stream, which has no limit"
            )
        return Synthesiser(self, controls or {}, **options).say(text)

    def stream(
        self,
        text: Text,
        controls: Mapping[str, object] | None = None,
        **options: Unpack[SpeakingOptions],
    ) -> Iterator["Speech"]:
        """Like `say`, but yield each sentence before the next is read. `text` may be a file."""
        from voicezoo.speaking.synthesiser import Synthesiser

        return Synthesiser(self, controls or {}, **options).stream(text)

    def states(self, utterance: Utterance) -> States:
        """Look a sentence up in the trees."""
        answers = self.questions.answers(utterance.labels)
        streams = {name: tied.pick(answers) for name, tied in self.streams.items()}
        gv = {name: tied.pick(answers[:1])[0, 0] for name, tied in self.gv.items()}
        states = States(utterance, streams, gv, settings=self.card.streams)
        if not (pauses := self.card.pauses):
            return states
        step = self.card.space.frame_seconds
        return with_pauses(states, {k: s / step for k, s in pauses.seconds.items()}, pauses.growth)

    def trimmed(self) -> Self:
        """The same voice, without the questions that no tree asks."""
        trees = (*self.streams.values(), *self.gv.values())
        questions, numbers = asked_questions(self.questions, (tied.forest for tied in trees))
        streams = {name: tied.renumbered(numbers) for name, tied in self.streams.items()}
        gv = {name: tied.renumbered(numbers) for name, tied in self.gv.items()}
        return replace(self, questions=questions, streams=streams, gv=gv)

    @cached_property
    def phone_models(self) -> Monophones:
        """Its own monophones, or else, as for an imported voice, ones derived from its trees."""
        return self.monophones or derive_monophones(self.card, self.questions, self.streams)

    @cached_property
    def usual_pitch(self) -> float:
        """The median of its voiced leaves, in Hz."""
        pitch = self.streams[PITCH].leaves
        assert pitch.voiced is not None
        voiced = pitch.voiced >= min(0.5, pitch.voiced.max())
        return float(np.exp(np.median(pitch.mean[voiced, 0])))

    @cached_property
    def controllers(self) -> dict[object, Any]:
        """The controllers that have been set up for this voice."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "controllers"}

    def __repr__(self) -> str:
        return f"<Voice {self.card.name!r}: {self.card.language}, {self.card.space.rate} Hz>"

    def tensors(self) -> dict[str, Array]:
        tensors = {"questions": self.questions.tensor()}
        for prefix, group in (("streams", self.streams), ("gv", self.gv)):
            for name, tied in group.items():
                tensors |= nest(f"{prefix}/{name}", tied.tensors())
        if self.monophones:
            tensors |= nest("monophones", self.monophones.tensors())
        return tensors

    @classmethod
    def from_tensors(cls, card: VoiceCard, tensors: Mapping[str, Array]) -> Self:
        return cls.assembled(card, tensors)

    @classmethod
    def assembled(cls, card: VoiceCard, tensors: Mapping[str, Array], **fields: Any) -> Self:
        """For a subclass's `from_tensors`: the stored voice, with the subclass's own fields."""
        return cls(card, *voice_parts(card, tensors), **fields)

    def check_shapes(self) -> None:
        """For a voice that was built from another format: raise ValueError if it is not whole."""
        check_shapes(self.card, self.streams, self.gv)


def voice_parts(
    card: VoiceCard, tensors: Mapping[str, Array]
) -> tuple[Questions, dict[str, Tied], dict[str, Tied], Monophones | None]:
    """A stored voice's fields after its card, checked."""
    questions = Questions.from_tensor(tensors["questions"], card.labels)
    streams = {
        name: Tied.from_tensors(part(tensors, f"streams/{name}"), len(questions))
        for name in (*card.streams, DURATION)
    }
    gv = {
        name: Tied.from_tensors(found, len(questions))
        for name in card.streams
        if (found := part(tensors, f"gv/{name}"))
    }
    check_shapes(card, streams, gv)
    monophones = part(tensors, "monophones")
    return questions, streams, gv, Monophones.from_tensors(monophones) if monophones else None


def check_shapes(card: VoiceCard, streams: Mapping[str, Tied], gv: Mapping[str, Tied]) -> None:
    """Raise ValueError unless the trees and Gaussians are the sizes that the card says."""
    if not {SPECTRUM, PITCH} <= card.streams.keys() or streams[PITCH].leaves.voiced is None:
        raise ValueError("a voice needs a spectrum stream and a multi-space pitch stream")
    sizes = {SPECTRUM: card.space.order + 1, PITCH: 1}
    sizes[APERIODICITY] = len(card.space.aperiodicity_hertz)
    for name, tied in streams.items():
        if name == DURATION:
            shape = (1, card.states)
        else:
            windows = len(card.streams[name].windows)
            size = sizes.get(name, tied.leaves.mean.shape[-1] // windows)
            shape = (card.states, size * windows)
            if name in gv and gv[name].leaves.mean.shape[1:] != (size,):
                raise ValueError(f"the global variance of {name} does not fit its stream")
            if len(card.streams[name].gv_limits) not in (0, size):
                raise ValueError(f"the card's gv_limits do not fit the {name} stream")
        if (len(tied.forest.roots), *tied.leaves.mean.shape[1:]) != shape:
            raise ValueError(f"the {name} stream is not the size that the card gives")
