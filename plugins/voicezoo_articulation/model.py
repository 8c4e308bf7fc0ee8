"""The joint model, and the two kinds of folder that hold one."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
from pydantic import Field

from voicezoo.plugin import (
    AcousticSpace,
    Array,
    Card,
    Floats,
    Ints,
    Model,
    Questions,
    Tied,
    Utterance,
    Voice,
    VoiceCard,
    asked_questions,
    nest,
    part,
)
from voicezoo_articulation.generation import JointSystem
from voicezoo_articulation.line_spectra import SIZE
from voicezoo_articulation.mouth import Mouth

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BESIDE, VOICE = "articulation", "articulatory-voice"


@dataclass(frozen=True, eq=False)
class Joint:
    """The state densities (7)–(9). x is `line_spectra`, and y the positions less their means."""

    questions: Questions
    spectrum: Tied
    """μx and Σx: the spectrum less the articulators' part."""
    articulation: Tied
    transforms: Floats
    """Classes × 3 × Dx × Dy: the static, delta and delta-delta blocks of A."""
    classes: Ints
    """The class of each of the spectrum's leaves."""
    formants: Floats
    """(3 + Dy) × (3 + Dy): the covariance in vowels of standardised ln F1–F3 and the positions."""
    vowel_centre: Floats
    """(Dy,): the mean positions in vowels."""

    def system(self, utterance: Utterance, durations: Ints) -> JointSystem:
        """`durations` is phones × states, for any number of states."""
        answers = self.questions.answers(utterance.labels)
        states, own = durations.shape[1], len(self.spectrum.forest.roots)
        nearest = (2 * np.arange(states) + 1) * own // (2 * states)
        x, y = (
            np.repeat(tied.forest.leaves(answers)[:, nearest], durations.ravel())
            for tied in (self.spectrum, self.articulation)
        )
        return JointSystem(
            self.spectrum.leaves[x], self.articulation.leaves[y], self.transforms, self.classes[x]
        )

    def trimmed(self) -> Self:
        """The same, without the questions that no tree asks."""
        questions, numbers = asked_questions(
            self.questions, (self.spectrum.forest, self.articulation.forest)
        )
        x, y = self.spectrum.renumbered(numbers), self.articulation.renumbered(numbers)
        return replace(self, questions=questions, spectrum=x, articulation=y)

    def tensors(self) -> dict[str, Array]:
        arrays: dict[str, Array] = {
            "questions": self.questions.tensor(),
            "transforms": self.transforms.astype(np.float16),
            "classes": self.classes.astype(np.int32),
            "formants": self.formants.astype(np.float32),
            "vowel_centre": self.vowel_centre.astype(np.float32),
        }
        arrays |= nest("spectrum", self.spectrum.tensors())
        return nest("joint", arrays | nest("articulation", self.articulation.tensors()))

    @classmethod
    def from_tensors(cls, card: "JointCard", tensors: Mapping[str, Array]) -> Self:
        arrays = part(tensors, "joint")
        questions = Questions.from_tensor(arrays["questions"], card.labels)
        x, y = (
            Tied.from_tensors(part(arrays, name), len(questions))
            for name in ("spectrum", "articulation")
        )
        transforms, classes = arrays["transforms"].astype(np.float32), arrays["classes"].astype(int)
        channels = len(card.mouth.channels)
        shapes = (
            (x.leaves.mean.shape, (len(classes), 3 * SIZE)),
            (y.leaves.mean.shape[1:], (3 * channels,)),
            (y.forest.roots.shape, x.forest.roots.shape),
            (transforms.shape[1:], (3, SIZE, channels)),
            (arrays["formants"].shape, (3 + channels, 3 + channels)),
            (arrays["vowel_centre"].shape, (channels,)),
        )
        if any(found != wanted for found, wanted in shapes):
            raise ValueError("the joint model is not the size that the card gives")
        if classes.ndim != 1 or classes.min() < 0 or classes.max() >= len(transforms):
            raise ValueError("a leaf names a transform that does not exist")
        if min(x.leaves.variance.min(), y.leaves.variance.min()) <= 0:
            raise ValueError("a variance is zero")
        return cls(questions, x, y, transforms, classes, arrays["formants"], arrays["vowel_centre"])


class JointCard(Card):
    kind: str = BESIDE
    space: AcousticSpace
    mouth: Mouth
    phones: tuple[str, ...] = Field((), description="The phones that it was trained on")
    voice: str = Field("", description="The voice that it was made to sit beside")


class JointVoiceCard(VoiceCard, JointCard):
    kind: str = VOICE


@dataclass(frozen=True, eq=False)
class ArticulationModel(Model):
    """A joint model that sits beside a voice."""

    card_type: ClassVar[type[JointCard]] = JointCard

    card: JointCard
    joint: Joint

    def tensors(self) -> dict[str, Array]:
        return self.joint.tensors()

    @classmethod
    def from_tensors(cls, card: JointCard, tensors: Mapping[str, Array]) -> Self:
        return cls(card, Joint.from_tensors(card, tensors))

    def plot(self, figure: "Figure") -> None:
        from voicezoo_articulation.plots import draw_model

        draw_model(figure, self.card.mouth, self.joint.articulation.leaves.mean)


@dataclass(frozen=True, eq=False, repr=False)
class ArticulatoryVoice(Voice):
    """A voice that carries its own joint model."""

    card_type: ClassVar[type[JointVoiceCard]] = JointVoiceCard

    card: JointVoiceCard
    joint: Joint = field(kw_only=True)

    def tensors(self) -> dict[str, Array]:
        return super().tensors() | self.joint.tensors()

    @classmethod
    def from_tensors(cls, card: JointVoiceCard, tensors: Mapping[str, Array]) -> Self:  # type: ignore[override]
        return cls.assembled(card, tensors, joint=Joint.from_tensors(card, tensors))

    def plot(self, figure: "Figure") -> None:
        ArticulationModel(self.card, self.joint).plot(figure)


JointModel = ArticulationModel | ArticulatoryVoice
