"""Progress on a terminal, and silence anywhere else."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

_PATIENCE = 0.7
"""Seconds before a bar appears, so that quick work neither flickers nor imports rich."""


def counted(items: Iterable[T], title: str, total: int | None = None) -> Iterator[T]:
    """Yield the items, showing how many have gone by."""
    remaining, start, done = iter(items), time.monotonic(), 0
    for item in remaining:
        yield item
        done += 1
        if done != total and time.monotonic() - start > _PATIENCE and sys.stderr.isatty():
            break
    else:
        return

    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=total, completed=done)
        for item in remaining:
            yield item
            bar.advance(task)
