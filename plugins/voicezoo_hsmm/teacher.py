"""Networks that predict the states' means from the answers to the questions."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from voicezoo.plugin import DURATION, PAUSES, PITCH, SPECTRUM, Bools, Floats
from voicezoo.training import Moments, Statistics
from voicezoo_hsmm.network import Network, fit

VOICING = "voicing"
"""The share of a state's frames that are voiced, treated as one more stream."""

_PAUSE_WEIGHT = 0.1
_LEAST_DRAWS, _MOST_DRAWS = 150_000, 2_000_000


@dataclass(frozen=True)
class Lesson:
    streams: tuple[str, ...]
    width: int
    epochs: int
    dropout: float
    decay: float


@dataclass(frozen=True, eq=False)
class Target:
    """How one stream is scaled for the network."""

    states: int
    centre: Floats
    spread: Floats
    importance: Floats
    """(dimensions,): the weight of each one's standardised squared error."""


@dataclass(frozen=True, eq=False)
class Teacher:
    targets: Mapping[str, Target]
    network: Network

    def hidden(self, answers: Bools) -> Floats:
        blocks = np.array_split(answers, 1 + len(answers) // 4096)
        return np.vstack([self.network.hidden(block) for block in blocks])

    def means(self, hidden: Floats, name: str, state: int) -> Floats:
        """Rows × dimensions, for one state of one stream."""
        sizes = [target.states * len(target.centre) for target in self.targets.values()]
        target, (weights, bias) = self.targets[name], self.network.layers[-1]
        start = sum(sizes[: list(self.targets).index(name)]) + state * len(target.centre)
        at = slice(start, start + len(target.centre))
        return (hidden @ weights[:, at] + bias[at]) * target.spread + target.centre


def _importance(name: str, spread: Floats) -> Floats:
    if name == SPECTRUM:  # between equal weights and those of cepstral distortion
        static = spread[: len(spread) // 3]
        return np.outer([1, 0.4, 0.2], (static / np.quantile(static, 0.85)).clip(max=3)).ravel()
    return np.array({PITCH: [3, 0.7, 0.2], VOICING: [1.5], DURATION: [1.0] * len(spread)}[name])


def _moments(statistics: Statistics, name: str) -> Moments:
    if name != VOICING:
        return statistics.streams[name]
    pitch = statistics.streams[PITCH]
    return Moments(pitch.frames, pitch.frames, pitch.count[..., None], pitch.count[..., None])


def teach(statistics: Statistics, answers: Bools, lesson: Lesson) -> Teacher:
    """Fit one network to the lesson's streams, weighting each state by its frames."""
    phones, index = statistics.phones()
    share = np.where([phone in PAUSES for phone in phones], _PAUSE_WEIGHT, 1)[index, None]
    targets, values, weights = {}, [], []
    for name in lesson.streams:
        moments = _moments(statistics, name)
        mean = moments.total / np.maximum(moments.count, 1e-3)[..., None]
        count = (moments.count * (share**2 if name == DURATION else share)).astype(np.float32)
        count = np.minimum(count / max(count.mean(), 1e-9), 4)
        flat, each = mean.reshape(count.size, -1), count.ravel() / max(count.sum(), 1e-9)
        centre = each @ flat
        spread = np.sqrt(each @ (flat - centre) ** 2) + np.float32(1e-6)
        importance = _importance(name, spread).astype(np.float32)
        targets[name] = Target(mean.shape[1], centre, spread, importance)
        values.append(((mean - centre) / spread).reshape(len(mean), -1))
        weights.append((count[..., None] * importance).reshape(len(mean), -1))
    draws = min(max(lesson.epochs * len(answers), _LEAST_DRAWS), _MOST_DRAWS)
    settings = lesson.width, draws, lesson.dropout, lesson.decay
    return Teacher(targets, fit(answers, np.hstack(values), np.hstack(weights), *settings))
