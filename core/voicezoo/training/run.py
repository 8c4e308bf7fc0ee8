"""One training run: its workers, its checkpoints and its messages."""

import pickle
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, Self, TypeVar

from threadpoolctl import threadpool_limits

from voicezoo.formats.files import atomic_file
from voicezoo.formats.files import cache_folder as cache_folder
from voicezoo.formats.progress import counted
from voicezoo.speaking.parallel import cores
from voicezoo.training.executor import Cluster, Executor, Processes

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")


class Run:
    """`Run()` works in this process, silently and with no checkpoints."""

    def __init__(
        self,
        executor: Executor | None = None,
        jobs: int = 1,
        checkpoints: Path | None = None,
        tell: Callable[[str], None] = lambda message: None,
    ) -> None:
        self.executor, self.jobs = executor or Executor(), jobs
        self.checkpoints, self.tell = checkpoints, tell
        self._path = [0]

    @classmethod
    @contextmanager
    def on_workers(
        cls,
        jobs: int | None = None,
        scheduler: str | None = None,
        checkpoints: Path | None = None,
        tell: Callable[[str], None] = lambda message: None,
    ) -> Iterator[Self]:
        """A run on a Dask cluster, or else on `jobs` processes: by default, one for each core."""
        jobs = jobs or cores()
        executor = Cluster(scheduler) if scheduler else Processes(jobs) if jobs > 1 else Executor()
        with closing(executor):
            yield cls(executor, jobs, checkpoints, tell)

    def map(
        self,
        task: Callable[[Shared, Item], Result],
        shared: Shared,
        items: Sequence[Item],
        title: str = "",
        batch: int = 16,
    ) -> Iterator[Result]:
        """`task(shared, item)` for each item, on the workers, in order."""
        batches = [items[start : start + batch] for start in range(0, len(items), batch)]
        results = self.executor.map(partial(_each, task), shared, batches)
        return counted(chain.from_iterable(results), title, len(items))

    def threads(
        self, task: Callable[[Item], Result], items: Sequence[Item], title: str = ""
    ) -> list[Result]:
        """`task(item)` on this machine's cores, for numpy work on arrays too big to send."""
        pool = ThreadPoolExecutor(self.jobs)
        try:
            with threadpool_limits(1):
                return list(counted(pool.map(task, items), title, len(items)))
        finally:
            pool.shutdown(cancel_futures=True)

    def stage(self, name: str, compute: Callable[[], Result]) -> Result:
        """`compute()`, or its saved result if an earlier try of this run got that far.

        Stages are told apart by their order, and may hold further stages.
        """
        self._path[-1] += 1
        path = self.checkpoints and self.checkpoints / "-".join(map(str, self._path))
        if path and path.is_file():
            try:
                with path.open("rb") as file:
                    saved = pickle.load(file)  # our own: only this user can write the folder
                self.tell(f"{name}: resumed")
                return saved
            except (EOFError, pickle.UnpicklingError, ImportError, AttributeError):
                pass  # cut short by a power failure, or it names code that has since moved
        start = time.monotonic()
        self._path.append(0)
        try:
            result = compute()
        finally:
            self._path.pop()
        if path:
            path.parent.mkdir(0o700, parents=True, exist_ok=True)
            with atomic_file(path) as temporary, temporary.open("wb") as output:
                pickle.dump(result, output, pickle.HIGHEST_PROTOCOL)
        self.tell(f"{name}: {time.monotonic() - start:.1f} s")
        return result

    def forget(self) -> None:
        """Delete the checkpoints, once the model is safe."""
        if self.checkpoints:
            shutil.rmtree(self.checkpoints, ignore_errors=True)


def _each(task: Callable[[Any, Any], Any], shared: Any, items: Sequence[Any]) -> list[Any]:
    return [task(shared, item) for item in items]
