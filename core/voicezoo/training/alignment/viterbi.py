"""The best path through a sentence whose words have alternatives and whose pauses are optional."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.training.loops import compiled_loop


class Option(NamedTuple):
    """One way to fill a slot: a chain of models, perhaps empty, and the cost of taking it."""

    models: Sequence[int]
    cost: float = 0.0


@dataclass(frozen=True, eq=False)
class Path:
    options: list[int]
    """The option taken in each slot."""
    frames: list[Ints]
    """For each slot, the frames spent in each model of that option."""
    score: float


def best_path(slots: Sequence[Sequence[Option]], log_density: Floats) -> Path | None:
    """`log_density` is frames × models. None if the frames are too few for any path.

    The first and last slots must each have one option, which is not empty.
    """
    models: list[int] = []
    jumps: list[tuple[int, int, float]] = []  # into a node, from a node, at a cost
    starts, exits = [], [(-1, 0.0)]
    for slot in slots:
        starts.append([0] * len(slot))
        ends = []
        for number, (chain, cost) in enumerate(slot):
            starts[-1][number] = len(models)
            if len(chain):
                jumps += [(len(models), node, spent + cost) for node, spent in exits if node >= 0]
                models += chain
                ends.append((len(models) - 1, 0.0))
            else:
                ends += [(node, spent + cost) for node, spent in exits]
        exits = ends
    into, source, costs = np.array(jumps, float).reshape(-1, 3).T
    frames, score = _viterbi(
        np.array(models),
        into.astype(np.int64),
        source.astype(np.int64),
        costs.astype(np.float32),
        np.ascontiguousarray(log_density, np.float32),
    )
    if not np.isfinite(score):
        return None
    taken, spent_in = [], []
    for slot, firsts in zip(slots, starts, strict=True):
        used = [frames[at : at + len(o.models)] for o, at in zip(slot, firsts, strict=True)]
        taken.append(max(range(len(slot)), key=lambda n: used[n][0] if len(used[n]) else 0.5))
        spent_in.append(used[taken[-1]])
    return Path(taken, spent_in, score)


@compiled_loop
def _viterbi(
    models: Ints, into: Ints, source: Ints, costs: Floats, log_density: Floats
) -> tuple[Ints, float]:
    """Nodes loop and lead to the next, except that those in `into` are entered by jumps alone."""
    count, nodes = len(log_density), len(models)
    step = np.zeros(nodes, np.float32)
    first_jump = np.zeros(nodes, np.int64)
    for jump in range(len(into) - 1, -1, -1):
        step[into[jump]], first_jump[into[jump]] = -np.inf, jump
    came = np.zeros((count, nodes), np.uint8)  # 0 stayed, 1 stepped, 2 + its jump
    last, now = np.full(nodes, -np.inf, np.float32), np.full(nodes, -np.inf, np.float32)
    last[0] = log_density[0, models[0]]
    for t in range(1, count):
        now[0], how, density = last[0], came[t], log_density[t]
        for node in range(1, nodes):
            stepped = last[node - 1] + step[node]
            how[node] = stepped > last[node]
            now[node] = max(stepped, last[node])
        for jump in range(len(into)):
            node = into[jump]
            if last[source[jump]] - costs[jump] > now[node]:
                now[node], how[node] = last[source[jump]] - costs[jump], 2 + jump - first_jump[node]
        for node in range(nodes):
            last[node] = now[node] + density[models[node]]
    frames, node = np.zeros(nodes, np.int64), nodes - 1
    for t in range(count - 1, -1, -1):
        frames[node] += 1
        if came[t, node] == 1:
            node -= 1
        elif came[t, node]:
            node = source[first_jump[node] + came[t, node] - 2]
    return frames, float(last[nodes - 1])
