"""A voice together with its refiner."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import Field

from voicezoo.plugin import (
    APERIODICITY,
    NOISE_CUT,
    PITCH,
    SPECTRUM,
    Array,
    Floats,
    Ints,
    Utterance,
    Voice,
    VoiceCard,
    generate,
    lay_out,
    nest,
    part,
)
from voicezoo_refiner.contrast import stretched
from voicezoo_refiner.features import SOURCE, STATES, cepstra, packed, phone_of_frame, places
from voicezoo_refiner.network import Network

KIND = "refined-voice"


class RefinedCard(VoiceCard):
    kind: str = KIND
    noise_cut: float = Field(
        gt=0, le=1000, description="The Hz about which the refiner moves the noise's low edge"
    )


@dataclass(frozen=True, eq=False, repr=False)
class RefinedVoice(Voice):
    """Its trees are a whole voice by themselves: export, adaptation and blending use those."""

    card_type: ClassVar[type[RefinedCard]] = RefinedCard
    always_on: ClassVar[tuple[str, ...]] = ("refiner",)

    card: RefinedCard
    network: Network = field(kw_only=True)

    def refined(
        self, utterance: Utterance, durations: Ints, streams: Mapping[str, Floats]
    ) -> dict[str, Floats]:
        """Better streams, from the ones that the trees give with those durations."""
        answers, space = self.questions.answers(utterance.labels), self.card.space
        own = self.network.weights
        tracks = packed(streams, own["centre"][0])
        better = self.network(answers, phone_of_frame(durations), places(durations), tracks)
        wide = stretched(better[:, :-1], own["contrast"], own["speech_centre"], space)
        return {
            PITCH: np.where(wide[:, 1:SOURCE] > 0.5, wide[:, :1], np.nan),
            SPECTRUM: (tracks + own["trust"] * (wide - tracks))[:, cepstra(space)],
            APERIODICITY: wide[:, cepstra(space).stop :].clip(max=0),
            NOISE_CUT: self.card.noise_cut * np.exp(better[:, -1:].clip(-3, 3)),
        }

    def trimmed(self) -> Self:
        """Every question stays, since the network reads all their answers."""
        return self

    def tensors(self) -> dict[str, Array]:
        return super().tensors() | nest("refiner", self.network.tensors())

    @classmethod
    def from_tensors(cls, card: Any, tensors: Mapping[str, Array]) -> Self:
        if card.states != STATES or APERIODICITY not in card.streams:
            raise ValueError(f"a refiner needs {STATES} states and an aperiodicity stream")
        voice = cls.assembled(card, tensors, network=Network.from_tensors(part(tensors, "refiner")))
        columns = cepstra(card.space).stop + len(card.space.aperiodicity_hertz)
        voice.network.check(len(voice.questions), columns)
        return voice


def unedited_streams(voice: Voice, utterance: Utterance, durations: Ints) -> Mapping[str, Floats]:
    """What the trees give with those durations, and with no control set."""
    frames = lay_out(voice.states(utterance), durations, voice.card.space.frame_seconds)
    return generate(frames, voice.card).streams
