"""What both vocoders promise."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo.models.space import AcousticSpace
from voicezoo_world import fast, reference

pytestmark = pytest.mark.parametrize(
    "vocode", [fast.vocode, reference.vocode], ids=["fast", "world"]
)


@pytest.mark.filterwarnings("error")
@given(
    frames=st.sampled_from([0, 1, 2, 70]),
    rate=st.sampled_from([4000, 16000, 22050, 48000, 192000]),
    shift=st.sampled_from([8, 81, 240, 4800]),
    order=st.sampled_from([0, 24, 255]),
    warping=st.sampled_from([-0.5, 0, 0.42, 0.99]),
    f0=st.sampled_from([1e-9, 20, 200, 7999, 1e9]),
    spread=st.sampled_from([0.1, 5, 1e300]),
    third=st.sampled_from([None, "aperiodicity", "lowpass"]),
)
def test_any_finite_tracks_give_finite_samples(
    vocode, frames, rate, shift, order, warping, f0, spread, third
):
    frames = min(frames, 20000 // shift)
    space = AcousticSpace(
        rate=rate, frame_shift=shift, order=order, warping=warping, aperiodicity_hertz=(0, 900)
    )
    random = np.random.default_rng(0)
    pitch = random.normal(np.log(f0), spread, (frames, 1))
    streams = {
        "spectrum": random.normal(0, spread, (frames, order + 1)),
        "pitch": np.where(random.random((frames, 1)) < 0.7, pitch, np.nan),
    }
    if third:
        streams[third] = random.normal(0, spread, (frames, 2))
    samples = vocode(streams, space, 0)
    assert (samples.shape, samples.dtype) == ((frames * shift,), np.float32)
    assert np.isfinite(samples).all()


@pytest.mark.parametrize("rate", [16000, 22050, 48000])
@pytest.mark.parametrize("third", [{}, {"aperiodicity": [-40, -20]}, {"lowpass": [0.05, 0.9, 0]}])
def test_level_and_pitch_are_as_asked_and_repeatable(vocode, rate, third):
    space = AcousticSpace(
        rate=rate, frame_shift=rate // 200, order=1, warping=0.4, aperiodicity_hertz=(0, 4000)
    )
    rows = {"spectrum": [np.log(3276.8), 0], "pitch": [np.log(150)], **third}
    streams = {name: np.tile(row, (100, 1)) for name, row in rows.items()}
    samples = vocode(streams, space, 0)
    np.testing.assert_array_equal(samples, vocode(streams, space, 0))
    assert samples.std() == pytest.approx(0.1, rel=0.15)
    lags = np.arange(rate // 250, rate // 100)
    period = lags[np.argmax([samples[lag:] @ samples[:-lag] for lag in lags])]
    assert period == pytest.approx(rate / 150, abs=1)
