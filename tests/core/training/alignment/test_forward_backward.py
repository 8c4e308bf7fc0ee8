from itertools import combinations

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import norm

from voicezoo.training.alignment.forward_backward import Band, Posterior, forward_backward


def enumerate_segmentations(density, mean, variance, band):
    """Every way of cutting the frames into states, with its probability."""
    frames, states = density.shape
    cuts = [(0, *inner, frames) for inner in combinations(range(1, frames), states - 1)]
    cuts = [cut for cut in cuts if (band.low <= cut).all() and (cut <= band.high).all()]
    lengths = np.diff(cuts)
    paths = np.array([np.repeat(range(states), each) for each in lengths])
    scores = density[range(frames), paths].sum(axis=1)
    scores += norm.logpdf(lengths, mean, np.sqrt(variance)).sum(axis=1)
    return paths, lengths, np.exp(scores - logsumexp(scores)), logsumexp(scores)


@pytest.mark.parametrize("margin", [0, 1, 2, 99])
@pytest.mark.parametrize("seed", range(6))
def test_equals_brute_force(seed, margin):
    rng = np.random.default_rng(seed)
    guess = rng.integers(1, 5, rng.integers(1, 6))
    density = rng.normal(0, 2, (guess.sum(), len(guess)))
    mean, variance = rng.uniform(1, 5, len(guess)), rng.uniform(0.5, 4, len(guess))
    band = Band.around(guess, margin)

    found = forward_backward(band, density[band.frame, band.state], mean, variance)

    paths, lengths, chance, total = enumerate_segmentations(density, mean, variance, band)
    occupancy = np.zeros_like(density)
    occupancy[found.frame, found.state] = found.weight
    expected = np.einsum("p,pts->ts", chance, np.eye(len(guess))[paths])
    np.testing.assert_allclose(occupancy, expected, atol=1e-8)
    np.testing.assert_allclose(found.duration, chance @ lengths)
    np.testing.assert_allclose(found.duration_squared, chance @ lengths**2)
    assert found.log_likelihood == pytest.approx(total)
    assert found.alignment().sum() == guess.sum()
    assert found.alignment().min() >= 1


def test_a_wide_band_leaves_out_no_segmentation():
    band = Band.around(np.array([2, 3, 4]), 99)
    assert len(enumerate_segmentations(np.zeros((9, 3)), 1, 1, band)[0]) == 28


def test_very_unlikely_frames_do_not_underflow():
    band = Band.around(np.full(200, 4))
    density = np.random.default_rng(0).normal(-5000, 1000, len(band.state))
    found = forward_backward(band, density, np.full(200, 3.0), np.ones(200))
    np.testing.assert_allclose(np.bincount(found.frame, found.weight), 1, atol=1e-6)


def test_densities_are_gaussian():
    rng = np.random.default_rng(0)
    band = Band.around(np.array([3, 2, 4]))
    observed, mean, spread = (
        rng.normal(size=(9, 4)),
        rng.normal(size=(3, 4)),
        rng.random((3, 4)) + 1,
    )
    expected = norm.logpdf(observed[band.frame], mean[band.state], spread[band.state]).sum(axis=1)
    np.testing.assert_allclose(band.log_density(observed, mean, spread**2), expected, rtol=1e-5)


def test_sums_take_in_only_the_counted_frames():
    observed, counted = np.array([[1.0], [2], [3], [4]]), np.array([1.0, 0, 1, 1])
    count, total, squares = Posterior.certain(np.array([2, 2])).sums(observed, counted)
    assert (count.tolist(), total.tolist(), squares.tolist()) == ([1, 2], [[1], [7]], [[1], [25]])
