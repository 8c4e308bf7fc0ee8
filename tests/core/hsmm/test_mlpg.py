import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.mlpg import WINDOWS, mlpg, normal_equations, with_dynamics

weights = st.sampled_from([-2.0, -0.5, 0.0, 0.1, 1.0])
statics = st.sampled_from([(1.0,), (0.1, 1.0, 0.2)])
any_windows = st.builds(
    lambda static, dynamic: (static, *dynamic),
    statics,
    st.lists(st.lists(weights, min_size=1, max_size=7), max_size=3),
)


def dense_system(mean, variance, windows, present):
    """W'Σ⁻¹W and W'Σ⁻¹μ for one dimension, a row of W at a time."""
    kept = np.flatnonzero(present)
    left, right = np.zeros((len(kept), len(kept))), np.zeros(len(kept))
    for place, frame in enumerate(kept):
        for number, window in enumerate(windows):
            offsets = np.arange(len(window)) - len(window) // 2
            if number and not set(frame + offsets) <= set(kept):
                continue
            row = np.zeros(len(kept))
            for offset, weight in zip(offsets, window, strict=True):
                if 0 <= place + offset < len(kept):
                    row[place + offset] = weight
            left += np.outer(row, row) / variance[frame, number]
            right += row * mean[frame, number] / variance[frame, number]
    return left, right


@given(any_windows, st.lists(st.sampled_from([True, True, True, False]), max_size=30))
def test_equals_a_dense_solve_with_any_windows_and_gaps(windows, present):
    present, size = np.array(present, bool), 3
    random = np.random.default_rng(len(present))
    mean = random.normal(size=(len(present), len(windows) * size))
    variance = random.uniform(0.01, 2, mean.shape)
    system = normal_equations(mean, variance, windows, present)
    track = system.solve()
    probe = random.normal(size=track.shape)
    assert track.shape == (size, present.sum())
    for d in range(size):
        left, right = dense_system(mean[:, d::size], variance[:, d::size], windows, present)
        np.testing.assert_allclose(track[d], np.linalg.solve(left, right), atol=1e-9)
        np.testing.assert_allclose(system.times(probe)[d], left @ probe[d], atol=1e-8)


def test_recovers_a_long_track_from_its_own_dynamics():
    random = np.random.default_rng(0)
    track = random.normal(size=(9000, 10))
    variance = random.uniform(0.01, 2, (9000, 30))
    np.testing.assert_allclose(mlpg(with_dynamics(track), variance), track, atol=1e-9)


def test_dynamics_repeat_the_end_frames():
    found = with_dynamics(np.array([[1.0], [4.0], [9.0]]), WINDOWS)
    np.testing.assert_array_equal(found, [[1, 1.5, 3], [4, 4, 2], [9, 2.5, -5]])


def test_a_static_stream_with_no_variance_is_its_means():
    mean = np.arange(12, dtype=np.float32).reshape(4, 3)
    np.testing.assert_allclose(mlpg(mean, np.zeros_like(mean), [(1.0,)]), mean)


@pytest.mark.parametrize("windows", [[(0.0,), (0.0, 0.0, 0.0)], [(0.0,)]])
def test_windows_that_determine_nothing_are_an_error(windows):
    ones = np.ones((5, len(windows)))
    with pytest.raises(VoicezooError, match="no trajectory"):
        mlpg(ones, ones, windows)
