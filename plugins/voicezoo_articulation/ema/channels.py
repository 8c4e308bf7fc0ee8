"""What every reader returns."""

from dataclasses import dataclass

from voicezoo.plugin import Floats


@dataclass(frozen=True, eq=False)
class Channels:
    """A file's numbers, with its own names, units and axes."""

    names: tuple[str, ...]
    """A channel with no name has its number, from 1."""
    values: Floats
    """Samples × channels, NaN in a gap."""
    times: Floats | None
    """(samples,) in seconds, if the file tells."""
