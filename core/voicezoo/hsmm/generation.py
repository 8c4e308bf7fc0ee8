"""From frames to tracks: MLPG and global variance, for each stream."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from voicezoo.hsmm.acoustics import APERIODICITY, NOISE_CUT, SPECTRUM
from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.mlpg import NormalEquations, Windows, normal_equations
from voicezoo.hsmm.modulation import sharpen
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Frames, Gaussians, Tracks
from voicezoo.hsmm.variance import climb_variance, scale_variance


class StreamSettings(Protocol):
    """What generation reads from a `StreamCard`."""

    @property
    def windows(self) -> Windows: ...
    @property
    def gv(self) -> str: ...
    @property
    def voicing_threshold(self) -> float: ...
    @property
    def postfilter(self) -> float: ...
    @property
    def gv_limits(self) -> Sequence[tuple[float, float]]: ...
    @property
    def noise_cut(self) -> float: ...


class VoiceSettings(Protocol):
    """What generation reads from a `VoiceCard`."""

    @property
    def streams(self) -> Mapping[str, StreamSettings]: ...
    @property
    def gv_off(self) -> tuple[str, ...]: ...


def generate(
    frames: Frames, card: VoiceSettings, steady: Frames | None = None, lengths: Ints | None = None
) -> Tracks:
    """Generate every stream.

    Global variance is a property of the whole sentence, so it would flatten an edit to one word
    and spread it over the rest. Given `steady`, the same frames without such edits, its correction
    is worked out there and added here. `lengths` are the steady sentence's own durations.
    """
    steady, durations = steady or frames, frames.durations
    pauses = _pauses(card.gv_off).answers(frames.utterance.labels)[:, 0]
    counted = np.repeat(~pauses, durations.sum(axis=1))
    weights = None
    if lengths is not None:
        weights = np.repeat((lengths / np.maximum(durations, 1)).ravel(), durations.ravel())
    streams, settings = {}, {**card.streams, **steady.settings}
    for name, gaussians in frames.streams.items():
        stream = _Stream.of(name, settings[name], gaussians, counted, weights)
        track = _track(stream, gaussians, steady.streams[name], steady.gv.get(name))
        streams[name] = stream.over_all_frames(track)
    if APERIODICITY in streams and (hertz := settings[APERIODICITY].noise_cut):
        streams[NOISE_CUT] = np.full((len(counted), 1), hertz)
    return Tracks(frames.utterance, durations, {**streams, **frames.tracks})


@lru_cache(maxsize=16)
def _pauses(patterns: tuple[str, ...]) -> Questions:
    return Questions({"pause": patterns})


def _track(
    stream: "_Stream", gaussians: Gaussians, steady: Gaussians, gv: Gaussians | None
) -> Floats:
    """MLPG, plus the correction that global variance makes to the steady sentence."""
    system = stream.equations(gaussians)
    if gv is None or not stream.counted.any():
        return system.solve()
    track = stream.sharpened(system.solve())
    if steady is gaussians:
        return stream.widened(track, gv, system)
    steady_system = stream.equations(steady)
    steady_track = stream.sharpened(steady_system.solve())
    return track + (stream.widened(steady_track, gv, steady_system) - steady_track)


class _Stream(NamedTuple):
    """How one stream of one sentence is generated. Its tracks are dimensions × present frames."""

    name: str
    settings: StreamSettings
    present: Bools | None
    """The frames in which a multi-space stream has a value: for pitch, the voiced ones."""
    counted: Bools
    """The present frames that global variance measures and moves: those outside pauses."""
    weights: Floats | None
    """How many frames of the steady sentence each present frame stands for."""

    @classmethod
    def of(
        cls,
        name: str,
        settings: StreamSettings,
        gaussians: Gaussians,
        counted: Bools,
        weights: Floats | None,
    ) -> "_Stream":
        if gaussians.voiced is None:
            return cls(name, settings, None, counted, weights)
        present = gaussians.voiced > settings.voicing_threshold
        weights = None if weights is None else weights[present]
        return cls(name, settings, present, counted[present], weights)

    def equations(self, gaussians: Gaussians) -> NormalEquations:
        windows = self.settings.windows
        return normal_equations(gaussians.mean, gaussians.variance, windows, self.present)

    def sharpened(self, track: Floats) -> Floats:
        """hts_engine's search has no postfilter before it."""
        filtered = self.name == SPECTRUM and self.settings.gv == "scale"
        return sharpen(track, self.settings.postfilter) if filtered else track

    def widened(self, track: Floats, gv: Gaussians, system: NormalEquations) -> Floats:
        if self.settings.gv == "climb":
            return climb_variance(track, self.counted, gv, system, len(self.settings.windows))
        return scale_variance(track, self.counted, gv, self.weights, self.settings.gv_limits)

    def over_all_frames(self, track: Floats) -> Floats:
        """Frames × dimensions, with NaN where the stream is absent."""
        if self.present is None:
            return track.T
        whole = np.full((len(self.present), len(track)), np.nan)
        whole[self.present] = track.T
        return whole
