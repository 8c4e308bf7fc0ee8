"""A recording, ready to train on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from voicezoo.hsmm.acoustics import PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.labels import PAUSES
from voicezoo.hsmm.mlpg import with_dynamics
from voicezoo.hsmm.utterance import Utterance
from voicezoo.training.corpus.audio import read_audio
from voicezoo.training.corpus.features import Features
from voicezoo.training.corpus.reading import Recording

STATES = 5


@dataclass(frozen=True, eq=False)
class Observations:
    streams: Mapping[str, Floats]
    """Frames × (3 · D): static, delta and delta-delta."""
    voiced: Bools
    """The frames in which `pitch` counts."""

    @classmethod
    def of(cls, tracks: Mapping[str, Floats]) -> "Observations":
        """Pitch is bridged over unvoiced frames, so that every voiced frame has deltas."""
        pitch = tracks[PITCH][:, 0]
        voiced, frames = ~np.isnan(pitch), np.arange(len(pitch))
        bridged = np.interp(frames, frames[voiced], pitch[voiced]) if voiced.any() else 0 * frames
        whole = {**tracks, PITCH: bridged[:, None]}
        return cls({n: with_dynamics(t.astype(np.float32)) for n, t in whole.items()}, voiced)


@dataclass(frozen=True, eq=False)
class Example:
    """It holds no frames, so that a whole corpus of them is small."""

    recording: Recording
    features: Features
    utterance: Utterance
    durations: Ints = field(default_factory=lambda: np.zeros((0, STATES), int))
    """Phones × states: its latest alignment."""
    frames: tuple[int, int | None] = (0, None)
    """The start and end of the part that is used: long silences at the ends are left out."""
    gain: float = 0.0
    """Added to c0, to bring its speaker to the standard level."""

    @property
    def speaker(self) -> str:
        return self.recording.speaker

    def tracks(self) -> dict[str, Floats]:
        """Its static streams, from the cache."""
        tracks = {n: s[slice(*self.frames)].copy() for n, s in self.features.streams().items()}
        tracks[SPECTRUM][:, 0] += self.gain
        return tracks

    def samples(self) -> Floats:
        """The audio of those frames, at their level."""
        space = self.features.space
        audio = read_audio(self.features.audio, space.rate)[self.frames[0] * space.frame_shift :]
        length = int(self.durations.sum()) * space.frame_shift
        return np.pad(audio[:length], (0, max(length - len(audio), 0))) * math.exp(self.gain)

    def observations(self) -> Observations:
        return Observations.of(self.tracks())

    def speaking(self) -> Bools:
        """The frames that are not in a pause."""
        spoken = [phone not in PAUSES for phone in self.utterance.phones]
        return np.repeat(spoken, self.durations.sum(axis=1))
