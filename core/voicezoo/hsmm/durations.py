"""From states to frames."""

from dataclasses import replace

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import DURATION, SPECTRUM
from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.hsmm.states import Frames, States, Tracks

MOST_SECONDS = 1200
"""The longest single utterance. Text is spoken a sentence at a time, so only labels reach it."""
_FADE_SECONDS, _FADE_DB = 0.03, 60


def state_durations(states: States) -> Ints:
    """Phones × states: each state's most likely length, and at least one frame."""
    if states.durations is not None:
        return states.durations
    return np.floor(states.streams[DURATION].mean[:, 0] + 0.5).clip(1, 2**30).astype(np.int64)


def stretch(durations: Ints, frames: Floats) -> Ints:
    """Scale phones × states to the given length of each phone. A state may get no frames.

    Rounding errors carry from state to state, so that they do not add up.
    """
    weights = np.where(durations.any(axis=1, keepdims=True), durations, 1)
    exact = weights * (frames / weights.sum(axis=1))[:, None]
    changed = frames != durations.sum(axis=1)
    ends = np.floor(np.cumsum(exact[changed]) + 0.5).astype(np.int64)
    result = durations.copy()
    result[changed] = np.diff(ends, prepend=0).reshape(-1, durations.shape[1])
    return result


def final_durations(states: States, frame_seconds: float) -> Ints:
    """The states' durations, with the utterance's fixed lengths put in."""
    durations = state_durations(states)
    if fixed := states.utterance.seconds:
        frames = durations.sum(axis=1).astype(float)
        frames[list(fixed)] = np.round(np.array(list(fixed.values())) / frame_seconds)
        durations = stretch(durations, frames.clip(0, 2**30))
    return durations


def silence_breaks(tracks: Tracks, frame_seconds: float) -> Tracks:
    """Fade out each timed pause, whose model would give a drawn-out breath and the room's noise."""
    owners = tracks.utterance.word_of_phone
    breaks = [at for at in tracks.utterance.seconds if owners and owners[at] < 0]
    if not breaks:
        return tracks
    spectrum = tracks.streams[SPECTRUM].copy()
    starts = np.cumsum([0, *tracks.durations.sum(axis=1)])
    for at in breaks:
        frames = np.arange(starts[at], starts[at + 1])
        since = frames - starts[at] if at else np.inf
        until = starts[at + 1] - 1 - frames if at < len(owners) - 1 else np.inf
        depth = np.minimum(np.minimum(since, until) * frame_seconds / _FADE_SECONDS, 1)
        spectrum[frames, 0] -= depth * _FADE_DB * np.log(10) / 20
    return replace(tracks, streams={**tracks.streams, SPECTRUM: spectrum})


def lay_out(states: States, durations: Ints, frame_seconds: float) -> Frames:
    """Repeat each state's Gaussians for its frames."""
    if (seconds := durations.sum() * frame_seconds) > MOST_SECONDS:
        raise VoicezooError(
            f"one utterance would last {seconds:.0f} s, and the limit is {MOST_SECONDS} s"
        )
    at = np.divmod(np.repeat(np.arange(durations.size), durations.ravel()), durations.shape[1])
    streams = {name: stream[at] for name, stream in states.streams.items() if name != DURATION}
    return Frames(states.utterance, durations, streams, states.gv, settings=states.settings)


def per_frame(track: Floats, durations: Ints, smoothing: int = 0) -> Floats:
    """Spread a value per phone over the frames, easing over `smoothing` frames each side."""
    values = np.repeat(track, durations.sum(axis=1))
    if not smoothing or not len(values) or (track == track[0]).all():
        return values
    window = np.hanning(2 * smoothing + 3)[1:-1]
    return np.convolve(np.pad(values, smoothing, "edge"), window / window.sum(), "valid")
