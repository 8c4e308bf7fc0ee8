"""The two kinds of emotion model: offsets for any voice, and a whole voice with its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Self

from voicezoo.plugin import Array, Model, Offsets, Voice, nest, part
from voicezoo_emotion.cards import EmotionCard, EmotionVoiceCard, StyleFields
from voicezoo_emotion.mapping import PhoneSpaces
from voicezoo_emotion.register import Register

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Styles:
    """The columns of the regression matrices (3, 4) after the first, and the phones' spaces."""

    offsets: Offsets
    spaces: PhoneSpaces | None = None

    def tensors(self) -> dict[str, Array]:
        spaces = self.spaces.tensors() if self.spaces else {}
        return nest("offsets", self.offsets.tensors()) | nest("spaces", spaces)

    @classmethod
    def from_tensors(cls, card: StyleFields, tensors: Mapping[str, Array]) -> Self:
        offsets = Offsets.from_tensors(part(tensors, "offsets"))
        if offsets.axes != card.styles:
            raise ValueError("the card's styles are not those of the weights")
        if not card.anchors:
            return cls(offsets)
        return cls(offsets, PhoneSpaces.from_tensors(part(tensors, "spaces"), len(card.anchors)))

    def plot(self, figure: "Figure", card: StyleFields) -> None:
        from voicezoo_emotion.plot import draw

        draw(figure, card, self.spaces)


@dataclass(frozen=True, eq=False)
class EmotionModel(Model):
    card_type: ClassVar[type[EmotionCard]] = EmotionCard

    card: EmotionCard
    styles: Styles
    register: Register

    def tensors(self) -> dict[str, Array]:
        return self.styles.tensors() | nest("register", self.register.tensors())

    @classmethod
    def from_tensors(cls, card: EmotionCard, tensors: Mapping[str, Array]) -> Self:
        register = Register.from_tensors(part(tensors, "register"), len(card.styles))
        return cls(card, Styles.from_tensors(card, tensors), register)

    def plot(self, figure: "Figure") -> None:
        self.styles.plot(figure, self.card)


@dataclass(frozen=True, eq=False, repr=False)
class EmotionVoice(Voice):
    """Its own Gaussians are the neutral style: the first column of each regression matrix."""

    card_type: ClassVar[type[EmotionVoiceCard]] = EmotionVoiceCard

    card: EmotionVoiceCard
    styles: Styles = field(kw_only=True)

    def tensors(self) -> dict[str, Array]:
        return super().tensors() | self.styles.tensors()

    @classmethod
    def from_tensors(cls, card: EmotionVoiceCard, tensors: Mapping[str, Array]) -> Self:  # type: ignore[override]
        return cls.assembled(card, tensors, styles=Styles.from_tensors(card, tensors))

    def plot(self, figure: "Figure") -> None:
        self.styles.plot(figure, self.card)
