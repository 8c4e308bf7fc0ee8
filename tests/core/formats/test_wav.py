import io
import wave

import numpy as np
import pytest
import soundfile

from voicezoo.errors import VoicezooError
from voicezoo.formats.wav import pcm, stream_wav, write_audio

TONE = (0.5 * np.sin(np.arange(16000) / 10)).astype(np.float32)


class Pipe(io.BytesIO):
    def seekable(self):
        return False


def test_samples_are_rounded_and_clipped_but_not_changed():
    samples = np.array([-2, -1, 0.6 / 32768, 1, 2], np.float32)
    assert np.frombuffer(pcm(samples), "<i2").tolist() == [-32768, -32768, 1, 32767, 32767]
    assert samples[0] == -2


@pytest.mark.parametrize(
    ("name", "error"), [("a.wav", 2e-5), ("a.FLAC", 5e-5), ("a.aiff", 5e-5), ("a.ogg", 0.1)]
)
def test_pieces_are_read_back_as_one(tmp_path, name, error):
    write_audio(tmp_path / name, np.array_split(TONE, 3), 16000)
    samples, rate = soundfile.read(tmp_path / name)
    assert rate == 16000
    np.testing.assert_allclose(samples, TONE, atol=error)


def test_a_file_gets_its_true_length_and_a_pipe_gets_each_piece_at_once():
    file, pipe = io.BytesIO(), Pipe()
    stream_wav(file, [TONE, TONE], 16000)
    with wave.open(io.BytesIO(file.getvalue())) as sound:
        assert sound.getnframes() == 32000

    def pieces():
        yield TONE
        assert pipe.getvalue()[44:] == pcm(TONE)
        yield TONE

    stream_wav(pipe, pieces(), 16000)
    assert len(soundfile.read(io.BytesIO(pipe.getvalue()))[0]) == 32000


def test_appending_adds_no_second_header(tmp_path):
    with (tmp_path / "a.wav").open("ab") as file:
        stream_wav(file, [TONE], 16000)
    assert (tmp_path / "a.wav").read_bytes()[44:] == pcm(TONE)


@pytest.mark.parametrize("name", ["a.wav", "a.flac"])
def test_a_failure_midway_leaves_the_old_file(tmp_path, name):
    def pieces():
        yield TONE
        raise VoicezooError("no more")

    (tmp_path / name).write_text("old")
    with pytest.raises(VoicezooError, match="no more"):
        write_audio(tmp_path / name, pieces(), 16000)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(VoicezooError, match=r"use \.wav"):
        write_audio(tmp_path / "a.txt", [TONE], 16000)
