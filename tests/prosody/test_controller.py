import numpy as np
import pytest
import pyworld

import voicezoo
from voicezoo import Ramp, Span

TEXT = "We were all away on a long rainy morning."


def say(text=TEXT, **controls):
    return voicezoo.load("slt").say(text, {f"prosody.{k}": v for k, v in controls.items()})


def heard_pitch(speech):
    f0, _ = pyworld.dio(speech.samples.astype(float), speech.rate)
    return np.median(f0[f0 > 0])


def semitones(speech):
    return 12 * np.log2(np.where(speech.f0 > 0, speech.f0, np.nan))


def test_defaults_give_the_plain_voice():
    np.testing.assert_array_equal(say(rate=1, pitch=0, range=1, volume=0).samples, say().samples)


@pytest.mark.parametrize("rate", [0.25, 0.9, 1.5, 4])
def test_rate_divides_the_length(rate):
    assert say(rate=rate).seconds == pytest.approx(say().seconds / rate, abs=0.005)


@pytest.mark.parametrize("shift", [-7, 5])
def test_pitch_is_heard_in_the_audio(shift):
    ratio = heard_pitch(say(pitch=shift)) / heard_pitch(say())
    assert 12 * np.log2(ratio) == pytest.approx(shift, abs=0.3)


@pytest.mark.parametrize("factor", [0, 2])
def test_range_scales_the_contour_about_its_mean(factor):
    plain, scaled = semitones(say()), semitones(say(range=factor))
    assert np.nanstd(scaled) == pytest.approx(factor * np.nanstd(plain), abs=1e-4)
    assert np.nanmean(scaled) == pytest.approx(np.nanmean(plain))


def test_volume_is_in_decibels_and_never_clips():
    assert 20 * np.log10(say(volume=-9).samples.std() / say().samples.std()) == pytest.approx(
        -9, abs=0.05
    )
    assert 0.9 < np.abs(say(volume=24).samples).max() < 1


def test_a_ramp_slides():
    shift = semitones(say(pitch=Ramp(-6, 6))) - semitones(say())
    shift = shift[~np.isnan(shift)]
    assert shift[0] < -4
    assert shift[-1] > 4
    assert 0 <= np.diff(shift).min() + 1e-6 <= np.diff(shift).max() < 1


def test_a_control_on_one_word_stays_there():
    plain = say()
    steered = say(["We were all ", Span("away", {"prosody.pitch": 4}), " on a long rainy morning."])
    start, end = (round(time / 0.005) for time in (plain.words[3].start, plain.words[3].end))
    shift = np.nan_to_num(semitones(steered) - semitones(plain))
    assert shift[(start + end) // 2] == pytest.approx(4)
    assert np.abs(np.delete(shift, slice(start - 10, end + 10))).max() < 1e-6
