"""A quality model: an offset for each expression, and the span of real speakers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field

from voicezoo.plugin import Array, Card, Floats, Model, Offsets, nest, part

if TYPE_CHECKING:
    from matplotlib.figure import Figure

EXPRESSION_NAME = r"^\w[\w-]{0,39}$"
MOST_EXPRESSIONS = 32
ALL = "all"
"""In place of a stream's name: all of them, as in a Type I score."""
Method = Literal["pem", "initial", "cat"]


class QualityCard(Card):
    kind: str = "quality"
    expressions: tuple[Annotated[str, Field(pattern=EXPRESSION_NAME)], ...] = Field(
        min_length=1, max_length=MOST_EXPRESSIONS, description="The names of its sliders"
    )
    method: Method = Field(default="pem", description="How it was trained")


@dataclass(frozen=True, eq=False)
class QualityModel(Model):
    card_type: ClassVar[type[QualityCard]] = QualityCard

    card: QualityCard
    offsets: Offsets
    spans: Mapping[str, Floats] = field(default_factory=dict)
    """For `all` and each stream, the M for which scores with ω'Mω ≤ 1 are among real speakers."""
    warps: Floats | None = None
    """What each expression adds to the warp of the vocal tract."""

    def tensors(self) -> dict[str, Array]:
        tensors = nest("offsets", self.offsets.tensors()) | nest("spans", self.spans)
        return tensors if self.warps is None else tensors | {"warps": self.warps}

    @classmethod
    def from_tensors(cls, card: QualityCard, tensors: Mapping[str, Array]) -> Self:
        offsets, spans = Offsets.from_tensors(part(tensors, "offsets")), part(tensors, "spans")
        count = len(set(card.expressions))
        if offsets.axes != card.expressions or count < len(offsets.axes):
            raise ValueError("the card's expressions are not those of the weights")
        if any(span.shape != (count, count) for span in spans.values()):
            raise ValueError("the spans do not fit the expressions")
        if (warps := tensors.get("warps")) is not None and warps.shape != (count,):
            raise ValueError("the warps do not fit the expressions")
        return cls(card, offsets, spans, warps)

    def plot(self, figure: "Figure") -> None:
        from voicezoo_quality.plot import draw

        draw(figure, self.offsets, self.warps)
