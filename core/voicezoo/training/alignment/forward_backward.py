"""The forward–backward algorithm for a left-to-right HSMM (Zen and others, 2007).

Each state lasts at least one frame, for a Gaussian number of frames. The sums run over every
segmentation whose state boundaries lie in a band around an earlier alignment.
"""

import math
from dataclasses import dataclass

import numpy as np

from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.training.loops import compiled_loop

MARGIN = 12
"""Frames that a boundary may move in one pass."""
_NEGLIGIBLE = -30.0


@dataclass(frozen=True, eq=False)
class Band:
    """Where each state may be. Its (state, frame) pairs run through the frames of each state."""

    low: Ints
    high: Ints
    """(states + 1,): state s starts at a frame from `low[s]` to `high[s]`."""
    state: Ints
    frame: Ints
    """(pairs,)"""

    @classmethod
    def around(cls, durations: Ints, margin: int = MARGIN) -> "Band":
        starts = np.concatenate([[0], np.cumsum(durations)])
        total, before = starts[-1], np.arange(len(starts))
        low = np.maximum(starts - margin, before)
        high = np.minimum(starts + margin, total - before[::-1])
        high[0], low[-1] = 0, total
        widths = high[1:] - low[:-1]
        state = np.repeat(np.arange(len(widths)), widths)
        frame = np.arange(len(state)) - (np.cumsum(widths) - widths - low[:-1])[state]
        return cls(low, high, state, frame)

    def log_density(self, observed: Floats, mean: Floats, variance: Floats) -> Floats:
        """ln N(observed[frame]; mean[state], variance[state]) for each pair."""
        mean, variance = (
            np.ascontiguousarray(part, np.float32).reshape(len(self.low) - 1, -1)
            for part in (mean, variance)
        )
        observed = np.ascontiguousarray(observed, np.float32)
        distance = _distances(observed, mean, 1 / variance, self.state, self.frame)
        return -0.5 * (distance + np.log(2 * np.pi * variance).sum(1, dtype=float)[self.state])


@dataclass(frozen=True, eq=False)
class Posterior:
    """The states' occupancy: only the (state, frame) pairs that have any."""

    state: Ints
    frame: Ints
    weight: Floats
    duration: Floats
    duration_squared: Floats
    """(states,): the expected length of each state, and of its square."""
    log_likelihood: float

    @classmethod
    def certain(cls, durations: Ints) -> "Posterior":
        """The posterior of an alignment that is taken as true."""
        lengths = durations.ravel().astype(float)
        state = np.repeat(np.arange(len(lengths)), durations.ravel())
        return cls(state, np.arange(len(state)), np.ones(len(state)), lengths, lengths**2, 0.0)

    def alignment(self) -> Ints:
        """(states,): whole frames, with each boundary where it is expected."""
        spare = np.floor(np.cumsum(np.maximum(self.duration - 1, 0)) + 0.5).astype(np.int64)
        return 1 + np.diff(spare, prepend=0)

    def sums(
        self, observed: Floats, counted: Floats | None = None
    ) -> tuple[Floats, Floats, Floats]:
        """Σγ, Σγo and Σγo² for each state. `counted` weighs the frames."""
        weight = self.weight if counted is None else self.weight * counted[self.frame]
        states, observed = len(self.duration), np.ascontiguousarray(observed, np.float32)
        total, squares = _sums(observed, self.state, self.frame, weight, states)
        return np.bincount(self.state, weight, states).astype(float), total, squares


def forward_backward(band: Band, log_density: Floats, mean: Floats, variance: Floats) -> Posterior:
    """`log_density` is that of each of the band's pairs; `mean` and `variance` are of durations."""
    weight, first, second, total = _forward_backward(
        band.low, band.high, log_density, mean.ravel().astype(float), variance.ravel().astype(float)
    )
    some = weight > 1e-9
    return Posterior(band.state[some], band.frame[some], weight[some], first, second, total)


@compiled_loop
def _distances(
    observed: Floats, mean: Floats, precision: Floats, state: Ints, frame: Ints
) -> Floats:
    result = np.empty(len(state))
    for pair in range(len(state)):
        o, m, p = observed[frame[pair]], mean[state[pair]], precision[state[pair]]
        total = np.float32(0)
        for d in range(len(o)):
            total += (o[d] - m[d]) * (o[d] - m[d]) * p[d]
        result[pair] = total
    return result


@compiled_loop
def _sums(
    observed: Floats, state: Ints, frame: Ints, weight: Floats, states: int
) -> tuple[Floats, Floats]:
    total, squares = np.zeros((states, observed.shape[1])), np.zeros((states, observed.shape[1]))
    for pair in range(len(state)):
        o, first, second = observed[frame[pair]], total[state[pair]], squares[state[pair]]
        for d in range(len(o)):
            first[d] += weight[pair] * o[d]
            second[d] += weight[pair] * o[d] * o[d]
    return total, squares


@compiled_loop
def _forward_backward(
    low: Ints, high: Ints, log_density: Floats, mean: Floats, variance: Floats
) -> tuple[Floats, Floats, Floats, float]:
    """Forward in logarithms; backward as probabilities, by P(start | end) of each state."""
    states, width, pairs = len(mean), 1, len(log_density)
    for s in range(states):
        width = max(width, high[s] - low[s] + 1)
    running = np.zeros(pairs + 1)
    for pair in range(pairs):
        running[pair + 1] = running[pair] + log_density[pair]

    alpha = np.zeros((states + 1, width))
    start_given_end = np.zeros((states, width, width))
    first_pair = 0
    for s in range(states):
        at = first_pair - low[s]
        for end in range(low[s + 1], high[s + 1] + 1):
            terms, count = start_given_end[s, end - low[s + 1]], min(high[s] + 1, end) - low[s]
            best, total = -np.inf, 0.0
            for i in range(count):
                off = end - low[s] - i - mean[s]
                terms[i] = alpha[s, i] - running[first_pair + i] - 0.5 * off * off / variance[s]
                best = max(best, terms[i])
            for i in range(count):
                terms[i] = math.exp(terms[i] - best) if terms[i] - best > _NEGLIGIBLE else 0.0
                total += terms[i]
            for i in range(count):
                terms[i] /= total
            scale = math.log(total / math.sqrt(2 * math.pi * variance[s]))
            alpha[s + 1, end - low[s + 1]] = best + scale + running[at + end]
        first_pair += high[s + 1] - low[s]

    boundary = np.zeros((states + 1, width))
    boundary[states, 0] = 1.0
    weight, first, second = np.zeros(pairs), np.zeros(states), np.zeros(states)
    for s in range(states - 1, -1, -1):
        first_pair -= high[s + 1] - low[s]
        for end in range(low[s + 1], high[s + 1] + 1):
            j = end - low[s + 1]
            for i in range(min(high[s] + 1, end) - low[s] if boundary[s + 1, j] > 1e-14 else 0):
                share, length = boundary[s + 1, j] * start_given_end[s, j, i], end - low[s] - i
                boundary[s, i] += share
                first[s] += share * length
                second[s] += share * length * length
        inside = 0.0  # P(started by this frame) − P(ended by it)
        for frame in range(low[s], high[s + 1]):
            if frame <= high[s]:
                inside += boundary[s, frame - low[s]]
            if frame >= low[s + 1]:
                inside -= boundary[s + 1, frame - low[s + 1]]
            weight[first_pair + frame - low[s]] = inside
    return weight, first, second, alpha[states, 0]
