import numpy as np
import pytest
import torch
from scipy.ndimage import gaussian_filter1d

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


def test_contrast_stretches_about_the_centre_of_speech(trainable):
    contrast, centre = np.r_[1, 1, np.full(COLUMNS - 2, 1.5)], np.full(COLUMNS, 2.0)
    plain = spoken(trainable)(*inputs(40))[:, 2:-1]
    wide = spoken(trainable, contrast=contrast, speech_centre=centre)(*inputs(40))[:, 2:-1]
    np.testing.assert_allclose(wide - 2, 1.5 * (plain - 2), atol=1e-5)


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
