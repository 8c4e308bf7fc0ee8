import numpy as np
import pytest
import soundfile

from voicezoo.errors import VoicezooError
from voicezoo.training.corpus.audio import audio_info, read_audio


def tone(rate):
    return 0.5 * np.sin(2 * np.pi * 440 * np.arange(rate) / rate)


@pytest.mark.parametrize(
    ("name", "rate", "subtype", "gains"),
    [
        ("a.wav", 8000, "PCM_U8", [1]),
        ("a.flac", 44100, "PCM_24", [1, 1]),
        ("a.wav", 48000, "FLOAT", [1, -1]),
        ("a.wav", 16000, "FLOAT", [32768]),
        ("ü.aiff", 22050, "PCM_16", [0, 1, 0]),
    ],
)
def test_any_form_gives_the_same_samples(tmp_path, name, rate, subtype, gains):
    soundfile.write(tmp_path / name, np.outer(tone(rate), gains), rate, subtype)
    samples, info = read_audio(tmp_path / name, 16000), audio_info(tmp_path / name)
    assert samples.dtype == np.float64
    assert np.abs(samples - tone(16000))[200:-200].max() < 0.02
    assert (info.rate, info.seconds, info.truncated) == (rate, 1, False)


def test_a_wav_from_a_pipe_is_not_truncated(tmp_path):
    path = tmp_path / "a.wav"
    soundfile.write(path, tone(16000), 16000)
    data = bytearray(path.read_bytes())
    data[4:8] = data[40:44] = b"\xff" * 4
    path.write_bytes(data)
    assert (audio_info(path).seconds, audio_info(path).truncated) == (1, False)


def test_errors(tmp_path):
    soundfile.write(tmp_path / "nan.wav", [0, np.nan], 16000, "FLOAT")
    for name, data in ("empty.wav", b""), ("text.wav", b"words" * 50), ("a.m4a", bytes(99)):
        (tmp_path / name).write_bytes(data)
    causes = {
        "nan.wav": "NaN",
        "empty.wav": "is empty",
        "text.wav": "not audio",
        "a.m4a": "convert",
    }
    for name, cause in {**causes, "none.wav": "No such file", "": "not a file"}.items():
        with pytest.raises(VoicezooError, match=cause):
            read_audio(tmp_path / name, 16000)
