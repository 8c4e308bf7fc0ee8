import numpy as np
import pytest

from voicezoo.hsmm.mlpg import normal_equations
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.variance import climb_variance, scale_variance


@pytest.fixture
def system():
    random = np.random.default_rng(0)
    mean = np.repeat(random.normal(size=(20, 6)) * [1, 1, 0.1, 0.1, 0.1, 0.1], 4, axis=0)
    return normal_equations(mean, random.uniform(0.05, 0.5, mean.shape))


COUNTED = np.arange(80) >= 10


def test_scaling_reaches_the_target_within_limits_and_leaves_pauses(system):
    track = system.solve()
    before = track[:, COUNTED].var(axis=1)
    scaled = scale_variance(track, COUNTED, Gaussians(before * [1.5, 100], np.ones(2)))
    reached, limited = scaled[:, COUNTED].var(axis=1) / before
    assert reached == pytest.approx(1.5)
    assert 1.2 < limited < 2
    np.testing.assert_allclose(scaled[:, COUNTED].mean(axis=1), track[:, COUNTED].mean(axis=1))
    np.testing.assert_array_equal(scaled[:, ~COUNTED], track[:, ~COUNTED])


def plain_climb(c, left, right, target, weight):
    """The search for one dimension, as Toda and Tokuda write it, with dense matrices."""
    frames, c, step, last = len(c), c.copy(), 0.1, None
    share = 1 / (3 * frames)
    c[COUNTED] += (np.sqrt(target / c[COUNTED].var()) - 1) * (c[COUNTED] - c[COUNTED].mean())
    for _ in range(5):
        centred, excess = c - c[COUNTED].mean(), c[COUNTED].var() - target
        cost = weight * excess**2 / 2 - share * c @ (right - left @ c / 2)
        slope = share * (right - left @ c) - 2 * weight * excess * centred / frames
        bend = share * np.diag(left) + 2 * weight * ((frames - 1) * excess + 2 * centred**2) / 6400
        if last is not None:
            step *= 0.5 if cost > last else 1.2
        c, last = c - step * slope / bend * COUNTED, cost
    return c


@pytest.mark.parametrize("weight", [0.0, 0.01, 30.0])
def test_climbing_equals_the_search_in_double_precision(system, weight):
    track = system.solve()
    gv = Gaussians(2 * track.var(axis=1), np.full(2, weight))
    climbed = climb_variance(track, COUNTED, gv, system, 3)
    for d in range(2):
        lower = sum(np.diag(system.band[k, d, : 80 - k], -k) for k in range(3))
        left = lower + np.tril(lower, -1).T
        expected = plain_climb(track[d], left, system.right[d], gv.mean[d], weight)
        np.testing.assert_allclose(climbed[d], expected, atol=1e-5)


def test_a_single_counted_frame_stays_where_it_is(system):
    track, one, gv = system.solve(), np.arange(80) == 5, Gaussians(np.ones(2), np.ones(2))
    np.testing.assert_allclose(scale_variance(track, one, gv), track)
    np.testing.assert_allclose(climb_variance(track, one, gv, system, 3), track)
