"""The two sources that the fast vocoder filters: pulses between samples, and noise."""

import random
from functools import cache, lru_cache

import numpy as np

from voicezoo.plugin import Array, Floats
from voicezoo_world.blocks import Framing
from voicezoo_world.responses import polar

STEPS = 4
"""F0 is held steady for this fraction of a frame."""
REACH = 16
"""Samples that a band-limited pulse spreads to each side."""
FRACTIONS = 128
"""Places between two samples at which a pulse can fall."""
PITCH_STEPS = 48
"""Glottal responses are tabled at this many pitches in an octave."""
NOISE_FRAMES = 509
"""Noise is transformed once and looped. A prime, so that this many seeds in a row all differ."""
SEED_STRIDE = 197


@cache
def _pulse_shapes() -> Floats:
    """FRACTIONS × 2 REACH: windowed sincs, each a little later than the one before."""
    offsets = np.arange(1 - REACH, REACH + 1) - np.arange(FRACTIONS)[:, None] / FRACTIONS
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
        times = steps[step] * length - shift / 2 + wait
        self._whole, self._fraction = np.divmod(np.rint(times * FRACTIONS).astype(int), FRACTIONS)
        self._heights = (speed[step] ** -0.5).astype(np.float32)

    def between(self, start: int, stop: int) -> Floats:
        """Samples `start` to `stop` of the train."""
        near = slice(*self._whole.searchsorted([start - REACH, stop + REACH]))
        train = np.zeros(stop - start + 4 * REACH, np.float32)
        places = (self._whole[near, None] - start + REACH) + np.arange(1, 2 * REACH + 1)
        shapes = _pulse_shapes()[self._fraction[near]] * self._heights[near, None]
        np.add.at(train, places.ravel(), shapes.ravel())
        return train[2 * REACH : -2 * REACH]


def glottal_response(speed: Floats, size: int) -> Array:
    """Frames × bins: what turns pulses at `speed` cycles a sample into ones like the glottis's."""
    steps = np.rint(np.log2(speed) * -PITCH_STEPS).astype(np.intp)
    return _glottal_table(size).take(steps, axis=0, mode="clip")


@lru_cache(maxsize=4)
def _glottal_table(size: int) -> Array:
    """A row for each step down from one cycle a sample to half a cycle in the FFT.

    An all-pass brings the lowest harmonics forward, as the glottis's open phase does. It turns a
    double pole at F0 from minimum to maximum phase, which no cepstrum of the amplitude can express.
    The amplitude fades out below F0, as a pulse train's mean would thump at every change of level.
    """
    periods = 2 ** (np.arange(PITCH_STEPS * size.bit_length(), dtype=np.float32) / PITCH_STEPS)
    harmonic = np.outer(periods / size, np.arange(size // 2 + 1, dtype=np.float32))
    return polar(np.sin(np.pi / 2 * np.minimum(harmonic, 1)) ** 2, 4 * np.arctan(harmonic))


@lru_cache(maxsize=4)
def _noise_loop(framing: Framing) -> Array:
    """NOISE_FRAMES × bins of white Gaussian noise of unit power, whose end joins its start."""
    # Box and Muller's method, as importing numpy's generators takes longer than a sentence does.
    bits = np.frombuffer(random.Random(0).randbytes(4 * NOISE_FRAMES * framing.shift), "<u2")
    radius, angle = (bits.astype(np.float32).reshape(2, -1) + 0.5) / 2**16
    samples = np.sqrt(-2 * np.log(radius)) * np.cos(np.pi * angle)
    looped = np.concatenate([samples, samples[: framing.shift]])
    return framing.spectra(looped, np.arange(NOISE_FRAMES))


def noise_spectra(span: slice, framing: Framing, seed: int) -> Array:
    """Frames × bins of noise, from the place in the loop that the seed picks."""
    start = seed * SEED_STRIDE % NOISE_FRAMES
    return _noise_loop(framing).take((start + np.arange(span.start, span.stop)) % NOISE_FRAMES, 0)
