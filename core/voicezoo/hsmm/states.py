"""The values that pass between the stages of synthesis. Controllers return edited copies."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from voicezoo.hsmm.arrays import Array, Floats, Ints
from voicezoo.hsmm.utterance import Utterance


@dataclass(frozen=True, eq=False)
class Gaussians:
    """Diagonal Gaussians, with any leading shape. Dimensions run static, delta, delta-delta."""

    mean: Floats
    variance: Floats
    voiced: Floats | None = None
    """The weight of the voiced space, in a multi-space stream."""
    occupancy: Floats | None = None
    """How many training frames each saw, if that is known."""

    def __getitem__(self, index: Any) -> "Gaussians":
        """Index the leading axes."""
        return Gaussians(
            self.mean[index],
            self.variance[index],
            None if self.voiced is None else self.voiced[index],
            None if self.occupancy is None else self.occupancy[index],
        )

    def shifted(self, offset: Floats) -> "Gaussians":
        return replace(self, mean=self.mean + offset)

    def tensors(self) -> dict[str, Array]:
        """Float32, or less where that loses nothing: half precision, and shared variances once."""
        parts = {name: part for name, part in vars(self).items() if part is not None}
        tensors: dict[str, Array] = {name: part.astype(np.float32) for name, part in parts.items()}
        if self.variance.ndim == 2 and len(self.variance) > 1:
            new = np.append(True, np.diff(tensors["variance"], axis=0).any(axis=1))
            if new.mean() < 0.5:
                tensors["variance"] = tensors["variance"][new]
                tensors["variance_row"] = np.cumsum(new, dtype=np.int32) - 1
        with np.errstate(over="ignore"):
            for name in ("mean", "variance"):
                if ((half := tensors[name].astype(np.float16)) == tensors[name]).all():
                    tensors[name] = half
        return tensors

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array]) -> "Gaussians":
        mean, variance = (np.asarray(tensors[key], np.float32) for key in ("mean", "variance"))
        if (variance < 0).any():
            raise ValueError("a variance is negative")
        if (
            "variance_row" in tensors
            and tensors["variance_row"].size * variance[0].size == mean.size
        ):
            variance = variance.take(tensors["variance_row"], axis=0)
        weights = [tensors.get("voiced"), tensors.get("occupancy")]
        if variance.shape != mean.shape or any(
            part is not None and part.shape != mean.shape[:-1] for part in weights
        ):
            raise ValueError("means, variances and weights differ in shape")
        return cls(mean, variance, *weights)


@dataclass(frozen=True, eq=False)
class States:
    """The row of Gaussians that a voice picks for a sentence."""

    utterance: Utterance
    streams: Mapping[str, Gaussians]
    """Phones × states × dimensions; `duration`, with its one tree, is phones × 1 × states."""
    gv: Mapping[str, Gaussians] = field(default_factory=dict)
    """The global variance of each static dimension, for the streams that have one."""
    durations: Ints | None = None
    """Phones × states, in frames, to use instead of the duration Gaussians."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Each stream's `StreamCard`, to generate it by. The voice's card supplies any missing."""
    own_share: Floats | float = 1.0
    """How much of each phone is still the voice's own speaker, once others are mixed in."""

    def shifted(self, offsets: Mapping[str, Floats]) -> "States":
        """Add to the means of the named streams."""
        edited = {name: self.streams[name].shifted(offset) for name, offset in offsets.items()}
        return replace(self, streams={**self.streams, **edited})


@dataclass(frozen=True, eq=False)
class Frames:
    """The states' Gaussians, repeated for as long as each state lasts."""

    utterance: Utterance
    durations: Ints
    """Phones × states, in frames."""
    streams: Mapping[str, Gaussians]
    """Frames × dimensions."""
    gv: Mapping[str, Gaussians] = field(default_factory=dict)
    tracks: Mapping[str, Floats] = field(default_factory=dict)
    """Further streams that a controller has generated itself, to pass on as they are."""
    settings: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Tracks:
    """What the vocoder is given; `acoustics.py` describes the streams."""

    utterance: Utterance
    durations: Ints
    streams: Mapping[str, Floats]
    unedited: Mapping[str, Floats] | None = None
    """The voice's own streams, if they are at hand because no state or frame was edited."""
    own_share: Floats | float = 1.0
    """As in `States`."""
