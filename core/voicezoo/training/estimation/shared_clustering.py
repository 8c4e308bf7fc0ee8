"""Shared context clustering (Yamagishi and others, 2003): trees that no few speakers own."""

import math

import numpy as np

from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.trees import Forest
from voicezoo.training.estimation.clustering import Score, grow


def grow_shared(
    answers: Bools,
    statistics: Floats,
    score: Score,
    penalty: float,
    least: float = 1.0,
    *,
    speakers: Ints,
    share: float,
) -> Forest:
    """`grow`, where each side of a split must have data from `share` of the speakers.

    `speakers` numbers each row's speaker. A share of 1 is the published rule, 0 is plain
    clustering, and any share above 0 asks for at least two speakers if there are two.
    """
    heard = np.flatnonzero(statistics[:, 0] > 0)
    names, column = np.unique(speakers[heard], return_inverse=True)
    if share <= 0 or len(names) < 2:
        return grow(answers, statistics, score, penalty, least)
    needed, width = max(math.ceil(share * len(names) - 1e-9), 2), statistics.shape[1]
    # A column for each speaker counts rows: whole numbers, so that differences of sums are exact.
    widened = np.zeros((len(statistics), width + len(names)), np.float32)
    widened[:, :width], widened[heard, width + column] = statistics, 1

    def shared(sums: Floats) -> Bools:
        return np.count_nonzero(sums[:, width:] > 0.5, axis=1) >= needed

    return grow(answers, widened, lambda sums: score(sums[:, :width]), penalty, least, shared)
