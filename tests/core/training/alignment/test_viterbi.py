from itertools import combinations, product

import numpy as np
import pytest

from voicezoo.training.alignment.viterbi import Option, best_path

SLOTS = [
    [Option([0])],
    [Option([1, 2]), Option([3], 0.5)],
    [Option([]), Option([0, 0], 0.25)],
    [Option([2]), Option([1, 3], 0.1)],
    [Option([0])],
]


@pytest.mark.parametrize("seed", range(12))
def test_equals_brute_force(seed):
    density = np.random.default_rng(seed).normal(size=(9, 4))
    best = (-np.inf, [])
    for taken in product(*SLOTS):
        chain = [model for option in taken for model in option.models]
        for cuts in combinations(range(1, 9), len(chain) - 1):
            models = np.repeat(chain, np.diff([0, *cuts, 9]))
            score = density[range(9), models].sum() - sum(option.cost for option in taken)
            best = max(best, (score, models.tolist()))

    path = best_path(SLOTS, density)

    chain = [m for slot, taken in zip(SLOTS, path.options, strict=True) for m in slot[taken].models]
    assert path.score == pytest.approx(best[0], abs=1e-4)
    assert np.repeat(chain, np.concatenate(path.frames)).tolist() == best[1]


def test_too_few_frames_give_no_path():
    assert best_path(SLOTS, np.zeros((3, 4))) is None
