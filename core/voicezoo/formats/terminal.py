"""Printing other people's text as text."""

import json
import re
import sys
from collections.abc import Iterable, Sequence

_UNPRINTABLE = "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
"""Compiled when first used: that is slow, and most commands print nothing."""


def plain(text: object) -> str:
    """One line that cannot move the cursor or change a terminal's state."""
    return re.sub(_UNPRINTABLE, lambda found: ascii(found[0])[1:-1], str(text))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    lines = [[plain(cell) for cell in row] for row in (*([header] if header else []), *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def tell(message: str) -> None:
    """A line or two on standard error."""
    for line in message.split("\n", 1):
        print(plain(line), file=sys.stderr)
