"""The base class of trainers, and the function that runs one."""

import hashlib
import inspect
import os
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

from pydantic import Field
from threadpoolctl import threadpool_limits

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.models.catalogue import watched
from voicezoo.models.model import Model, check_destination, read_model
from voicezoo.speaking.options import Options, parse_options
from voicezoo.training.provenance import Provenance
from voicezoo.training.run import Run, cache_folder


class TrainerOptions(Options):
    """What any trainer takes, for the card."""

    name: str = Field("", description="The model's name; by default, its folder's")
    description: str = Field("", description="A sentence about the model")
    licence: str = Field("", description="The licence that the training data gives it")
    credit: str = Field("", description="The training data, and the changes made to it")
    notice: Path | None = Field(
        None, description="A text to pass on with it, besides each corpus's COPYING or LICENSE"
    )


class Trainer(ABC):
    options: ClassVar[type[TrainerOptions]] = TrainerOptions
    """Its `-p` parameters."""

    @abstractmethod
    def train(self, sources: Sequence[str], options: Any, run: Run) -> Model:
        """Make a model from corpora, or whatever else the sources name. The caller saves it."""


def train(
    method: str,
    sources: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    output: str | os.PathLike[str],
    parameters: Mapping[str, object] | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    tell: Callable[[str], None] = lambda message: None,
) -> Any:
    """Train a model, save it in the folder `output`, and return it as it was stored.

    If it is stopped, the same call resumes it. `tell` gets a line for each stage.
    """
    several = [sources] if isinstance(sources, str | os.PathLike) else sources
    names, given, folder = [os.fspath(s) for s in several], dict(parameters or {}), Path(output)
    trainer: Trainer = registry.get("trainers", method)()
    options = parse_options(trainer.options, given, "parameter")
    if jobs is not None and jobs < 1:
        raise VoicezooError(f"--jobs must be at least 1, not {jobs}")
    _check_output(folder)
    checkpoints = _checkpoints(trainer, names, given, folder)
    owed = Provenance(names, dict(options).values(), options.notice)
    workers = Run.on_workers(jobs, scheduler, checkpoints, tell)
    with workers as run, threadpool_limits(1), watched(owed.opened):
        model = trainer.train(names, options, run)
    card = model.card
    described = {
        "name": options.name or folder.resolve().name,
        "description": options.description or card.description,
        "licence": options.licence or owed.licence(card.licence),
        "credit": (options.credit, *card.credit) if options.credit else card.credit,
        "notices": owed.notices,
        "recipe": _recipe(method, names, given),
    }
    model.described(**described).save(folder)
    run.forget()
    return read_model(folder)


def _check_output(folder: Path) -> None:
    """Find out now, not after the training, that the model cannot be saved."""
    check_destination(folder)
    nearest = next(parent for parent in folder.resolve().parents if parent.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise VoicezooError(f"cannot write {folder}: {nearest} is not a writable folder")


def _recipe(method: str, sources: Sequence[str], given: Mapping[str, object]) -> str:
    """The command, less this machine's folders: cards get published."""

    def short(value: object) -> str:
        if isinstance(value, Model):
            return value.card.name
        path = Path(str(value))
        return path.name if path.is_absolute() or ".." in path.parts else str(value)

    words = ["voicezoo", "train", method, *map(short, sources), "-o", "MODEL"]
    for name, value in given.items():
        if name not in TrainerOptions.model_fields:
            words += ["-p", f"{name}={short(value)}"]
    return shlex.join(words)


def _checkpoints(
    trainer: Trainer, sources: Sequence[str], given: Mapping[str, object], output: Path
) -> Path | None:
    """A folder that is new whenever the command, an input file or the code has changed."""
    if any(isinstance(value, Model) for value in given.values()):
        return None  # a model in memory leaves no trace to recognise it by
    command = (type(trainer).__name__, sources, sorted(given.items()), output.resolve())
    digest = hashlib.sha256(repr(command).encode())
    not_read = {*TrainerOptions.model_fields, "textgrids"}
    inputs = [*sources, *(str(value) for name, value in given.items() if name not in not_read)]
    written = Path(str(given["textgrids"])).resolve() if given.get("textgrids") else None
    for name in filter(os.path.exists, inputs):
        digest.update(repr(list(_stamps(Path(name).resolve(), written))).encode())
    with suppress(TypeError, OSError):  # a trainer that was defined in a notebook has no file
        digest.update(Path(inspect.getfile(type(trainer))).read_bytes())
    for code in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(code.read_bytes())
    return cache_folder() / "runs" / digest.hexdigest()[:24]


def _stamps(path: Path, skipped: Path | None) -> Iterator[tuple[str, int, int]]:
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if file.is_file() and file.parent != skipped and file.suffix != ".log":
            yield str(file), file.stat().st_size, file.stat().st_mtime_ns
