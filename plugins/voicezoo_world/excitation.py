"""The two sources that the fast vocoder filters: pulses between samples, and noise."""

from functools import cache

import numpy as np

from voicezoo.arrays import Floats

STEPS = 4
"""F0 is held steady for this fraction of a frame."""
REACH = 16
"""Samples that a band-limited pulse spreads to each side."""
FRACTIONS = 128
"""Places between two samples at which a pulse can fall."""


@cache
def _pulse_shapes() -> Floats:
    """(FRACTIONS + 1) × 2 REACH: windowed sincs, each a little later than the one before."""
    offsets = np.arange(1 - REACH, REACH + 1) - np.linspace(0, 1, FRACTIONS + 1)[:, None]
    return (np.sinc(offsets) * np.cos(np.pi * offsets / (2 * REACH))).astype(np.float32)


class Pulses:
    """A pulse train of unit power. Each voiced stretch opens with a pulse."""

    def __init__(self, speed: Floats, shift: int) -> None:
        """`speed` is each frame's F0 in cycles a sample, or 0."""
        own, padded = speed[:, None], np.concatenate([[0], speed, [0]])
        offsets = (np.arange(STEPS) + 0.5) / STEPS - 0.5
        other = np.where(offsets < 0, padded[:-2, None], padded[2:, None])
        speed = (own + np.abs(offsets) * (other - own) * ((own > 0) & (other > 0))).ravel()

        steps = np.flatnonzero(speed)
        speed, length = speed[steps], shift / STEPS
        onsets = np.diff(steps, prepend=-2) > 1
        cycles = np.concatenate([[0], np.cumsum(speed * length)])
        origin = np.maximum.accumulate(np.where(onsets, cycles[:-1], 0))
        before, after = cycles[:-1] - origin, cycles[1:] - origin
        counts = (np.ceil(after) - np.ceil(before)).astype(np.intp)

        step = np.repeat(np.arange(len(steps)), counts)
        nth = np.arange(len(step)) - (np.cumsum(counts) - counts)[step]
        wait = (np.ceil(before[step]) + nth - before[step]) / speed[step]
        self.times = steps[step] * length - shift / 2 + wait
        self.periods = 1 / speed[step]

    def between(self, start: int, stop: int) -> Floats:
        """Samples `start` to `stop` of the train."""
        near = slice(*np.searchsorted(self.times, [start - REACH, stop + REACH]))
        whole, fraction = np.divmod(self.times[near], 1)
        shapes = _pulse_shapes()[np.rint(fraction * FRACTIONS).astype(np.intp)]
        places = (whole.astype(np.intp) - start + REACH)[:, None] + np.arange(1, 2 * REACH + 1)
        weights = shapes * np.sqrt(self.periods[near, None])
        train = np.bincount(places.ravel(), weights.ravel(), stop - start + 2 * REACH)
        return train[2 * REACH :][: stop - start].astype(np.float32)


class Noise:
    """White noise of unit power. It is uniform, which is quick, and Gaussian once filtered."""

    def __init__(self, seed: int, overlap: int) -> None:
        self._random = np.random.default_rng(seed)
        self._tail = self._draw(overlap)

    def advance(self, count: int) -> Floats:
        """The last `overlap` samples again, and then `count` new ones."""
        samples = np.concatenate([self._tail, self._draw(count)])
        self._tail = samples[count:]
        return samples

    def _draw(self, count: int) -> Floats:
        return (self._random.random(count, np.float32) - 0.5) * 12**0.5
