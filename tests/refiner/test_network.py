import numpy as np
import pytest
import torch
from scipy.ndimage import gaussian_filter1d

from voicezoo.plugin import AcousticSpace
from voicezoo_refiner.contrast import stretched
from voicezoo_refiner.features import PLACES, bridged, phone_of_frame, places
from voicezoo_refiner.network import Network
from voicezoo_refiner.training.network import Trainable

QUESTIONS, COLUMNS = 20, 14
DURATIONS = np.random.default_rng(0).integers(0, 5, (9, 5))


@pytest.fixture(scope="module")
def trainable():
    torch.manual_seed(0)
    network = Trainable(QUESTIONS, COLUMNS, 24, 0.1).eval()
    with torch.no_grad():
        network.source_out.weight *= 20
        network.filter_out.weight *= 20
    return network


def spoken(trainable, **weights):
    zeros, ones = np.zeros(COLUMNS, "f4"), np.ones(COLUMNS, "f4")
    plain = {"centre": zeros, "spread": ones, "contrast": ones, "speech_centre": zeros}
    plain["trust"] = ones[:1]
    return Network({n: w.numpy() for n, w in trainable.state_dict().items()} | plain | weights)


def inputs(frames):
    random = np.random.default_rng(1)
    tracks = random.normal(size=(frames, COLUMNS)).astype("f4")
    answers = random.random((len(DURATIONS), QUESTIONS)) < 0.3
    return answers, phone_of_frame(DURATIONS)[:frames], places(DURATIONS)[:frames], tracks


def test_numpy_gives_what_pytorch_trained(trainable):
    answers, *by_frame = inputs(72)
    ours = spoken(trainable)(answers, *by_frame)
    batch = [torch.tensor(x)[None] for x in (answers.astype("f4"), *by_frame, ours[:, :2])]
    with torch.no_grad():
        pitch, voicing, rest, cut = (x[0].numpy() for x in trainable(*batch[:4], batch[4].float()))
    assert np.abs(rest - by_frame[2][:, 2:]).mean() > 0.2
    np.testing.assert_allclose(ours[:, 2:], np.column_stack([rest, cut]), atol=1e-4)
    np.testing.assert_array_equal(ours[:, 1] > 0, voicing > 0)
    np.testing.assert_allclose(ours[:, 0], gaussian_filter1d(pitch, 1.2, mode="nearest"), atol=0.02)


@pytest.mark.parametrize("frames", [1, 2, 5, 7])
def test_any_number_of_frames_is_taken(trainable, frames):
    assert spoken(trainable)(*inputs(frames)).shape == (frames, COLUMNS + 1)


def test_stored_as_bytes_it_says_nearly_the_same_and_is_stored_again_unchanged(trainable):
    exact = spoken(trainable)
    stored = Network.from_tensors(exact.tensors())
    assert np.median(np.abs(stored(*inputs(72)) - exact(*inputs(72)))) < 0.01
    assert exact.tensors()["filter.0.weight"].dtype == np.int8
    np.testing.assert_equal(stored.tensors(), exact.tensors())


def test_contrast_stretches_the_spectrum_and_keeps_each_frames_power():
    space = AcousticSpace(rate=16000, frame_shift=80, order=11, warping=0.42)
    tracks = np.random.default_rng(2).normal(0, 0.3, (20, COLUMNS))
    wide = stretched(tracks, np.r_[1, 1, np.full(12, 1.5)], np.full(COLUMNS, 0.1), space)
    np.testing.assert_allclose(wide[:, 3:] - 0.1, 1.5 * (tracks[:, 3:] - 0.1))
    delay = np.exp(-1j * np.linspace(0, np.pi, 4000))
    powers = ((delay - 0.42) / (1 - 0.42 * delay)) ** np.arange(12)[:, None]
    before, after = ((np.abs(np.exp(x[:, 2:] @ powers)) ** 2).mean(axis=1) for x in (tracks, wide))
    np.testing.assert_allclose(after, before, rtol=0.01)


def test_a_network_of_another_size_is_refused(trainable):
    spoken(trainable).check(QUESTIONS, COLUMNS)
    for sizes in ((QUESTIONS + 1, COLUMNS), (QUESTIONS, COLUMNS + 1)):
        with pytest.raises(ValueError, match="does not fit"):
            spoken(trainable).check(*sizes)


def test_places_follow_the_states_and_skip_empty_ones():
    found = places(np.array([[2, 0, 0, 0, 2], [0, 0, 1, 0, 0]]))
    assert found.shape == (5, PLACES)
    np.testing.assert_allclose(found[:, :6] @ np.arange(6) / 2, [0.25, 0.75, 4.25, 4.75, 2.5])
    np.testing.assert_allclose(found[:, 6], [-0.75, -0.25, 0.25, 0.75, 0])


def test_pitch_is_bridged():
    np.testing.assert_allclose(bridged(np.array([np.nan, 1, np.nan, 3]), 9), [1, 1, 2, 3])
    np.testing.assert_allclose(bridged(np.full(2, np.nan), 9), [9, 9])
