"""Making one voice's states comparable with another's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from voicezoo.plugin import (
    DURATION,
    PAUSES,
    PITCH,
    Bools,
    Card,
    Conversion,
    Gaussians,
    Layout,
    Monophones,
    States,
    Utterance,
    VoiceCard,
    VoicezooError,
    borrows,
    family,
)

_KEPT_BY_MLPG = 0.78
"""The share of the state means' variance that a sentence's track has."""
_LOWEST_PITCH, _USUAL_PITCH = np.log(20.0), np.log(150.0)


def check_language(card: Card, other: Card, advice: str = "") -> None:
    if borrows(card.labels, other.labels):
        return
    if family(card.labels) != family(other.labels):
        why = f"their labels differ ({card.labels} and {other.labels})"
    elif card.language != other.language and "und" not in (card.language, other.language):
        why = f"their languages differ ({card.language} and {other.language})"
    else:
        return
    raise VoicezooError(f"cannot blend {card.name!r} with {other.name!r}: {why}{advice}")


def check_blendable(card: VoiceCard, other: VoiceCard) -> None:
    """Acoustic spaces may differ, since they are converted."""
    check_language(card, other)
    if card.states != other.states:
        raise VoicezooError(
            f"cannot blend {card.name!r} with {other.name!r}: their numbers of states in a phone "
            f"differ ({card.states} and {other.states})"
        )


def as_states(monophones: Monophones, phones: tuple[str, ...]) -> States:
    """Some of a voice's context-free models, as if they were a sentence."""
    rows = [monophones.phones.index(phone) for phone in phones]
    return States(Utterance(phones), {n: s[rows] for n, s in monophones.streams.items()})


def speaking(states: States) -> Bools:
    return np.array([phone not in PAUSES for phone in states.utterance.phones])


def bridged(states: States) -> States:
    """Give unvoiced states a level pitch between their voiced neighbours'.

    Where only the other voice is voiced, a blend would else jump to that voice's pitch.
    """
    pitch = states.streams[PITCH]
    assert pitch.voiced is not None
    mean, variance = (p.reshape(pitch.voiced.size, -1).copy() for p in (pitch.mean, pitch.variance))
    real = mean[:, 0] > _LOWEST_PITCH  # HTS gives a state that was never voiced 0
    voiced = real & (pitch.voiced.ravel() > 0.5)
    known = np.flatnonzero(voiced if voiced.any() else real)
    blank = np.flatnonzero(~voiced if voiced.any() else ~real)
    mean[blank] = 0
    mean[blank, 0] = np.interp(blank, known, mean[known, 0]) if len(known) else _USUAL_PITCH
    if len(known):
        variance[blank] = variance[known].mean(axis=0)
    shape = pitch.mean.shape
    filled = replace(pitch, mean=mean.reshape(shape), variance=variance.reshape(shape))
    return replace(states, streams={**states.streams, PITCH: filled})


def gv_of(states: States, name: str, card: VoiceCard) -> Gaussians:
    """A stream's GV, or for a voice that has none, the variance that it would speak with."""
    if name in states.gv:
        return states.gv[name]
    stream = states.streams[name]
    weights = states.streams[DURATION].mean[:, 0].clip(1) * speaking(states)[:, None]
    weights = (weights * (1 if stream.voiced is None else stream.voiced > 0.5)).ravel() + 1e-9
    size = stream.mean.shape[-1] // len(card.streams[name].windows)
    means = stream.mean[..., :size].reshape(-1, size)
    spread = np.average((means - np.average(means, 0, weights)) ** 2, 0, weights)
    return Gaussians((_KEPT_BY_MLPG * spread + 1e-9).astype(np.float32), np.zeros(size, np.float32))


class Match:
    """Brings the states of a voice with the card `source` into the terms of `target`'s."""

    def __init__(self, source: VoiceCard, target: VoiceCard) -> None:
        check_blendable(target, source)
        self.source, self.target = source, target
        self.conversion = Conversion(Layout.of(source), Layout.of(target))

    def __call__(self, given: States, own: States, gv: Sequence[str] = ()) -> States:
        """`own` supplies the streams that `given` lacks. `gv` names the GVs that are wanted."""
        given = bridged(given)
        streams = {name: self._stream(name, given, stream) for name, stream in own.streams.items()}
        return States(own.utterance, streams, {name: self._gv(name, given, own) for name in gv})

    def _stream(self, name: str, given: States, own: Gaussians) -> Gaussians:
        if (theirs := given.streams.get(name)) is None:
            return own
        if self.conversion.converts(name):
            converted = self.conversion.gaussians(name, theirs, own)
            return replace(converted, occupancy=theirs.occupancy)
        same_rate = self.source.space.rate == self.target.space.rate
        return theirs if same_rate and theirs.mean.shape == own.mean.shape else own

    def _gv(self, name: str, given: States, own: States) -> Gaussians:
        ours = gv_of(own, name, self.target)
        if not self.conversion.converts(name):
            return ours
        theirs = self.conversion.gv(name, gv_of(given, name, self.source), ours)
        # The two ways of reaching a GV keep different things in its variance.
        alike = self.source.streams[name].gv == self.target.streams[name].gv
        return theirs if alike else replace(ours, mean=theirs.mean)
