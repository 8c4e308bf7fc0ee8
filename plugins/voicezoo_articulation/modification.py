"""The modification f of (31): shifts, scaling and the user's own function, phone by phone."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from voicezoo.plugin import (
    Bools,
    Controls,
    Floats,
    Frames,
    VoicezooError,
    per_frame,
    phone_name,
    unknown,
)
from voicezoo_articulation.model import JointCard
from voicezoo_articulation.mouth import SCALES, SHIFTS

_EASING_SECONDS = 0.02
_FURTHEST = 10.0
"""In cm. A function that moves a sensor further has surely been written in other units."""


def named_phones(names: str, phones: Sequence[str], known: Sequence[str]) -> Bools:
    """Which of a sentence's phones a list names; all of them, if it is empty."""
    wanted = set()
    for name in names.replace(",", " ").split():
        if name not in known and name.lower() not in known:
            raise unknown("phone", name, known)
        wanted.add(name if name in known else name.lower())
    return np.array([not wanted or phone_name(phone) in wanted for phone in phones])


def modified(
    tracks: Floats, card: JointCard, frames: Frames, controls: Controls, frame_seconds: float
) -> Floats:
    """Frames × channels in cm: scaled, then shifted, then passed through the function."""
    mouth, touched = card.mouth, np.zeros(len(frames.durations), bool)
    for names, where in controls.choices("phones"):
        touched |= where & named_phones(names, frames.utterance.phones, card.phones)

    easing = max(round(_EASING_SECONDS / frame_seconds), 1)
    reach = _reach(np.repeat(touched, frames.durations.sum(axis=1)), easing)

    def eased(amount: Floats) -> Floats:
        return (reach * per_frame(amount, frames.durations, easing))[:, None]

    result = tracks.copy()
    for axis, control in enumerate(SCALES):
        if (amount := controls.track(control) - 1).any():
            result[:, axis::2] += eased(amount) * (tracks[:, axis::2] - mouth.pivot[axis])
    for control in SHIFTS:
        if (amount := controls.track(control)).any():
            if control not in mouth.moves:
                raise VoicezooError(f"{card.name!r} has no sensor for articulation.{control}")
            result += eased(amount) * mouth.direction(control)
    change = np.zeros_like(result)
    for function, where in controls.choices("function"):
        if function is not None:
            change += eased(where.astype(float)) * (_applied(function, result) - result)
    return result + change


def _reach(touched: Bools, easing: int) -> Floats:
    """1 in touched frames, so that even a short phone gets all of a move; it eases outside."""
    if touched.all():
        return np.ones(len(touched))
    near = np.convolve(np.pad(touched, easing), np.ones(2 * easing + 1), "valid") > 0
    return per_frame(near.astype(float), np.ones((len(near), 1), int), easing)


def _applied(function: Callable[[Floats], Any], tracks: Floats) -> Floats:
    returned = function(tracks.copy())
    try:
        result = np.asarray(returned, float)
    except (TypeError, ValueError):
        result = np.zeros(0)
    if result.shape != tracks.shape:
        raise VoicezooError(
            f"articulation.function must return an array of the shape that it gets, {tracks.shape}"
        )
    if not (np.abs(result - tracks) <= _FURTHEST).all():
        raise VoicezooError(
            f"articulation.function gave NaN, or moved a sensor by over {_FURTHEST:g} cm"
        )
    return result
