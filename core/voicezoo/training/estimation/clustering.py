"""Growing decision trees over contexts, by any criterion with additive statistics."""

from collections.abc import Callable

import numpy as np

from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.trees import Forest
from voicezoo.training.alignment.statistics import Moments

Score = Callable[[Floats], Floats]
"""The log likelihood of each of some nodes, from their summed statistics: nodes × K → nodes."""

_BLOCK = 4096
_SAMPLE = 8


def grow(
    answers: Bools,
    statistics: Floats,
    score: Score,
    penalty: float,
    least: float = 1.0,
    allowed: Callable[[Floats], Bools] | None = None,
) -> Forest:
    """One tree: split by the best question for as long as the score gains more than `penalty`.

    `answers` is rows × questions, and `statistics` rows × K, with the occupancy in column 0; they
    are summed in float32, so centre them. Each side of a split must have an occupancy of `least`,
    and sums that `allowed` accepts: nodes × K → nodes. Of questions that part a node's rows alike,
    the first is asked, so put first those that are likeliest to hold for unseen contexts.
    """
    statistics = np.ascontiguousarray(statistics, np.float32)

    def yes_sums(rows: Ints, questions: Ints) -> Floats:
        sums = np.zeros((len(questions), statistics.shape[1]))
        for start in range(0, len(rows), _BLOCK):
            block = rows[start : start + _BLOCK]
            sums += answers[block].take(questions, axis=1).astype(np.float32).T @ statistics[block]
        return sums

    asked: list[int] = []
    children: list[list[int]] = []
    root, leaves = [0], 0
    rows, questions = np.flatnonzero(statistics[:, 0] > 0), np.arange(answers.shape[1])
    total = statistics[rows].sum(axis=0, dtype=float)
    stack = [(root, 0, rows, questions, total, yes_sums(rows, questions))]
    while stack:
        parent, side, rows, questions, total, yes = stack.pop()
        # A question that cannot split a node cannot split its children either.
        open_ = np.minimum(yes[:, 0], total[0] - yes[:, 0]) >= least
        if allowed is not None:
            open_ &= allowed(yes) & allowed(total - yes)
        questions, yes = questions[open_], yes[open_]
        gains = score(yes) + score(total - yes) - score(total[None]) if len(yes) else np.zeros(0)
        best = int(gains.argmax()) if len(gains) else 0
        says_yes = answers[rows, questions[best]] if len(gains) else np.zeros(0, bool)
        if not says_yes.any() or says_yes.all() or not gains[best] > penalty:
            parent[side], leaves = ~leaves, leaves + 1
            continue
        best = _first_alike(answers, rows, questions[: best + 1])
        says_yes = answers[rows, questions[best]]
        parent[side] = len(asked)
        asked.append(int(questions[best]))
        children.append([0, 0])
        # Only the smaller side is summed, and it goes first, which keeps the stack shallow.
        small = int(2 * says_yes.sum() < len(rows))
        sides, totals = (rows[~says_yes], rows[says_yes]), (total - yes[best], yes[best].copy())
        summed = yes_sums(sides[small], questions)
        for branch, sums in ((1 - small, yes - summed), (small, summed)):
            stack.append((children[-1], branch, sides[branch], questions, totals[branch], sums))
    return Forest(np.array(root), np.array(asked, int), np.array(children, int).reshape(-1, 2))


def _first_alike(answers: Bools, rows: Ints, questions: Ints) -> int:
    """The place of the first question that parts the rows as the last does, either way round.

    Their gains differ only by rounding, which depends on the processor. The choice still matters:
    if all training phrases have eight phones, "has eight phones" will pass for "is not a pause".
    """
    says_yes, places = answers[rows, questions[-1]], np.arange(len(questions))
    sides = rows[says_yes], rows[~says_yes]
    few = np.concatenate([side[:: 1 + len(side) // _SAMPLE] for side in sides])
    for some in (few, rows):  # a few rows rule out most questions, at little cost
        agree = answers[np.ix_(some, questions[places])] == answers[some, questions[-1], None]
        places = places[(agree == agree[0]).all(axis=0)]
    return int(places[0])


def gaussian_statistics(moments: Moments) -> Floats:
    """Rows × (frames, count, totals, squares), standardised by the mean and spread of them all."""
    whole, count = moments.overall(), moments.count[:, None].astype(float)
    mean = whole.total / np.maximum(whole.count, 1e-9)
    variance = np.maximum(whole.squares / np.maximum(whole.count, 1e-9) - mean**2, 1e-10)
    size = len(mean)
    result = np.empty((len(count), 2 + 2 * size), np.float32)
    result[:, 0], result[:, 1] = moments.frames, moments.count
    for start in range(0, len(count), _BLOCK):
        at = slice(start, start + _BLOCK)
        total = moments.total[at] - count[at] * mean
        result[at, 2 : 2 + size] = total / np.sqrt(variance)
        result[at, 2 + size :] = (
            moments.squares[at] - mean * (moments.total[at] + total)
        ) / variance
    return result


def gaussian_score(sums: Floats, floor: float = 0.01) -> Floats:
    """The log likelihood of one multi-space Gaussian, for `gaussian_statistics`.

    Any further columns must be cut off first. Terms that no split changes are left out.
    """
    size = (sums.shape[1] - 2) // 2
    frames, count = np.maximum(sums[:, 0], 1e-6), np.maximum(sums[:, 1], 1e-6)
    moments = np.multiply(sums[:, 2:], 1 / count[:, None], dtype=np.float32)
    variance = np.maximum(moments[:, size:] - moments[:, :size] ** 2, floor)
    unvoiced = np.maximum(frames - count, 1e-6)
    spaces = count * np.log(count / frames) + unvoiced * np.log(unvoiced / frames)
    return spaces - 0.5 * count * np.log(variance).sum(axis=1, dtype=float)


def mdl_penalty(parameters: int, occupancy: float, factor: float = 1.0) -> float:
    """The description length of one more leaf (Shinoda and Watanabe, 2000)."""
    return factor * parameters / 2 * float(np.log(max(occupancy, 2.0)))
