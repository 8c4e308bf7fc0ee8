"""From frames to tracks: MLPG and global variance, for each stream."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Protocol

import numpy as np

from voicezoo.hsmm.acoustics import SPECTRUM
from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.mlpg import Windows, normal_equations
from voicezoo.hsmm.modulation import sharpen
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Frames, Tracks
from voicezoo.hsmm.variance import climb_variance, scale_variance


class StreamSettings(Protocol):
    """What generation reads from a `StreamCard`."""

    @property
    def windows(self) -> Windows: ...
    @property
    def gv(self) -> str: ...
    @property
    def voicing_threshold(self) -> float: ...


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
    and spread it over the rest. Given `steady`, the same frames without such edits, the variance
    correction is worked out there and added here. `lengths` are the durations without them.
    """
    silent = _pauses(card.gv_off).answers(frames.utterance.labels)[:, 0]
    counted = np.repeat(~silent, frames.durations.sum(axis=1))
    base = steady or frames
    weights, own = None, frames.durations.ravel()
    if lengths is not None:
        weights = np.repeat(lengths.ravel() / np.maximum(own, 1), own)
    streams = {name: _track(name, frames, base, counted, weights, card) for name in frames.streams}
    return Tracks(frames.utterance, frames.durations, {**streams, **frames.tracks})


@lru_cache(maxsize=16)
def _pauses(patterns: tuple[str, ...]) -> Questions:
    return Questions({"pause": patterns})


def _track(
    name: str,
    frames: Frames,
    base: Frames,
    counted: Bools,
    weights: Floats | None,
    voice: VoiceSettings,
) -> Floats:
    stream, steady, gv = frames.streams[name], base.streams[name], base.gv.get(name)
    card = voice.streams[name]
    present = None if stream.voiced is None else stream.voiced > card.voicing_threshold
    if present is not None:
        counted, weights = counted[present], None if weights is None else weights[present]
    system = normal_equations(stream.mean, stream.variance, card.windows, present)
    track = plain = system.solve()
    if gv is not None and counted.any():
        if steady is not stream:
            system = normal_equations(steady.mean, steady.variance, card.windows, present)
            plain = system.solve()
        if card.gv == "climb":
            widened = climb_variance(plain, counted, gv, system, len(card.windows))
        else:
            if name == SPECTRUM:
                track, plain = (
                    (sharpen(track),) * 2 if plain is track else map(sharpen, (track, plain))
                )
            widened = scale_variance(plain, counted, gv, weights)
        track = widened if plain is track else track + (widened - plain)
    if present is None:
        return track.T
    whole = np.full((len(present), len(track)), np.nan)
    whole[present] = track.T
    return whole
