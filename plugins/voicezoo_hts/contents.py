"""What an .htsvoice file holds, in the file's own terms. docs/hts.md describes the format."""

from collections.abc import Mapping
from dataclasses import dataclass

from voicezoo.plugin import Tied

NOTICE = b"\n[NOTICE]\n"
"""Starts each notice. They follow the data, where no position points and so no engine reads."""


@dataclass(frozen=True, eq=False)
class Stream:
    kind: str
    """Its `STREAM_TYPE`: MCP, LF0, LPF and so on."""
    windows: tuple[tuple[float, ...], ...]
    model: Tied
    gv: Tied | None
    options: Mapping[str, str]

    @property
    def size(self) -> int:
        """The static dimensions."""
        return self.model.leaves.mean.shape[1] // len(self.windows)


@dataclass(frozen=True, eq=False)
class Contents:
    rate: int
    frame_shift: int
    label_format: str
    gv_off: tuple[str, ...]
    comment: str
    questions: Mapping[str, tuple[str, ...]]
    """The patterns of every question that a tree asks. Trees number them in this order."""
    duration: Tied
    streams: tuple[Stream, ...]
    notices: tuple[str, ...] = ()

    @property
    def states(self) -> int:
        return self.duration.leaves.mean.shape[1]
