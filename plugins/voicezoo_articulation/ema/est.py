"""Edinburgh Speech Tools Track files, as MOCHA-TIMIT and mngu0 use."""

import re

import numpy as np

from voicezoo.plugin import Floats, VoicezooError
from voicezoo_articulation.ema.channels import Channels
from voicezoo_articulation.ema.columns import numbers

_END = r"EST_Header_End[ \t\r]*\n"


def is_binary(data: bytes) -> bool:
    return data.startswith(b"EST_File") and bool(re.search(rb"DataType\s+binary", data[:4096]))


def is_text(text: str) -> bool:
    return bool(re.search(r"^\s*EST_File", text[:4096], re.MULTILINE))


def read_binary(data: bytes, name: str) -> Channels:
    header, body = _halves(data.decode("latin-1"), name)
    rows, width = _shape(header, name)
    if len(body) < 4 * rows * width:
        raise VoicezooError(f"{name} is cut short: its header promises {rows} samples")
    order = ">" if header.get("byteorder") == "10" else "<"
    table = np.frombuffer(body.encode("latin-1"), f"{order}f4", rows * width)
    return _channels(header, table.reshape(rows, width).astype(float))


def read_text(text: str, name: str) -> Channels:
    header, body = _halves(text, name)
    rows, width = _shape(header, name)
    lines = enumerate(body.split("\n"), text.count("\n") - body.count("\n") + 1)
    cells = [(n, line.split()) for n, line in lines if line.strip()[:1] not in ("", ";", "#")]
    if len(cells) != rows:
        raise VoicezooError(f"{name} has {len(cells)} samples, and its header promises {rows}")
    return _channels(header, numbers(cells, width, name))


def _halves(text: str, name: str) -> tuple[dict[str, str], str]:
    head, *body = re.split(_END, text, maxsplit=1)
    if not body:
        raise VoicezooError(f"{name} is cut short: its header has no EST_Header_End")
    fields = (line.split(None, 1) for line in head.split("\n"))
    return {field[0].lower(): field[1].strip() for field in fields if len(field) == 2}, body[0]


def _has_breaks(header: dict[str, str]) -> bool:
    return header.get("breakspresent", "false").lower() not in ("false", "0")


def _shape(header: dict[str, str], name: str) -> tuple[int, int]:
    """Each row has its time, perhaps a flag that is 0 in a gap, and then the channels."""
    counts = header.get("numframes", ""), header.get("numchannels", "")
    if not all(re.fullmatch(r"[1-9][0-9]{0,9}", count) for count in counts):
        raise VoicezooError(f"{name} is not an EST Track with NumFrames and NumChannels above 0")
    return int(counts[0]), 1 + _has_breaks(header) + int(counts[1])


def _channels(header: dict[str, str], table: Floats) -> Channels:
    values = table[:, 1 + _has_breaks(header) :]
    if _has_breaks(header):
        values[table[:, 1] == 0] = np.nan
    names = tuple(header.get(f"channel_{n}", str(n + 1)) for n in range(values.shape[1]))
    return Channels(names, values, table[:, 0])
