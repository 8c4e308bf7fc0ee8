import re
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soundfile
from scipy.signal import butter, freqs, lfilter, welch

from voicezoo.models.space import AcousticSpace
from voicezoo_world import blocks
from voicezoo_world.fast import vocode

SPACE = AcousticSpace(
    rate=16000, frame_shift=80, order=12, warping=0.42, aperiodicity_hertz=(0, 3000, 7000)
)
CEPSTRUM = np.r_[6.0, np.random.default_rng(0).normal(0, 0.8, 12) / np.arange(1, 13)]
FLAT = np.r_[np.log(32768), np.zeros(12)]


def steady(f0, frames=200, **rows):
    rows = {"spectrum": FLAT, "pitch": [np.log(f0)], **rows}
    return {name: np.tile(row, (frames, 1)) for name, row in rows.items()}


def varied(frames=300):
    streams = steady(130, frames, spectrum=CEPSTRUM, aperiodicity=[-40.0, -10, -2])
    wave = np.sin(np.arange(frames) / 9)[:, None]
    streams["spectrum"] += 0.2 * wave
    streams["pitch"] += np.where(wave > -0.6, 0.3 * wave, np.nan)
    return streams


def test_the_filter_is_sptks(program):
    command = [program("sptk"), "mgc2sp", "-m", "12", "-a", "0.42", "-l", "128", "-o", "2"]
    given = CEPSTRUM.astype("f4").tobytes()
    amplitude = np.frombuffer(subprocess.check_output(command, input=given), "f4")
    samples = vocode(steady(125, spectrum=CEPSTRUM), SPACE) * 32768
    found = np.abs(np.fft.rfft(samples[1280:1408])) / np.sqrt(128)
    np.testing.assert_allclose(found[:58], amplitude[:58], rtol=0.02)


def test_noise_is_convolved_with_the_minimum_phase_response():
    # With no warping, the cepstrum r^m / m is that of one pole at r.
    space = SPACE.model_copy(update={"warping": 0.0})
    pole = np.r_[FLAT[0], 0.5 ** np.arange(1, 13) / np.arange(1, 13)]
    expected = lfilter([1], [1, -0.5], vocode(steady(np.nan), space, 3))
    found = vocode(steady(np.nan, spectrum=pole), space, 3)
    np.testing.assert_allclose(found[40:-80], expected[40:-80], atol=1e-3)


def test_noise_is_white_and_of_unit_power():
    power = welch(vocode(steady(np.nan, 1200), SPACE), nperseg=64, detrend=False)[1][1:-1]
    np.testing.assert_allclose(power / 2, 1, atol=0.12)


def test_lowpass_taps_pass_pulses_and_their_complement_passes_noise():
    taps = np.array([0.1, 0.3, 0.4, 0.15, 0.05])
    noise, pulses = vocode(steady(np.nan), SPACE), vocode(steady(133.3), SPACE)
    expected = np.convolve(pulses - noise, taps, "same") + noise
    found = vocode(steady(133.3, lowpass=taps), SPACE)
    np.testing.assert_allclose(found[10:-90], expected[10:-90], atol=1e-3)


def test_periods_are_not_rounded_to_samples():
    f0 = 16000 / 70.37
    samples = vocode(steady(f0), SPACE)[2000:14000]
    power = np.abs(np.fft.rfft(samples * np.blackman(12000))) ** 2
    harmonic = np.fft.rfftfreq(12000, 1 / 16000) / f0
    between = np.abs(harmonic - harmonic.round()) > 0.03
    assert power[between & (harmonic < 30)].sum() < 1e-4 * power.sum()
    assert samples.std() == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("decibels", [-20, -6, 0])
def test_aperiodicity_is_the_share_of_noise(decibels):
    streams = steady(160, aperiodicity=[decibels] * 3)
    one, other = vocode(streams, SPACE, 1), vocode(streams, SPACE, 2)
    assert one.std() == pytest.approx(1, abs=0.04)
    assert 10 * np.log10(np.var(one - other) / 2) == pytest.approx(decibels, abs=0.3)


def test_glottal_pulses_keep_their_harmonics_and_lose_their_mean():
    samples = vocode(steady(125, aperiodicity=[-80] * 3), SPACE)
    harmonics = np.abs(np.fft.rfft(samples[1280:1408])) / np.sqrt(128)
    assert harmonics[0] < 0.2
    np.testing.assert_allclose(harmonics[1:55], 1, atol=0.12)


def test_a_frame_is_centred_on_its_time():
    streams = steady(np.nan, 21)
    streams["spectrum"][np.arange(21) != 10, 0] = -20
    power = sum(vocode(streams, SPACE, seed) ** 2 for seed in range(20))
    assert np.average(np.arange(len(power)), weights=power) == pytest.approx(800, abs=3)


def test_the_seed_alone_decides_the_samples(monkeypatch):
    expected = vocode(varied(), SPACE, 1)
    assert not np.array_equal(expected, vocode(varied(), SPACE, 2))
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(lambda _: vocode(varied(), SPACE, 1), range(8)):
            np.testing.assert_array_equal(found, expected)
    monkeypatch.setattr(blocks, "BLOCK", 7)
    np.testing.assert_allclose(vocode(varied(), SPACE, 1), expected, atol=1e-5)


def test_little_memory_is_needed_beside_the_output():
    streams = varied(20000)
    tracemalloc.start()
    samples = vocode(streams, SPACE)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.2 * samples.nbytes


def test_it_imports_nothing_slow():
    code = "import sys, voicezoo_world.fast; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "numba", "pyworld", "soxr"} & set(loaded)


@pytest.mark.parametrize(("folder", "language"), [("slt-48k", "en"), ("nitech-m001", "ja")])
def test_the_long_term_spectrum_is_hts_engines(shared, program, tmp_path, folder, language):
    voice = next((shared / "htsvoices" / folder).glob("*.htsvoice"))
    labels = min((shared / "htsvoices" / f"labels-{language}").iterdir())
    outputs = ["-om", "spectrum", "-of", "pitch", "-ol", "lowpass", "-ow", "own.wav"]
    subprocess.run([program("hts_engine"), "-m", voice, *outputs, labels], cwd=tmp_path, check=True)
    expected, rate = soundfile.read(tmp_path / "own.wav")
    streams = {
        name: np.fromfile(tmp_path / name, "f4").reshape(len(expected) // 240, -1)
        for name in ("spectrum", "pitch", "lowpass")
    }
    streams["pitch"][streams["pitch"] < 0] = np.nan
    warping = float(re.search(rb"ALPHA=([\d.]+)", voice.read_bytes())[1])
    order = streams["spectrum"].shape[1] - 1
    space = AcousticSpace(rate=rate, frame_shift=240, order=order, warping=warping)

    def octaves(samples):
        power = welch(samples, nperseg=2048, detrend=False)[1]
        return 10 * np.log10(np.add.reduceat(power, [0, 8, 16, 32, 64, 128, 256, 512]))

    np.testing.assert_allclose(octaves(vocode(streams, space)), octaves(expected), atol=1)


def test_a_noise_cut_is_a_butterworth_high_pass_on_the_noise_alone():
    noise = steady(np.nan, 500, aperiodicity=[0.0, 0, 0])
    both = [vocode(each, SPACE) for each in (noise, noise | {"noise_cut": np.full((500, 1), 400)})]
    hertz, (plain, cut) = welch(np.array(both), 16000, nperseg=1024)
    at = np.searchsorted(hertz, [250, 400, 600, 3000])
    wanted = np.abs(freqs(*butter(4, 400, "high", analog=True), hertz[at])[1])
    np.testing.assert_allclose(10 * np.log10(cut / plain)[at], 20 * np.log10(wanted), atol=1.5)
    pulses = steady(100, aperiodicity=[-100.0] * 3)
    with_cut = vocode(pulses | {"noise_cut": np.full((200, 1), 400)}, SPACE)
    np.testing.assert_allclose(with_cut, vocode(pulses, SPACE), atol=1e-3)
