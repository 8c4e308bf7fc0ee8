import numpy as np
import pytest
from scipy.integrate import quad
from scipy.spatial.distance import cdist
from scipy.stats import norm

from voicezoo_emotion.scaling import classical_scaling, placed, symmetric_divergence, turned_towards

POINTS = np.random.default_rng(0).normal(size=(6, 2))
POINTS -= POINTS.mean(axis=0)


def test_scaling_reproduces_planted_distances():
    found = classical_scaling(cdist(POINTS, POINTS))
    assert cdist(found, found) == pytest.approx(cdist(POINTS, POINTS))
    assert turned_towards(found, POINTS) == pytest.approx(POINTS)


def test_distances_that_no_points_have_still_give_points():
    assert np.isfinite(classical_scaling(np.array([[0, 1, 9], [1, 0, 1], [9, 1, 0.0]]))).all()


def test_a_further_point_is_placed_by_its_distances():
    point = np.array([[0.3, -2.0]])
    assert placed(cdist(point, POINTS), POINTS) == pytest.approx(point)


def test_the_divergence_matches_numerical_integration():
    means, variances = np.array([[0.0, 1.0], [0.7, -1.0]]), np.array([[1.0, 0.3], [2.5, 0.6]])

    def integral(dimension):
        p, q = (norm(means[i, dimension], variances[i, dimension] ** 0.5) for i in (0, 1))
        return quad(lambda x: (p.pdf(x) - q.pdf(x)) * (p.logpdf(x) - q.logpdf(x)), -20, 20)[0]

    found = symmetric_divergence(means[0], variances[0], means[1], variances[1])
    assert found == pytest.approx(integral(0) + integral(1))
