import numpy as np
import pytest

from voicezoo.edits.conversion import Conversion, Layout, spectrum_map, window_map
from voicezoo.hsmm.acoustics import warp
from voicezoo.hsmm.mlpg import with_dynamics
from voicezoo.hsmm.states import Gaussians
from voicezoo.models.cards import StreamCard
from voicezoo.models.space import AcousticSpace

NARROW = AcousticSpace(
    rate=16000, frame_shift=80, order=24, warping=0.42, aperiodicity_hertz=(0, 4000, 8000)
)
WIDE = AcousticSpace(
    rate=48000, frame_shift=480, order=49, warping=0.55, aperiodicity_hertz=(2000, 20000)
)


def layout(space, states=5, streams=("spectrum", "pitch", "aperiodicity")):
    return Layout(space=space, states=states, streams=dict.fromkeys(streams, StreamCard()))


def log_spectrum(cepstrum, space, hertz):
    angles = warp(2 * np.pi * np.asarray(hertz) / space.rate, space.warping)
    return cepstrum @ np.cos(np.outer(np.arange(space.order + 1), angles))


def smooth(space, seed=0):
    size = space.order + 1
    return np.random.default_rng(seed).normal(size=size) * np.exp(-np.arange(size) / 4)


@pytest.mark.parametrize(("source", "target"), [(NARROW, WIDE), (WIDE, NARROW)])
def test_an_offset_keeps_its_shape_in_hertz(source, target):
    offset, hertz = smooth(source), np.linspace(0, 6500, 50)
    converted = log_spectrum(offset @ spectrum_map(source, target), target, hertz)
    assert converted == pytest.approx(log_spectrum(offset, source, hertz), abs=0.03)


def test_only_the_level_is_left_above_the_sources_band():
    offset = smooth(NARROW)
    treble = log_spectrum(offset @ spectrum_map(NARROW, WIDE), WIDE, [12000, 16000, 22000])
    assert treble == pytest.approx(offset[0], abs=0.03)


def test_windows_agree_on_a_parabola_sampled_at_two_rates():
    wider = StreamCard(windows=((1,), (-0.2, -0.1, 0, 0.1, 0.2), (0.25, 0, -0.5, 0, 0.25)))

    def features(card, step):
        time = np.arange(-4, 5)[:, None] * step
        return with_dynamics(3 + 2 * time + 0.5 * time**2, card.windows)[4]

    converted = features(StreamCard(), 1.0) @ window_map(StreamCard(), wider, 2)
    assert converted == pytest.approx(features(wider, 2.0))


def test_durations_keep_their_seconds_and_bands_their_frequencies():
    conversion = Conversion(layout(NARROW), layout(WIDE, 3))
    assert conversion.offset("duration", np.array([[2.0, 4, 6, 8, 10]])).sum() == pytest.approx(15)
    bands = conversion.offset("aperiodicity", np.tile([2.0, 6, 9, 0, 0, 0, 0, 0, 0], (5, 1)))
    assert bands == pytest.approx(np.tile([4, 0, 0, 0, 0, 0], (3, 1)))
    plain = layout(WIDE, streams=("spectrum", "pitch"))
    assert not Conversion(layout(NARROW), plain).converts("aperiodicity")


def test_gaussians_take_the_sources_band_and_keep_the_targets_treble():
    def row(space, seed):
        mean = np.tile(np.pad(smooth(space, seed), (0, 2 * space.order + 2)), (5, 1))
        return Gaussians(mean, np.ones(mean.shape))

    given, own = row(NARROW, 1), row(WIDE, 2)
    conversion = Conversion(layout(NARROW), layout(WIDE))
    result = conversion.gaussians("spectrum", given, own)
    low, high = np.linspace(0, 6500, 20), np.linspace(12000, 23000, 20)
    expected = log_spectrum(given.mean[0, :25], NARROW, low) + np.log(3) / 2
    assert log_spectrum(result.mean[0, :50], WIDE, low) == pytest.approx(expected, abs=0.04)
    assert log_spectrum((result.mean - own.mean)[0, :50], WIDE, high).std() < 0.02
    assert (result.variance > 0).all()


def test_global_variance_scales_as_the_sources_does():
    conversion = Conversion(layout(WIDE), layout(NARROW))
    own = Gaussians(np.ones(25), np.ones(25))
    once, twice = (
        conversion.gv("spectrum", Gaussians(np.full(50, size), np.ones(50)), own).mean
        for size in (1.0, 2.0)
    )
    assert twice[:12] == pytest.approx(2 * once[:12], rel=0.05)
    assert conversion.log_gv("spectrum", np.full(50, 0.3))[:12] == pytest.approx(0.3)


def test_the_same_layout_changes_nothing():
    given = Gaussians(*np.random.default_rng(0).random((2, 4, 5, 75)))
    result = Conversion(layout(NARROW), layout(NARROW)).gaussians("spectrum", given, given[::-1])
    assert (result.mean == given.mean).all()
    assert (result.variance == given.variance).all()
