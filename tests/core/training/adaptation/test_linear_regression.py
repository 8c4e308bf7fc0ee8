import numpy as np
import pytest
from scipy.optimize import minimize

from voicezoo.edits.transforms import Affine
from voicezoo.hsmm.states import Gaussians
from voicezoo.training.adaptation.linear_regression import cmllr_sums, mllr_sums, outer_sums, solve
from voicezoo.training.adaptation.regression_classes import class_tree
from voicezoo.training.alignment.forward_backward import Posterior
from voicezoo.training.alignment.statistics import Moments

STATES, BLOCKS, SIZE = 60, 2, 3


def model(rng):
    """Two well-parted groups of Gaussians."""
    mean = rng.normal(0, 1, (STATES, BLOCKS * SIZE))
    mean[STATES // 2 :] += 6
    return Gaussians(mean, rng.uniform(0.05, 0.3, mean.shape))


def planted(rng, classes):
    matrix = np.eye(SIZE) + rng.normal(0, 0.2, (classes, BLOCKS, SIZE, SIZE))
    return Affine(matrix, rng.normal(0, 1, (classes, BLOCKS, SIZE)))


def observe(values, lengths):
    occupancy = Posterior.certain(lengths)
    count, total, squares = occupancy.sums(values)
    return Moments(count, count, total, squares), outer_sums(values, occupancy, SIZE)


def draw(rng, base, lengths):
    states = np.repeat(np.arange(STATES), lengths)
    return states, rng.normal(base.mean[states], np.sqrt(base.variance[states]))


def test_classes_part_the_groups_and_followers_join_them():
    base = model(np.random.default_rng(0))
    tree = class_tree(base, 2, base[[0, -1]].shifted(0.1))
    assert (tree.members == np.repeat(tree.followers, STATES // 2)).all()
    assert sorted(tree.followers) == [0, 1]
    assert tree.under().tolist() == [[True, True], [True, False], [False, True]]
    assert len(class_tree(base[[0, 0, 1]], 8).tips) == 2


@pytest.mark.parametrize("constrained", [False, True])
def test_planted_transforms_are_recovered(constrained):
    rng = np.random.default_rng(1)
    base, truth, lengths = model(rng), planted(rng, 2), np.full(STATES, 400)
    tree = class_tree(base, 2)
    if constrained:
        states, values = draw(rng, base, lengths)
        seen, outer = observe(truth(values, tree.members[states]), lengths)
        found = solve(cmllr_sums(base, seen, tree.members, 2, outer), tree, 1, True).inverse()
    else:
        moved = Gaussians(truth(base.mean, tree.members), base.variance)
        seen, _ = observe(draw(rng, moved, lengths)[1], lengths)
        found = solve(mllr_sums(base, seen, tree.members, 2, SIZE), tree, 1, False)
    np.testing.assert_allclose(found.matrix, truth.matrix, atol=0.02)
    means = [each(base.mean, tree.members) for each in (found, truth)]
    np.testing.assert_allclose(*means, atol=0.06)


def test_cmllr_reaches_the_maximum_that_a_general_optimiser_finds():
    rng = np.random.default_rng(2)
    base, lengths = model(rng), np.full(STATES, 3)
    states, values = draw(rng, base, lengths)
    values, tree = planted(rng, 1)(values, 0 * states), class_tree(base, 1)

    def cost(rows):
        rows = rows.reshape(1, BLOCKS, SIZE, SIZE + 1)
        mapped = Affine(rows[..., :-1], rows[..., -1])(values, 0 * states)
        distance = ((mapped - base.mean[states]) ** 2 / base.variance[states]).sum(axis=1).mean()
        return distance / 2 - np.linalg.slogdet(rows[..., :-1])[1].sum()

    seen, outer = observe(values, lengths)
    found = solve(cmllr_sums(base, seen, tree.members, 1, outer), tree, 1e-6, True)
    best = minimize(cost, np.tile(np.eye(SIZE, SIZE + 1).ravel(), BLOCKS))
    ours = cost(np.concatenate([found.matrix, found.bias[..., None]], axis=-1))
    assert ours == pytest.approx(best.fun, abs=1e-3)


def test_a_class_without_data_takes_its_parents_transform():
    rng = np.random.default_rng(3)
    base = model(rng)
    tree, lengths = class_tree(base, 2), np.repeat([100, 0], STATES // 2)
    seen, _ = observe(draw(rng, base.shifted(2.0), lengths)[1], lengths)
    found = solve(mllr_sums(base, seen, tree.members, 2, SIZE), tree, 1000, False)
    np.testing.assert_allclose(found(base.mean, tree.members), base.mean + 2, atol=0.1)


@pytest.mark.parametrize("constrained", [False, True])
def test_three_frames_give_only_a_shift(constrained):
    rng = np.random.default_rng(4)
    base, lengths = model(rng), np.repeat([1, 0], [3, STATES - 3])
    tree = class_tree(base, 4)
    seen, outer = observe(base.mean[:3] + 1, lengths)
    sums = mllr_sums(base, seen, tree.members, 4, SIZE)
    if constrained:
        sums = cmllr_sums(base, seen, tree.members, 4, outer)
    found = solve(sums, tree, 1000, constrained)
    assert np.abs(found.matrix - np.eye(SIZE)).max() < 0.01
    np.testing.assert_allclose(found.bias, -1 if constrained else 1, atol=0.01)
