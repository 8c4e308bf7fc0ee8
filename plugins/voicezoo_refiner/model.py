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
    States,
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
from voicezoo_refiner.network import GROUP, Network

KIND = "refined-voice"
_SETTLED_PHONES = 3
_MOST_PITCH = 2.5 * np.log(2) / 12
"""A greater change than this is the pitch tracker's mistake in creak, faithfully learnt."""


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
        self,
        utterance: Utterance,
        durations: Ints,
        streams: Mapping[str, Floats],
        unedited: Ints | None = None,
    ) -> dict[str, Floats]:
        """Better streams, from the ones that the trees give with those durations.

        Given the `unedited` durations, words that a control has only moved come out as they would.
        """
        answers, space = self.questions.answers(utterance.labels), self.card.space
        own = self.network.weights
        tracks = packed(streams, own["centre"][0])
        repeats = _repeats(durations, durations if unedited is None else unedited)
        shown = np.repeat(np.arange(len(tracks)), repeats)
        phone, place = phone_of_frame(durations)[shown], places(durations)[shown]
        better = self.network(answers, phone, place, tracks[shown])[np.cumsum(repeats) - repeats]
        wide = stretched(better[:, :-1], own["contrast"], own["speech_centre"], space)
        change = wide[:, :1] - tracks[:, :1]
        usual = np.sort(change[:, 0])[len(change) // 2]
        pitch = tracks[:, :1] + change.clip(usual - _MOST_PITCH, usual + _MOST_PITCH)
        return {
            PITCH: np.where(wide[:, 1:SOURCE] > 0.5, pitch, np.nan),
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


def _repeats(durations: Ints, unedited: Ints) -> Ints:
    """How often the network is shown each frame.

    What it makes of a frame depends a little on the frame's place in its group. So the last frame
    of a stretch that has changed length is held, until what follows is back in its usual place.
    """
    lengths = durations.sum(axis=1)
    change, ends = lengths - unedited.sum(axis=1), np.cumsum(lengths)
    repeats, held = np.ones(ends[-1], int), 0
    for phone in np.flatnonzero(change):
        if not change[phone + 1 :][:_SETTLED_PHONES].any():
            more = -(change[: phone + 1].sum() + held) % GROUP
            repeats[ends[phone] - 1] += more
            held += more
    return repeats


def unedited_streams(
    voice: Voice, states: States, durations: Ints, unedited: Ints | None = None
) -> Mapping[str, Floats]:
    """What the voice's own states give with those durations.

    Global variance is measured as if they were the `unedited` ones, so a long word stays local.
    """
    frames = lay_out(states, durations, voice.card.space.frame_seconds)
    return generate(frames, voice.card, lengths=unedited).streams
