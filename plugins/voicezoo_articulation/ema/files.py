"""Telling an EMA file's format from its content."""

import os
from pathlib import Path

import numpy as np

from voicezoo.plugin import VoicezooError, decode_text
from voicezoo_articulation.ema import carstens, columns, est, mview
from voicezoo_articulation.ema.channels import Channels


def read_ema(path: str | os.PathLike[str]) -> Channels:
    """Read an EST Track, Carstens .pos, MVIEW .mat or text file of columns."""
    file, name = Path(path), str(path)
    if not file.is_file():
        raise VoicezooError(f"cannot find the EMA file {name}")
    try:
        data = file.read_bytes()
    except OSError as error:
        raise VoicezooError(f"cannot read {name}: {error.strerror}") from error
    with np.errstate(invalid="ignore"):  # damaged floats may be signalling NaNs
        channels = _parse(data, file.suffix.lower(), name)
    if len(channels.values) < 2 or not channels.names:
        raise VoicezooError(f"{name} holds too few samples")
    if channels.times is not None and not (np.diff(channels.times) > 0).all():
        sample = 2 + int(np.argmin(np.diff(channels.times) > 0))
        raise VoicezooError(f"{name}: the time of sample {sample} is not after the one before")
    channels.values[~np.isfinite(channels.values)] = np.nan
    return channels


def _parse(data: bytes, suffix: str, name: str) -> Channels:
    if est.is_binary(data):
        return est.read_binary(data, name)
    if data.startswith(b"MATLAB") or suffix == ".mat":
        return mview.read_channels(data, name)
    if data.startswith(carstens.MARK) or suffix == ".pos":
        return carstens.read(data, name)
    text = decode_text(data, name)
    return (est.read_text if est.is_text(text) else columns.read)(text, name)
