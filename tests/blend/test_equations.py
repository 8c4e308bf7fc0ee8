import numpy as np
import pytest
from scipy.spatial.distance import mahalanobis, pdist, squareform

from voicezoo.hsmm.states import Gaussians
from voicezoo_blend.distance import monophone_distance
from voicezoo_blend.interpolation import interpolate, occupancy_weights
from voicezoo_blend.plot import map_points
from voicezoo_blend.selection import GRID, emotional_partner, grid_search, nearest_first

TABLE_3 = {
    "P1m": (10085, 14047, 14101, 13145, 17590),
    "P2m": (19403, 25005, 22548, 19129, 27268),
    "P3m": (18496, 19660, 19841, 14379, 24677),
    "P4m": (12330, 16427, 13234, 16549, 17762),
    "P5f": (14550, 26034, 18835, 22080, 10606),
}


def random_model(seed, shape=(4, 5, 3)):
    random = np.random.default_rng(seed)
    return Gaussians(random.normal(size=shape), random.uniform(0.5, 2, shape))


def test_interpolation_is_the_distribution_of_a_weighted_sum_of_samples():
    models, weights = [random_model(seed, (3,)) for seed in range(3)], np.array([0.5, 0.3, 0.2])
    random = np.random.default_rng(9)
    draws = [random.normal(m.mean, np.sqrt(m.variance), (100_000, 3)) for m in models]
    summed, blend = np.tensordot(weights, draws, 1), interpolate(models, weights, "squared")
    assert blend.mean == pytest.approx(summed.mean(axis=0), abs=0.01)
    assert blend.variance == pytest.approx(summed.var(axis=0), rel=0.02)


def test_only_squared_weights_shrink_the_variance():
    model, half = random_model(0), np.array([0.5, 0.5])
    assert interpolate([model] * 2, half, "squared").variance == pytest.approx(model.variance / 2)
    assert interpolate([model] * 2, half, "linear").variance == pytest.approx(model.variance)


def test_occupancy_weights_follow_the_counts_and_keep_their_ends():
    counts = [np.array([[30.0, 10.0]]), np.array([[10.0, 40.0]])]
    assert occupancy_weights(counts, np.array([[0.5], [0.5]]))[0, 0] == pytest.approx([0.75, 0.2])
    assert (occupancy_weights(counts, np.array([[0.0], [1.0]]))[1] == 1).all()


def test_the_distance_is_the_sum_of_squared_mahalanobis_distances():
    a, b = random_model(1), random_model(2)
    expected = sum(
        mahalanobis(a.mean[i], b.mean[i], np.diag(2 / (a.variance[i] + b.variance[i]))) ** 2
        for i in np.ndindex(4, 5)
    )
    assert monophone_distance(a, b) == monophone_distance(b, a) == pytest.approx(expected)
    assert monophone_distance(a, a) == 0


def test_the_pitch_of_an_unvoiced_state_does_not_count_but_its_voicing_does():
    def state(pitch, voiced):
        return Gaussians(np.array([[pitch]]), np.array([[0.01]]), np.array([voiced]))

    apart = monophone_distance(state(5.0, 1.0), state(0.0, 0.0))
    assert apart == monophone_distance(state(5.0, 1.0), state(5.0, 0.0)) > 0
    assert monophone_distance(state(5.0, 1.0), state(5.2, 1.0)) == pytest.approx(4)


def test_the_papers_table_3_gives_its_choices():
    chosen = [nearest_first({p: row[t] for p, row in TABLE_3.items()})[0] for t in range(5)]
    assert chosen == ["P1m", "P1m", "P4m", "P1m", "P5f"]


def test_the_second_closest_is_taken_when_one_speaker_is_closest_in_both():
    neutral = {"a": 1, "b": 2, "c": 3}
    assert emotional_partner(neutral, {"a": 1, "b": 9, "c": 5}) == "c"
    assert emotional_partner(neutral, {"a": 4, "b": 2, "c": 5}) == "b"


@pytest.mark.parametrize("r", [0, 0.3, 1])
def test_the_grid_search_finds_a_planted_share_of_the_target(r):
    target, partner = random_model(3), random_model(4)
    guide = Gaussians(r * target.mean + (1 - r) * partner.mean, target.variance)
    assert GRID[np.argmin(grid_search(target, partner, guide, "squared"))] == r


def test_the_map_recovers_a_plane():
    table = squareform(pdist(np.random.default_rng(0).normal(size=(6, 2)), "sqeuclidean"))
    points, kept = map_points(table)
    assert squareform(pdist(points, "sqeuclidean")) == pytest.approx(table)
    assert kept == pytest.approx(1)
