"""Speaking a long text on all cores, in order and in bounded memory."""

import os
import signal
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from voicezoo.errors import VoicezooError, warn
from voicezoo.speaking.speech import Speech
from voicezoo.speaking.synthesiser import Sentence, Synthesiser

_ALONE = 12
"""Sentences to speak before starting workers: a short text is done sooner without them."""
_BATCH = 4
_FORKS = sys.platform == "linux"
"""Forked workers inherit the loaded models. Elsewhere forking is unsafe, so threads stand in."""

_inherited: Synthesiser


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def speak_all(synthesiser: Synthesiser, sentences: Iterable[Sentence]) -> Iterator[Speech]:
    """The same speech as `map(synthesiser.speak, sentences)`."""
    waiting, most = iter(sentences), cores()
    yield from map(synthesiser.speak, islice(waiting, _ALONE if most > 1 else None))
    batches = iter(lambda: list(islice(waiting, _BATCH)), [])
    first = list(islice(batches, most))
    if len(first) > 1:
        yield from _in_pool(synthesiser, chain(first, batches), len(first))
    else:
        yield from map(synthesiser.speak, chain(*first))


def _in_pool(
    synthesiser: Synthesiser, batches: Iterator[list[Sentence]], workers: int
) -> Iterator[Speech]:
    import multiprocessing
    from concurrent import futures

    pool: futures.Executor
    if _FORKS:
        fork = multiprocessing.get_context("fork")
        pool = futures.ProcessPoolExecutor(workers, fork, _adopt, (synthesiser,))
    else:
        pool = futures.ThreadPoolExecutor(workers)
    speak = _speak_in_worker if _FORKS else lambda batch: (list(map(synthesiser.speak, batch)), [])
    try:
        for spoken, messages in in_order(lambda b: pool.submit(speak, b), batches, 2 * workers):
            for message in messages:
                warn(message)
            yield from spoken
    except futures.BrokenExecutor as error:
        raise VoicezooError("a worker process was killed; is there enough memory?") from error
    finally:
        pool.shutdown(cancel_futures=True)


def in_order(submit: Callable[[Any], Any], items: Iterable[Any], ahead: int) -> Iterator[Any]:
    """The result of each item's future, in order, with at most `ahead` of them under way."""
    waiting, running = iter(items), deque[Any]()
    while True:
        running.extend(map(submit, islice(waiting, ahead - len(running))))
        if not running:
            return
        yield running.popleft().result()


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


def _adopt(synthesiser: Synthesiser) -> None:
    global _inherited
    _inherited = synthesiser
    follow_parent()


def _speak_in_worker(batch: list[Sentence]) -> tuple[list[Speech], list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        spoken = [_inherited.speak(sentence) for sentence in batch]
    return spoken, [str(warning.message) for warning in caught]
