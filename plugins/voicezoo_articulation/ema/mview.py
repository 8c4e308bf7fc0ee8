"""Haskins MVIEW files: a MATLAB array of named signals, the audio among them."""

import io
from typing import Any

import numpy as np
import scipy.io

from voicezoo.plugin import Floats, VoicezooError
from voicezoo_articulation.ema.channels import Channels

_FIELDS = {"NAME", "SRATE", "SIGNAL"}
_LEAST_AUDIO_RATE = 8000


def _signals(data: bytes, name: str) -> list[dict[str, Any]]:
    if data.startswith(b"MATLAB 7.3"):
        raise VoicezooError(f"{name} is a MATLAB 7.3 file: save it again with -v7")
    try:
        for variable in scipy.io.loadmat(io.BytesIO(data), simplify_cells=True).values():
            if isinstance(variable, list) and variable and set(variable[0]) >= _FIELDS:
                return [
                    {**each, "SRATE": float(each["SRATE"]), "SIGNAL": np.array(signal, float)}
                    for each in variable
                    if np.size(signal := each["SIGNAL"]) > 1 and each["SRATE"] > 0
                ]
    except Exception as error:  # SciPy raises nearly every type for a damaged file
        raise VoicezooError(f"{name} is damaged, cut short or not a MATLAB file") from error
    raise VoicezooError(f"{name} is not an MVIEW file: it has no NAME, SRATE and SIGNAL fields")


def read_channels(data: bytes, name: str) -> Channels:
    """Each sensor's x, y and any z. The columns after those are angles."""
    sensors = [
        each
        for each in _signals(data, name)
        if each["SIGNAL"].ndim == 2 and each["SRATE"] < _LEAST_AUDIO_RATE
    ]
    if len({each["SRATE"] for each in sensors}) != 1:
        raise VoicezooError(f"{name} has no sensors, or has them at several rates")
    columns = {
        f"{each['NAME']}_{axis}": column
        for each in sensors
        for axis, column in zip("xyz", each["SIGNAL"].T, strict=False)
    }
    values = np.full((max(map(len, columns.values())), len(columns)), np.nan)
    for number, column in enumerate(columns.values()):
        values[: len(column), number] = column
    return Channels(tuple(columns), values, np.arange(len(values)) / sensors[0]["SRATE"])


def read_speech(data: bytes, name: str) -> tuple[Floats, int, str]:
    """The samples, their rate, and the sentence."""
    for each in _signals(data, name):
        sentence = each.get("SENTENCE")
        if each["SRATE"] >= _LEAST_AUDIO_RATE and isinstance(sentence, str):
            return each["SIGNAL"], round(each["SRATE"]), sentence
    raise VoicezooError(f"{name} holds no audio with a SENTENCE")
