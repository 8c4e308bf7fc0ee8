"""Position files of the Carstens AG500, which have no header, and the AG501."""

import re

import numpy as np

from voicezoo.plugin import VoicezooError
from voicezoo_articulation.ema.channels import Channels

MARK = b"AG50xDATA"
_FIELDS = ("X", "Y", "Z", "phi", "theta", "RMS", "Extra")
_AG500_SENSORS, _AG500_RATE = 12, 200.0


def read(data: bytes, name: str) -> Channels:
    start, sensors, rate = 0, _AG500_SENSORS, _AG500_RATE
    if data.startswith(MARK):
        start = int(_field(rb"\A\S+\s+(\d{1,9})\s", data, name))
        sensors = int(_field(rb"NumberOfChannels=([1-9]\d{0,2})\s", data[:start], name))
        rate = _field(rb"SamplingFrequencyHz=([1-9]\d{0,5}(?:\.\d+)?)", data[:start], name)
    names = tuple(f"Ch{n + 1}_{field}" for n in range(sensors) for field in _FIELDS)
    if len(data) < start or (len(data) - start) % (4 * len(names)):
        raise VoicezooError(f"{name} is cut short, or is not a Carstens file of {sensors} sensors")
    values = np.frombuffer(data[start:], "<f4").reshape(-1, len(names)).astype(float)
    return Channels(names, values, np.arange(len(values)) / rate)


def _field(pattern: bytes, header: bytes, name: str) -> float:
    if not (found := re.search(pattern, header)):
        raise VoicezooError(f"{name} has a damaged AG501 header")
    return float(found[1])
