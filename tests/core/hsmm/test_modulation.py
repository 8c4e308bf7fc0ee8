import numpy as np
import pytest
from scipy.ndimage import convolve1d

from voicezoo.hsmm.modulation import SHARPENING, sharpen


@pytest.mark.parametrize("frames", [1, 3, 50])
def test_each_dimension_is_filtered_by_itself(frames):
    track = np.random.default_rng(0).normal(size=(4, frames))
    np.testing.assert_allclose(sharpen(track), convolve1d(track, SHARPENING, mode="nearest"))


@pytest.mark.parametrize(("hertz", "gain"), [(0, 1), (3, 1), (30, 2.2), (60, 2.2)])
def test_only_fast_movement_is_raised(hertz, gain):
    wave = np.cos(2 * np.pi * hertz * np.arange(-100, 101) / 200)
    assert sharpen(wave[None])[0, 100] == pytest.approx(gain, abs=0.08)
