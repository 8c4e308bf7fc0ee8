"""Failed transfers, and trying again after those that may pass."""

import time
from collections.abc import Callable
from typing import TypeVar

from voicezoo.plugin import VoicezooError

T = TypeVar("T")

PASSING = (408, 429, 500, 502, 503, 504)
"""The HTTP statuses of a server that is only busy."""
_PAUSES = (0.25, 1.0, 2.0)
_MOST_SECONDS = 30


class TransferError(VoicezooError):
    """A server did not do as asked; the model itself may be sound."""

    def __init__(self, action: str, reason: str, wait: float | None = None) -> None:
        """`wait` is the least number of seconds before another try, if one could help."""
        super().__init__(action, reason)
        self.reason, self.wait = reason, wait

    def __str__(self) -> str:
        return "cannot {}: {}".format(*self.args)


def patiently(attempt: Callable[[], T], retries: int = len(_PAUSES)) -> T:
    for pause in _PAUSES[:retries]:
        try:
            return attempt()
        except TransferError as error:
            if error.wait is None or error.wait > _MOST_SECONDS:
                raise
            time.sleep(max(pause, error.wait))
    return attempt()
