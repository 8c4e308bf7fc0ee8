"""Writing audio a sentence at a time. WAV needs no library, which keeps start-up short."""

import os
import struct
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file
from voicezoo.hsmm.arrays import Floats

_UNKNOWN_SIZE = 0xFFFFFFFF - 37
_COMPRESSED = {".flac": "FLAC", ".ogg": "OGG", ".mp3": "MP3", ".aiff": "AIFF"}


def pcm(samples: Floats) -> bytes:
    """16-bit little-endian samples."""
    scaled = samples * 32768
    return np.rint(scaled, out=scaled).clip(-32768, 32767, out=scaled).astype("<i2").tobytes()


def wav_header(rate: int, size: int = _UNKNOWN_SIZE) -> bytes:
    """The start of a mono 16-bit WAV file with `size` bytes of samples."""
    form = struct.pack("<IHHIIHH", 16, 1, 1, rate, 2 * rate, 2, 16)
    riff, data = struct.pack("<I", size + 36), struct.pack("<I", size)
    return b"RIFF" + riff + b"WAVEfmt " + form + b"data" + data


def stream_wav(file: BinaryIO, pieces: Iterable[Floats], rate: int) -> None:
    """Write each piece as it comes. The header's length is mended if the file can seek."""
    start, size = file.tell() if file.seekable() else None, 0
    for number, samples in enumerate(pieces):
        data = pcm(samples)
        size += len(data)
        if size > _UNKNOWN_SIZE and start is not None:
            raise VoicezooError("a WAV file holds at most 4 GB: write a .flac or .ogg file")
        file.write(data if number else wav_header(rate) + data)
        file.flush()
    if start is not None:
        file.seek(start)
        if file.tell() == start and not _appends(file):
            file.write(wav_header(rate, size))
        file.seek(0, os.SEEK_END)


def _appends(file: BinaryIO) -> bool:
    """Whether writes go to the end wherever we seek, as after the shell's `>>`."""
    try:
        import fcntl

        return bool(fcntl.fcntl(file.fileno(), fcntl.F_GETFL) & os.O_APPEND)
    except (ImportError, OSError):
        return False


def write_audio(path: str | os.PathLike[str], pieces: Iterable[Floats], rate: int) -> None:
    """Write a WAV, FLAC, Ogg, MP3 or AIFF file, by its suffix, whole or not at all."""
    suffix = Path(path).suffix.lower()
    if suffix not in ("", ".wav", *_COMPRESSED):
        raise VoicezooError(f"cannot write {path}: use .wav, {', '.join(_COMPRESSED)}")
    with atomic_file(path) as temporary:
        if suffix not in _COMPRESSED:
            with temporary.open("wb") as file:
                stream_wav(file, pieces, rate)
            return
        import soundfile

        try:
            with soundfile.SoundFile(temporary, "w", rate, 1, format=_COMPRESSED[suffix]) as sound:
                for samples in pieces:
                    for start in range(0, len(samples), rate):  # Vorbis crashes on long blocks
                        sound.write(samples[start : start + rate])
        except soundfile.LibsndfileError as error:
            raise VoicezooError(f"cannot write {path}: {error.error_string}") from error
