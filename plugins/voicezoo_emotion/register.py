"""Fitting other speakers' pitch offsets to the voice that is speaking."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from voicezoo.plugin import DURATION, PITCH, Array, Floats, States


@dataclass(frozen=True, eq=False)
class Register:
    """How each style's change of pitch depends on a speaker's own: high voices rise less."""

    speakers: Floats
    """The lowest, mean and highest neutral ln F0 of the speakers that it was learnt from."""
    slopes: Floats
    """For each style."""

    def tensors(self) -> dict[str, Array]:
        return {name: values.astype(np.float32) for name, values in vars(self).items()}

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array], styles: int) -> Self:
        if (tensors["speakers"].shape, tensors["slopes"].shape) != ((3,), (styles,)):
            raise ValueError("the pitch register does not fit the styles")
        return cls(tensors["speakers"], tensors["slopes"])

    def apply(self, states: States, vectors: Floats, log_gv: Floats) -> States:
        """Correct for the sentence's mean pitch, and widen each phone's movements about it.

        Offsets from other speakers cannot know where this voice puts its peaks. Global variance
        would widen them, but only for whole sentences, and in voices that have it.
        """
        pitch = states.streams[PITCH]
        assert pitch.voiced is not None
        frames = np.maximum(states.streams[DURATION].mean[:, 0], 1) * (pitch.voiced > 0.5)
        if not (total := frames.sum()):
            return states
        own = float(np.vdot(frames, pitch.mean[..., 0]) / total)
        lowest, usual, highest = self.speakers.tolist()
        widening = np.expm1(0.5 * vectors @ log_gv)
        higher = min(max(own, lowest), highest) - usual
        change = widening[:, None, None] * pitch.mean
        change[..., 0] += (vectors @ self.slopes * higher - widening * own)[:, None]
        return replace(states, streams={**states.streams, PITCH: pitch.shifted(change)})
