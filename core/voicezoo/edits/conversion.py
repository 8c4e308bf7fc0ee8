"""Linear maps between voices that differ in rate, order, warping, frame shift, windows or states.

A mel-cepstrum is a log spectrum on a cosine basis, so a change of basis is one matrix.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Self

import numpy as np
from pydantic import Field

from voicezoo.hsmm.acoustics import APERIODICITY, DURATION, PITCH, SPECTRUM, warp
from voicezoo.hsmm.arrays import Floats
from voicezoo.hsmm.states import Gaussians
from voicezoo.models.cards import Record, StreamCard, VoiceCard
from voicezoo.models.space import AcousticSpace

_POINTS = 1024
_FADE = (0.9, 1.3)
"""Where a spectrum fades, as shares of its Nyquist frequency. Above 0.9, filters have shaped it."""


class Layout(Record):
    """What the numbers in a row of states mean."""

    space: AcousticSpace
    states: int = Field(5, ge=1, le=32)
    streams: dict[str, StreamCard]

    @classmethod
    def of(cls, card: VoiceCard) -> Self:
        return cls(space=card.space, states=card.states, streams=card.streams)

    def statics(self, name: str) -> int | None:
        """A stream's static dimensions, if the space settles them."""
        bands = len(self.space.aperiodicity_hertz)
        return {SPECTRUM: self.space.order + 1, PITCH: 1, APERIODICITY: bands}.get(name)


@lru_cache(maxsize=16)
def spectrum_map(source: AcousticSpace, target: AcousticSpace) -> Floats:
    """Source × target coefficients, for a difference between two mel-cepstra.

    Above the source's Nyquist frequency its shape fades out, and only its level (c0) is left.
    """
    if (source.rate, source.warping) == (target.rate, target.warping):
        return np.eye(source.order + 1, target.order + 1)
    warped = (np.arange(_POINTS) + 0.5) * np.pi / _POINTS
    share = warp(warped, -target.warping) / np.pi * target.rate / source.rate
    fade = np.ones(_POINTS)
    if target.rate > source.rate:
        fade = 0.5 + 0.5 * np.cos(np.interp(share, _FADE, (0, np.pi)))
        share = np.minimum(share, _FADE[0])
    basis = np.cos(np.outer(np.arange(source.order + 1), warp(np.pi * share, source.warping)))
    basis[1:] *= fade
    fit = np.cos(np.outer(warped, np.arange(target.order + 1))) * 2 / _POINTS
    fit[:, 0] /= 2
    return basis @ fit


def band_map(source: AcousticSpace, target: AcousticSpace) -> Floats:
    """Source × target aperiodicity bands. They fade out where the spectrum does."""
    old, new = source.aperiodicity_hertz, np.array(target.aperiodicity_hertz)
    fade = np.interp(2 * new / source.rate, (1, _FADE[1]), (1, 0))
    return np.array([np.interp(new, old, row) for row in np.eye(len(old))]) * fade


def window_map(source: StreamCard, target: StreamCard, frame_ratio: float) -> Floats:
    """Source × target windows, by what each makes of a track's value, slope and curvature.

    `frame_ratio` is the length of the target's frame over the source's.
    """
    if source.windows == target.windows and frame_ratio == 1:
        return np.eye(len(source.windows))

    def responses(card: StreamCard, step: float) -> Floats:
        times = [(np.arange(len(window)) - len(window) // 2) * step for window in card.windows]
        pairs = list(zip(card.windows, times, strict=True))
        return np.array([[window @ time**power for window, time in pairs] for power in range(3)])

    return np.linalg.pinv(responses(source, 1)) @ responses(target, frame_ratio)


def state_map(source: int, target: int) -> Floats:
    """Source × target states: the share of each target state that a source state overlaps."""
    old, new = np.linspace(0, target, source + 1)[:, None], np.arange(target + 1)
    return (np.minimum(old[1:], new[1:]) - np.maximum(old[:-1], new[:-1])).clip(0)


class Conversion:
    """From one layout to another. Make it once for a pair of voices.

    Arrays end in states × dimensions, or 1 × states for `duration`, as in `States`.
    """

    def __init__(self, source: Layout, target: Layout) -> None:
        self.source, self.target = source, target
        self.states = state_map(source.states, target.states)
        self._statics, self._maps = _maps(source, target)
        self._statics_back, self._maps_back = _maps(target, source)
        self._level = 0.5 * np.log(target.space.rate / source.space.rate)

    def converts(self, name: str) -> bool:
        """Whether both sides have the stream, and it is of a kind that can be converted."""
        return name in self._maps

    def dimensions(self, name: str, offset: Floats) -> Floats:
        """Convert the last axis alone: for leaves, which have no axis of states."""
        matrix = self._maps[name]
        return offset if _is_identity(matrix) else offset @ matrix

    def restated(self, values: Floats) -> Floats:
        """… × source states × dimensions → … × target states × dimensions."""
        return values if self.source.states == self.target.states else self.states.T @ values

    def offset(self, name: str, offset: Floats) -> Floats:
        """A difference between two means."""
        converted = self.dimensions(name, offset)
        return converted if name == DURATION else self.restated(converted)

    def log_gv(self, name: str, offset: Floats) -> Floats:
        """A difference in ln GV: each dimension takes the mean of those that make it up."""
        weights = self._statics[name] ** 2
        return offset @ (weights / np.maximum(weights.sum(axis=0), 0.05))

    def gaussians(self, name: str, given: Gaussians, own: Gaussians) -> Gaussians:
        """The source's Gaussians in the target's layout.

        `own` is the target voice's for the same phones. It supplies what the source cannot tell:
        the treble above its Nyquist frequency, finer detail, and further windows.
        """
        mean, variance, voiced = given.mean, given.variance, given.voiced
        if name != DURATION:
            mean, variance = self.restated(mean), self.restated(variance)
            voiced = None if voiced is None else voiced @ self.states
        forth, back = self._maps[name], self._maps_back[name]
        if not _is_identity(forth):
            mean = own.mean + (mean - own.mean @ back) @ forth
            variance = _variance(variance, own.variance, forth, back)
            if name == SPECTRUM:
                # Unit power is spread over the whole band, so a wider one needs more gain.
                mean[..., 0] += self._level
        return Gaussians(mean, variance, voiced)

    def gv(self, name: str, given: Gaussians, own: Gaussians) -> Gaussians:
        """The source's global variance in the target's layout, as `gaussians` does it."""
        if _is_identity(forth := self._statics[name]):
            return given
        return replace(own, mean=_variance(given.mean, own.mean, forth, self._statics_back[name]))


def _maps(source: Layout, target: Layout) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """Each stream's matrix for static dimensions, and for all of them."""
    old, new = source.space, target.space
    statics = {SPECTRUM: spectrum_map(old, new), PITCH: np.eye(1)}
    if old.aperiodicity_hertz and new.aperiodicity_hertz:
        statics[APERIODICITY] = band_map(old, new)
    ratio = new.frame_seconds / old.frame_seconds
    whole: dict[str, Floats] = {
        name: np.kron(window_map(source.streams[name], target.streams[name], ratio), matrix)
        for name, matrix in statics.items()
        if name in source.streams and name in target.streams
    }
    whole[DURATION] = state_map(source.states, target.states) * (source.states / target.states)
    whole[DURATION] /= ratio
    return statics, whole


def _is_identity(matrix: Floats) -> bool:
    rows, columns = matrix.shape
    return rows == columns == np.count_nonzero(matrix) and bool((matrix.diagonal() == 1).all())


def _variance(given: Floats, own: Floats, forth: Floats, back: Floats) -> Floats:
    """Scale `own` by how much wider `given` is than `own` would be in its place.

    Diagonal Gaussians lose their correlations at each change of basis; in a ratio that cancels.
    """
    kept = own @ (np.eye(len(back)) - back @ forth) ** 2
    return own * (given @ forth**2 + kept + 1e-30) / (own @ back**2 @ forth**2 + kept + 1e-30)
