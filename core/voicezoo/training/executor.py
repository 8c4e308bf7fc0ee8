"""Where map–reduce runs: in this process, in local workers, or on a Dask cluster.

Results come back in the order of the tasks wherever they ran, so sums round the same way and a
model does not depend on the number of workers.
"""

import multiprocessing
import pickle
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import cache, lru_cache
from typing import Any

from threadpoolctl import ThreadpoolController

from voicezoo.errors import VoicezooError, require
from voicezoo.speaking.parallel import follow_parent, in_order

Task = Callable[[Any, Any], Any]
"""Called with what all tasks share, and one item. It must be importable by name."""

_blas = cache(ThreadpoolController)
_unpacked = lru_cache(maxsize=1)(pickle.loads)


def _work(task: Task, shared: bytes, item: Any) -> Any:
    with _blas().limit(limits=1):  # threads would fight the other workers and reorder sums
        return task(_unpacked(shared), item)


class Executor:
    """Runs everything in this process."""

    def map(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            with _blas().limit(limits=1):
                result = task(shared, item)
            yield result

    def close(self) -> None:
        pass


class Processes(Executor):
    def __init__(self, jobs: int) -> None:
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.jobs, self.pool = jobs, ProcessPoolExecutor(jobs, context, follow_parent)

    def map(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        packed = pickle.dumps(shared, pickle.HIGHEST_PROTOCOL)
        try:
            yield from in_order(
                lambda item: self.pool.submit(_work, task, packed, item), items, 2 * self.jobs + 2
            )
        except BrokenProcessPool as error:
            raise VoicezooError(
                "a worker process died, perhaps for lack of memory: "
                "run the command again to resume, with fewer --jobs"
            ) from error

    def close(self) -> None:
        self.pool.shutdown(cancel_futures=True)


class Cluster(Executor):
    """Dask workers, which need voicezoo installed and the corpus at the same path."""

    def __init__(self, address: str) -> None:
        self.distributed = require("distributed", "cluster")
        try:
            self.client = self.distributed.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise VoicezooError(f"no Dask scheduler answers at {address}") from error
        try:
            self.client.wait_for_workers(1, timeout=120)
        except TimeoutError as error:
            self.close()
            raise VoicezooError(f"the Dask scheduler at {address} has no workers") from error

    def map(self, task: Task, shared: Any, items: Iterable[Any]) -> Iterator[Any]:
        # A task's result is made again if its worker dies; scattered data would be lost.
        packed = self.client.submit(bytes, pickle.dumps(shared, pickle.HIGHEST_PROTOCOL))
        ahead = 4 * max(sum(self.client.nthreads().values()), 1)

        def submit(item: Any) -> Any:
            # Packed, or Dask would search every label for references to other tasks.
            return self.client.submit(_work_packed, task, packed, pickle.dumps(item), pure=False)

        try:
            yield from in_order(submit, items, ahead)
        except self.distributed.KilledWorker as error:
            raise VoicezooError(
                "workers keep dying on one task, perhaps for lack of memory: "
                "run the command again to resume"
            ) from error

    def close(self) -> None:
        self.client.close()


def _work_packed(task: Task, shared: bytes, item: bytes) -> Any:
    return _work(task, shared, pickle.loads(item))
