import subprocess

import numpy as np
import pytest
import soundfile

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import warp
from voicezoo_world.analysis import WorldAnalyser
from voicezoo_world.bases import cepstral_fit
from voicezoo_world.fast import vocode
from voicezoo_world.periodicity import Periods

ANALYSER = WorldAnalyser()
SPACE = ANALYSER.space(16000)
NOISE = np.random.default_rng(1).normal(size=16000)


def harmonics(f0, rate, envelope=np.ones_like, lowest=1):
    """A sum of cosines along a track of F0 by the sample, with the density of unit noise."""
    phase = 2 * np.pi * np.cumsum(f0) / rate
    numbers = range(lowest, int(0.5 * rate / f0.max()) + 1)
    return 2 * np.sqrt(f0 / rate) * sum(envelope(n * f0) * np.cos(n * phase) for n in numbers)


def vowel(hertz):
    return 0.02 / (1 + hertz / 1000) + 0.05 * np.exp(-(((hertz - 900) / 500) ** 2))


@pytest.mark.parametrize("lowest", [1, 2], ids=["whole", "no fundamental"])
@pytest.mark.parametrize(
    ("rate", "centre"), [(8000, 120), (16000, 70), (16000, 650), (22050, 200), (48000, 300)]
)
def test_a_planted_melody_is_found(rate, centre, lowest):
    f0 = centre * 2 ** (0.25 * np.sin(2 * np.pi * 1.5 * np.arange(rate) / rate))
    samples, space = harmonics(f0, rate, vowel, lowest), ANALYSER.space(rate)
    pitch = ANALYSER.analyse(samples, space, ANALYSER.pitch_range([samples], rate))["pitch"]
    np.testing.assert_allclose(np.exp(pitch[8:190, 0]), f0[:: space.frame_shift][8:190], rtol=0.01)


def test_voicing_follows_the_source():
    voiced = harmonics(np.full(4000, 140.0), 16000, vowel)
    samples = np.r_[np.zeros(4000), voiced, 0.01 * NOISE[:4000], voiced]
    found = ~np.isnan(ANALYSER.analyse(samples, SPACE, (80, 300))["pitch"][:195, 0])
    np.testing.assert_allclose(np.flatnonzero(np.diff(found)), [50, 100, 150], atol=4)


def test_a_planted_envelope_is_found():
    samples = harmonics(np.full(8000, 125.0), 16000, vowel)
    cepstrum = ANALYSER.analyse(samples, SPACE, (80, 300))["spectrum"][20:80].mean(axis=0)
    hertz = np.arange(250, 7000, 125)
    found = np.cos(np.outer(warp(np.pi * hertz / 8000, 0.42), np.arange(40))) @ cepstrum
    np.testing.assert_allclose(found, np.log(32768 * vowel(hertz)), atol=0.12)


def test_noise_keeps_its_level():
    streams = ANALYSER.analyse(0.01 * NOISE, SPACE, (80, 300))
    assert np.isnan(streams["pitch"]).all()
    assert not streams["aperiodicity"].any()
    assert streams["spectrum"][:, 0].mean() == pytest.approx(np.log(327.68), abs=0.05)


def test_the_mel_cepstrum_is_sptks(program):
    cepstrum = np.r_[5, NOISE[:30] / np.arange(1, 31)].astype("f4")
    command = [program("sptk"), "freqt", "-m", "30", "-M", "39", "-a", "0", "-A", "0.42"]
    expected = np.frombuffer(subprocess.check_output(command, input=cepstrum.tobytes()), "f4")
    found = np.fft.rfft(cepstrum, 512).real @ cepstral_fit(39, 0.42, 512)
    np.testing.assert_allclose(found, expected, atol=1e-4)


@pytest.mark.parametrize(("low_db", "high_db"), [(-30, -5), (-10, -20)])
def test_planted_noise_is_measured_by_band_under_a_glide_and_a_swell(low_db, high_db):
    def share(hertz):
        return 10 ** (np.where(hertz < 3000, low_db, high_db) / 20)

    f0 = np.geomspace(150, 165, 16000)
    noise = np.fft.irfft(np.fft.rfft(NOISE) * share(np.arange(8001)))
    samples = harmonics(f0, 16000, lambda hertz: np.sqrt(1 - share(hertz) ** 2)) + noise
    found = Periods(samples * np.geomspace(1e-3, 0.1, 16000), SPACE).noise_db(f0[::80])[10:-10]
    np.testing.assert_allclose(found.mean(axis=0)[[0, 1, 3]], [low_db, low_db, high_db], atol=2)


AWKWARD = {
    "empty": np.zeros(0),
    "one sample": np.ones(1),
    "short": NOISE[:100],
    "silence": np.zeros(4000),
    "offset": np.ones(4000),
    "tone": np.sin(np.arange(4000) * 0.1),
    "high tone": np.sin(np.arange(4000) * 0.8),
    "clipped": np.sign(np.sin(np.arange(4000) * 0.02)),
    "click": np.eye(1, 4000, 2000)[0],
    "strided float32": NOISE.astype("f4")[::4],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rate", [8000, 16000, 44100])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_audio_gives_finite_streams(name, rate):
    samples, space = AWKWARD[name], ANALYSER.space(rate)
    for bounds in (ANALYSER.pitch_range([samples], rate), (1, 9000), (200, 201)):
        streams = ANALYSER.analyse(samples, space, bounds)
        assert {len(s) for s in streams.values()} == {len(samples) // space.frame_shift + 1}
        assert np.isfinite(streams["spectrum"]).all()
        assert (streams["aperiodicity"] <= 0).all()
        assert not np.isinf(streams["pitch"]).any()


def test_digital_silence_is_as_quiet_as_16_bit_rounding():
    level = ANALYSER.analyse(np.zeros(4000), SPACE, (80, 300))["spectrum"][:, 0]
    assert level.mean() == pytest.approx(np.log(12**-0.5), abs=0.2)


def test_bad_input_is_named():
    with pytest.raises(VoicezooError, match="not finite"):
        ANALYSER.analyse(np.array([0, np.nan]), SPACE, (80, 300))
    with pytest.raises(VoicezooError, match="300 to 80"):
        ANALYSER.analyse(NOISE, SPACE, (300, 80))
    with pytest.raises(VoicezooError, match="not 100"):
        ANALYSER.space(100)


@pytest.mark.parametrize("speaker", ["slt", "bdl"])
def test_a_recording_survives_the_round_trip(shared, speaker):
    samples, rate = soundfile.read(min((shared / f"corpora/arctic-{speaker}/wav").iterdir()))
    bounds = ANALYSER.pitch_range([samples], rate)
    first = ANALYSER.analyse(samples, SPACE, bounds)
    copy = vocode(first, SPACE)[: len(samples)]
    second = ANALYSER.analyse(copy, SPACE, bounds)
    distance = np.linalg.norm((first["spectrum"] - second["spectrum"])[:, 1:25], axis=1).mean()
    assert 10 / np.log(10) * np.sqrt(2) * distance < 3.5
    assert np.nanmedian(np.abs(first["pitch"] - second["pitch"])) < 0.01
    assert np.mean(np.isnan(first["pitch"]) != np.isnan(second["pitch"])) < 0.07
    assert abs(20 * np.log10(copy.std() / samples.std())) < 1.5
