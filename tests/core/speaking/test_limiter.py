import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from voicezoo.speaking.limiter import limit


@given(st.integers(0, 3000), st.floats(0.1, 1e4), st.integers(0, 99))
def test_nothing_passes_full_scale(length, level, seed):
    samples = (level * np.random.default_rng(seed).standard_t(2, length)).astype("f4")
    assert np.abs(limit(samples, 16000)).max(initial=0) < 0.981


def test_only_the_loud_part_is_turned_down_and_it_keeps_its_shape():
    tone = np.sin(np.arange(16000) * 2 * np.pi / 80).astype("f4")
    samples = tone * np.where(abs(np.arange(16000) - 8000) < 2000, 3, 0.5).astype("f4")
    limited = limit(samples, 16000)
    np.testing.assert_array_equal(limited[:4500], samples[:4500])
    np.testing.assert_allclose(limited[7000:9000], 0.98 * tone[7000:9000], atol=1e-4)
