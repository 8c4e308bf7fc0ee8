"""What the network sees of each frame, in speaking and in training alike."""

from collections.abc import Mapping

import numpy as np

from voicezoo.plugin import APERIODICITY, PITCH, SPECTRUM, AcousticSpace, Floats, Ints

STATES = 5
PLACES = STATES + 5
"""The columns of `places`."""
SOURCE = 2
"""The leading columns of `packed`: ln F0 and voicing."""


def packed(streams: Mapping[str, Floats], usual_pitch: float) -> Floats:
    """Frames × (ln F0, voicing as 0 or 1, the spectrum, aperiodicity), with no NaN."""
    pitch = streams[PITCH][:, 0]
    columns = bridged(pitch, usual_pitch), ~np.isnan(pitch)
    return np.column_stack([*columns, streams[SPECTRUM], streams[APERIODICITY]]).astype(np.float32)


def cepstra(space: AcousticSpace) -> slice:
    """The spectrum's columns in `packed`."""
    return slice(SOURCE, SOURCE + space.order + 1)


def bridged(pitch: Floats, usual: float) -> Floats:
    """ln F0 drawn straight across the unvoiced frames; `usual` if they all are."""
    voiced = np.flatnonzero(~np.isnan(pitch))
    if not len(voiced):
        return np.full(len(pitch), usual)
    return np.interp(np.arange(len(pitch)), voiced, pitch[voiced])


def places(durations: Ints) -> Floats:
    """Frames × PLACES: which state a frame is in and how far, and where that is in its phone."""
    lengths = durations.sum(axis=1)
    since, length = _progress(lengths)
    into_state, state_length = _progress(durations.ravel())
    state = np.repeat(np.arange(durations.size) % STATES, durations.ravel())
    nearness = 1 - np.abs((state + into_state / state_length)[:, None] - np.arange(STATES + 1))
    columns = (
        2 * nearness.clip(min=0),
        2 * since / length - 1,
        np.log(length.clip(max=100) / 16),
        2 * np.exp(-since.clip(max=60) / 4),
        2 * np.exp((since - length).clip(min=-60) / 4),
    )
    return np.column_stack(columns).astype(np.float32)


def phone_of_frame(durations: Ints) -> Ints:
    return np.repeat(np.arange(len(durations)), durations.sum(axis=1))


def _progress(lengths: Ints) -> tuple[Floats, Ints]:
    """For each frame, the time since its segment began, and that segment's length."""
    starts = np.repeat(np.cumsum(lengths) - lengths, lengths)
    return np.arange(len(starts)) + 0.5 - starts, np.repeat(lengths, lengths)
