"""Speaking a long text on all cores, in order and in bounded memory."""

import os
import signal
import sys
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from voicezoo.errors import warn
from voicezoo.speech import Speech
from voicezoo.synthesiser import Sentence, Synthesiser

if TYPE_CHECKING:
    from concurrent.futures import Future

_ALONE = 12
"""Sentences to speak before starting workers: a short text is done sooner without them."""
_BATCH = 4

_inherited: Synthesiser


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def speak_all(synthesiser: Synthesiser, sentences: Iterable[Sentence]) -> Iterator[Speech]:
    """The same speech as `map(synthesiser.speak, sentences)`."""
    waiting, workers = iter(sentences), cores()
    yield from map(synthesiser.speak, islice(waiting, _ALONE if workers > 1 else None))
    if not (first := list(islice(waiting, _BATCH))):
        return

    import multiprocessing
    from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

    global _inherited
    _inherited = synthesiser
    pool: Executor
    if sys.platform == "linux":  # forked workers inherit the loaded models
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), follow_parent)
    else:
        pool = ThreadPoolExecutor(workers)
    running: deque[Future[tuple[list[Speech], list[str]]]] = deque()
    batches = chain([first], iter(lambda: list(islice(waiting, _BATCH)), []))
    try:
        while True:
            running += [pool.submit(_speak, b) for b in islice(batches, 2 * workers - len(running))]
            if not running:
                return
            spoken, messages = running.popleft().result()
            for message in messages:
                warn(message)
            yield from spoken
    finally:
        pool.shutdown(cancel_futures=True)


def follow_parent() -> None:
    """Make a worker process leave Ctrl-C to its parent, and end if its parent is killed."""
    import multiprocessing
    import threading
    import time

    def watch(parent: int) -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if multiprocessing.parent_process():
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=watch, args=(os.getppid(),), daemon=True).start()


def _speak(batch: list[Sentence]) -> tuple[list[Speech], list[str]]:
    if sys.platform != "linux":
        return [_inherited.speak(sentence) for sentence in batch], []
    with warnings.catch_warnings(record=True) as caught:
        spoken = [_inherited.speak(sentence) for sentence in batch]
    return spoken, [str(warning.message) for warning in caught]
