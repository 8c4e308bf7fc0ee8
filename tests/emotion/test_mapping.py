import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import multivariate_normal

import voicezoo
from voicezoo_emotion.cards import MAPPINGS
from voicezoo_emotion.mapping import Plane, control_vectors, convert, interpolate


@pytest.fixture(scope="module")
def plane():
    return Plane.of(voicezoo.load("emotion").card)


@pytest.fixture(scope="module")
def spaces():
    return voicezoo.load("emotion").styles.spaces


def test_the_scaled_plane_keeps_distances(plane):
    scaled = plane.scaled(plane.means)
    assert cdist(scaled, scaled) == pytest.approx(cdist(plane.means, plane.means))


def test_the_conversion_is_the_papers_sum(plane, spaces):
    point = np.array([0.4, 0.1])
    y, own = (
        plane.scaled(point),
        zip(plane.scaled(plane.means), plane.scaled_spreads(), strict=True),
    )
    total, weights = 0, 0
    for (mean, spread), to, to_spread in zip(own, spaces.means[3], spaces.spreads[3], strict=True):
        weight = multivariate_normal(mean, spread**2).pdf(y)
        total, weights = total + weight * (to_spread / spread * (y - mean) + to), weights + weight
    found = convert(point[None], plane, spaces.means[3:4], spaces.spreads[3:4])
    assert found[0] == pytest.approx(total / weights)


def test_similarity_and_intensity_on_a_worked_example():
    means = np.array([[0, 0], [1, 0], [0, 2], [-1, 0.0]]) + 5
    # The cosines are 1, 0 and −1, and the intensities ½, ¼ and ½.
    assert interpolate(np.array([[5.5, 5]]), means)[0] == pytest.approx([1 / 3, 1 / 12, 0])


@pytest.mark.parametrize("strength", [0, 0.5, 1, 1.5])
def test_the_default_is_exact_along_each_emotions_line(plane, spaces, strength):
    for phone in (*spaces.phones, "unheard"):
        found = control_vectors(strength * plane.means[1:], [phone] * 3, plane, spaces, "anchored")
        assert found == pytest.approx(strength * np.eye(3), abs=1e-6)


@pytest.mark.parametrize("mapping", MAPPINGS)
def test_the_whole_plane_is_finite_and_continuous(plane, spaces, mapping):
    def largest_step(size):
        grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, size)] * 2), axis=-1).reshape(-1, 2)
        steps = []
        for phone in spaces.phones[::8]:
            found = control_vectors(grid, [phone] * len(grid), plane, spaces, mapping)
            assert np.isfinite(found).all()
            assert (found >= 0).all()
            steps += [np.abs(np.diff(found.reshape(size, size, 3), axis=a)).max() for a in (0, 1)]
        return max(steps)

    assert largest_step(161) < 0.5 * largest_step(41)


def test_phones_get_their_own_vectors(plane, spaces):
    for mapping in ("anchored", "mds"):
        found = control_vectors(np.full((2, 2), 0.6), ["aa", "s"], plane, spaces, mapping)
        assert np.abs(found[0] - found[1]).max() > 1e-3
