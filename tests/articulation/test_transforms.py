import numpy as np
from scipy.stats import norm

from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.training.alignment.forward_backward import Band
from voicezoo_articulation.model import Joint
from voicezoo_articulation.training.em import conditional_density
from voicezoo_articulation.training.transforms import LeafSums, products

# Leaves 0 and 1 hang from node 1, leaf 2 from node 2, and leaves 3 and 4 from node 3.
FOREST = Forest(np.array([0]), np.zeros(4, int), np.array([[1, 2], [~0, ~1], [~2, 3], [~3, ~4]]))
CLASSES = np.array([0, 0, 1, 2, 2])


def planted(frames=2000, ridge=0.0):
    random = np.random.default_rng(0)
    transforms, means = random.normal(size=(3, 3, 4, 2)), random.normal(0, 5, (5, 12))
    sums, squares = [], []
    for leaf, number in enumerate(CLASSES):
        y = random.normal(size=(frames, 3, 2)) + random.normal(0, 2, (3, 2))
        x = np.einsum("wij,twj->twi", transforms[number], y).reshape(frames, -1) + means[leaf]
        x += random.normal(0, 0.1, x.shape)
        weight = random.uniform(0.5, 1, frames)
        sums.append(products(x, y.reshape(frames, -1), weight))
        squares.append(weight @ x**2)
    return LeafSums(np.array(sums), np.array(squares), ridge), transforms, means


def test_planted_classes_transforms_means_and_variances_are_recovered():
    regression, transforms, means = planted()
    classes = regression.tie(FOREST, 3, 10)
    assert ((classes[:, None] == classes) == (CLASSES[:, None] == CLASSES)).all()
    found, gaussians = regression.estimate(classes, np.zeros(12))
    np.testing.assert_allclose(found[classes], transforms[CLASSES], atol=0.01)
    np.testing.assert_allclose(gaussians.mean, means, atol=0.03)
    np.testing.assert_allclose(gaussians.variance, 0.01, rtol=0.15)


def test_no_class_has_too_few_frames():
    assert planted()[0].tie(FOREST, 100, 2000).tolist() == [1, 1, 0, 0, 0]


def test_a_small_branch_does_not_stop_the_splits_below_it():
    children = np.array([[~2, 1], [2, 3], [~0, ~1], [~3, ~4]])
    classes = planted()[0].tie(Forest(np.array([0]), np.zeros(4, int), children), 100, 2000)
    assert classes[0] == classes[1] != classes[3] == classes[4]


def test_a_ridge_as_wide_as_the_movement_halves_the_transform():
    regression, transforms, _ = planted(ridge=1.0)
    np.testing.assert_allclose(regression.estimate(CLASSES, 0)[0], transforms / 2, atol=0.08)


def test_the_conditional_density_is_a_gaussian_about_the_regression():
    random = np.random.default_rng(1)
    leaves = Gaussians(random.normal(size=(5, 12)), random.uniform(0.5, 2, (5, 12)))
    transforms = random.normal(size=(3, 3, 4, 2))
    joint = Joint(None, Tied(FOREST, leaves), None, transforms, CLASSES, None, None)
    band, row = Band.around(np.array([3, 4, 3])), np.array([4, 0, 2])
    x, y = random.normal(size=(10, 12)), random.normal(size=(10, 6))
    expected = []
    for leaf, t in zip(row[band.state], band.frame, strict=True):
        part = np.einsum("wij,wj->wi", transforms[CLASSES[leaf]], y[t].reshape(3, 2)).ravel()
        mean, spread = leaves.mean[leaf] + part, np.sqrt(leaves.variance[leaf])
        expected.append(norm.logpdf(x[t], mean, spread).sum())
    np.testing.assert_allclose(conditional_density(band, x, y, joint, row), expected)
