"""Recordings in any format that libsndfile reads, as mono samples."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import soxr

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.arrays import Floats

_BLOCK = 1 << 18
_NEEDS_CONVERTING = frozenset({".m4a", ".mp4", ".aac", ".wma", ".webm", ".amr"})
AUDIO_SUFFIXES = _NEEDS_CONVERTING | {
    *(".wav", ".wave", ".flac", ".ogg", ".oga", ".opus", ".mp3", ".aif", ".aiff", ".aifc"),
    *(".au", ".snd", ".caf", ".w64", ".rf64", ".sph", ".nist", ".voc"),
}
_SHORT_CHUNK = re.compile(r"(?:data|SSND|Data Size)\s*: (\d+) \(should be (\d+)\)")
_UNKNOWN_LENGTH = 0x7FFF0000  # programs that write to a pipe put this or more in the header


@dataclass(frozen=True)
class AudioInfo:
    rate: int
    seconds: float
    truncated: bool = False
    """Whether the file stops before the end that it promises."""


def audio_info(path: str | os.PathLike[str]) -> AudioInfo:
    """What the header says, without decoding."""
    with _opened(Path(path)) as file:
        short = _SHORT_CHUNK.search(file.extra_info)
        truncated = bool(short and int(short[2]) + 8 < int(short[1]) < _UNKNOWN_LENGTH)
        if file.format == "OGG":
            truncated = not _ends_with_last_page(Path(path))
        frames = file.frames
        if frames > 1 << 60:  # a stream that does not state its length
            frames = sum(map(len, _blocks(file)))
        return AudioInfo(file.samplerate, frames / file.samplerate, truncated)


def read_audio(path: str | os.PathLike[str], rate: int | None) -> Floats:
    """Float64 mono samples with full scale at 1, at `rate` or else at the file's own."""
    channels, own_rate = read_channels(path)
    samples = to_mono(channels)
    if rate not in (None, own_rate) and len(samples):
        samples = soxr.resample(samples, own_rate, rate)
    return np.ascontiguousarray(samples, dtype=np.float64)


def read_channels(path: str | os.PathLike[str]) -> tuple[Floats, int]:
    """Samples × channels, and the sample rate."""
    with _opened(Path(path)) as file:
        channels = np.concatenate([np.empty((0, file.channels)), *_blocks(file)])
        rate = file.samplerate
    # Floating-point files are sometimes on the 16-bit scale.
    peak = np.abs(channels).max(initial=0)
    if not peak <= 1 << 16:
        raise VoicezooError(f"cannot read {path}: some samples are NaN, infinite or absurdly large")
    return (channels / 32768 if peak > 64 else channels), rate


def to_mono(channels: Floats) -> Floats:
    """The mean of the channels that agree with the loudest.

    A dead or inverted channel, a second microphone or a laryngograph would spoil a plain mean.
    """
    if channels.shape[1] == 1 or not len(channels):
        return channels[:, 0]
    centred = channels - channels.mean(axis=0)
    products = centred.T @ centred
    loudest = products.diagonal().argmax()
    return channels[:, products[loudest] >= 0.8 * products[loudest, loudest]].mean(axis=1)


def _blocks(file: soundfile.SoundFile) -> Iterator[Floats]:
    """Read in blocks, so that a corrupt header cannot ask for a huge array."""
    while len(block := file.read(_BLOCK, always_2d=True)):
        yield block


@contextmanager
def _opened(path: Path) -> Iterator[soundfile.SoundFile]:
    try:
        if path.exists() and not path.is_file():
            raise VoicezooError(f"cannot read {path}: it is not a file")
        with path.open("rb") as raw:
            if not raw.read(1):
                raise VoicezooError(f"cannot read {path}: the file is empty")
        with soundfile.SoundFile(path if os.name == "nt" else os.fsencode(path)) as file:
            yield file
    except OSError as error:
        raise VoicezooError(f"cannot read {path}: {error.strerror or error}") from error
    except soundfile.SoundFileError as error:
        reason = getattr(error, "error_string", str(error)).removeprefix("Error : ").rstrip(".")
        if path.suffix.lower() in _NEEDS_CONVERTING:
            raise VoicezooError(f"cannot read {path}: convert it to WAV or FLAC") from error
        raise VoicezooError(
            f"cannot read {path}: it is damaged, cut short or not audio ({reason})"
        ) from error


def _ends_with_last_page(path: Path) -> bool:
    """Ogg states no length, but flags its last page (RFC 3533, section 6)."""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 66_000))
        tail = file.read()
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < 27:
        return False
    return bool(page[5] & 4) and len(page) >= 27 + page[26] + sum(page[27 : 27 + page[26]])
