"""Finding a model by its name."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from voicezoo import registry
from voicezoo.errors import VoicezooError, unknown, warn
from voicezoo.models.cards import Card
from voicezoo.models.model import CARD, Model, ModelName, read_model
from voicezoo.models.voice import Voice

_only: ContextVar[Mapping[str, Model] | None] = ContextVar("only", default=None)
_watcher: ContextVar[Callable[[ModelName, Model], None] | None] = ContextVar("watch", default=None)


class Catalogue:
    """A source of models: the bundled ones, a hub, a foreign file format."""

    order = 50
    """Lower is asked first, so that a name which means something here never starts a download."""

    def open(self, name: str) -> Model | None:
        """The model of that name, or None if the name is not this catalogue's."""
        return None

    def folders(self) -> Iterator[tuple[str, Path]]:
        """The names and folders of the models that it holds on this machine."""
        return iter(())

    def files(self) -> Iterator[tuple[str, Path]]:
        """The same for models in other formats, which `list` has to open to describe."""
        return iter(())

    def to_pull(self) -> Iterator[tuple[Card, int | None, int]]:
        """What it could download: as much of each card as is known, the rate and the bytes."""
        return iter(())


def catalogues() -> list[Catalogue]:
    found = [kind() for kind in registry.working("catalogues").values()]
    return sorted(found, key=lambda catalogue: catalogue.order)


def find_folder(name: str) -> Path | None:
    """The folder of a bundled or cached model. Nothing is opened or downloaded."""
    folders = (folder for each in catalogues() for known, folder in each.folders() if known == name)
    return next(folders, None)


def load(name: ModelName = "slt") -> Any:
    """Open a voice or another model, by a path, a bundled name or `owner/name[@revision]`."""
    return _open(name, "model")


def load_voice(name: ModelName) -> Voice:
    model = _open(name, "voice")
    if not isinstance(model, Voice):
        raise VoicezooError(
            f"{model.card.name!r} is a model of kind {model.card.kind!r}, not a voice: "
            "give it with --with"
        )
    return model


@contextmanager
def confined(models: Mapping[str, Model]) -> Iterator[None]:
    """Let this thread load these models alone, so that a stranger's names open no file."""
    token = _only.set(models)
    try:
        yield
    finally:
        _only.reset(token)


@contextmanager
def watched(watcher: Callable[[ModelName, Model], None]) -> Iterator[None]:
    """Call `watcher` with each model that this thread loads, and the name that it was given."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def _open(name: ModelName, what: str) -> Model:
    model = _find(name, what)
    if watcher := _watcher.get():
        watcher(name, model)
    return model


def _find(name: ModelName, what: str) -> Model:
    if isinstance(name, Model):
        return name
    if (only := _only.get()) is not None:
        if os.fspath(name) not in only:
            raise unknown(what, os.fspath(name), only)
        return only[os.fspath(name)]
    is_path = isinstance(name, os.PathLike)
    name = os.path.expanduser(name)  # noqa: PTH111 - a Path would drop a leading ./
    if os.path.isfile(Path(name, CARD)):  # noqa: PTH113 - false, not an error, for any odd name
        if not is_path and Path(name).name == name and _is_bundled(name):
            warn(f"using the folder ./{name}, which hides the bundled model of that name")
        return read_model(Path(name))
    if is_path and Path(name).name != name and not os.path.exists(name):  # noqa: PTH110
        raise no_such_path(name)  # a Path is never a name on the hub
    for catalogue in catalogues():
        if (model := catalogue.open(name)) is not None:
            return model
    if name and os.path.exists(name):  # noqa: PTH110
        raise VoicezooError(f"{name} is not a {what}: it is not a folder with a {CARD}")
    if Path(name).name != name:
        raise no_such_path(name)
    raise unknown(what, name, {known for each in catalogues() for known in _names(each)})


def _names(catalogue: Catalogue) -> Iterator[str]:
    yield from (name for name, _ in (*catalogue.folders(), *catalogue.files()))
    yield from (card.name for card, _, _ in catalogue.to_pull())


def _is_bundled(name: str) -> bool:
    """Defaults go by name too, so a folder called `emotion` or `average` changes them."""
    return any(name in dict(first.folders()) for first in catalogues()[:1])


def no_such_path(name: str) -> VoicezooError:
    """The error for a mistyped path, with the nearest model beside it."""
    import difflib

    parent = Path(name).parent
    beside = parent.glob(f"*/{CARD}") if os.path.isdir(parent) else ()  # noqa: PTH112
    nearest = difflib.get_close_matches(Path(name).name, [c.parent.name for c in beside], n=1)
    hint = f"; did you mean {parent / nearest[0]}?" if nearest else ""
    return VoicezooError(f"there is no file or folder {name}{hint}")
