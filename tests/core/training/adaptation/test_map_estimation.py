import numpy as np

from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest
from voicezoo.training.adaptation.map_estimation import map_gaussians, tree_offsets
from voicezoo.training.alignment.statistics import Moments


def test_offsets_down_a_tree_equal_the_dense_posterior():
    forest = Forest(np.array([0, ~4]), np.zeros(3, int), np.array([[1, 2], [~0, ~1], [~2, ~3]]))
    # Each leaf's offset is the sum of one step for each of its ancestors and one of its own.
    ancestors = np.array([[1, 1, 0], [1, 1, 0], [1, 0, 1], [1, 0, 1], [0, 0, 0]])
    paths = np.hstack([ancestors, np.eye(5)])
    count = np.array([30.0, 0, 5, 200, 12])
    total = count[:, None] * np.random.default_rng(0).normal(size=(5, 2))
    steps = np.linalg.solve((paths.T * count) @ paths + 20 * np.eye(8), paths.T @ total)
    np.testing.assert_allclose(tree_offsets(forest, count, total, 20), paths @ steps)


def test_map_runs_from_the_prior_to_the_data():
    prior = Gaussians(np.zeros((3, 1)), np.ones((3, 1)), np.full(3, 0.9))
    count = np.array([0, 10, 1e7])
    seen = Moments(2 * count, count, 2 * count[:, None], (4 + 9) * count[:, None])
    found = map_gaussians(prior, seen, 10)
    np.testing.assert_allclose(found.mean[:, 0], [0, 1, 2], atol=1e-4)
    np.testing.assert_allclose(found.variance[[0, 2], 0], [1, 9], atol=1e-4)
    np.testing.assert_allclose(found.voiced, [0.9, 19 / 30, 0.5], atol=1e-4)
