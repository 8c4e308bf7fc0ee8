import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from voicezoo.hsmm.durations import per_frame, stretch


@given(st.integers(0, 999), st.floats(0.2, 5))
def test_stretching_keeps_the_total_and_the_proportions(seed, factor):
    durations = np.random.default_rng(seed).integers(1, 9, (30, 5))
    stretched = stretch(durations, durations.sum(axis=1) * factor)
    assert abs(stretched.sum() - factor * durations.sum()) <= 0.5 + 1e-6
    assert np.abs(stretched - factor * durations).max() <= 1 + 1e-6


def test_other_phones_are_left_alone():
    durations = np.array([[1, 2], [3, 3], [2, 1]])
    assert stretch(durations, np.array([3, 12.0, 3])).tolist() == [[1, 2], [6, 6], [2, 1]]


def test_a_step_is_eased_only_near_the_join():
    eased = per_frame(np.array([0.0, 1.0]), np.array([[5, 5], [5, 5]]), 3)
    np.testing.assert_allclose(eased[[0, 6, 13, 19]], [0, 0, 1, 1])
    assert (np.diff(eased[6:14]) > 0).all()
