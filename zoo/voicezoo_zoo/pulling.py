"""From an entry of an index to a model in the cache, which appears whole or not at all."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from filelock import FileLock

from voicezoo.plugin import (
    Model,
    ModelFolder,
    VoicezooError,
    load_voice,
    read_notices,
)
from voicezoo_zoo.catalogues import pulled_folder
from voicezoo_zoo.index import Entry, File, Index
from voicezoo_zoo.retries import TransferError
from voicezoo_zoo.transfer import fetch_file, public_origin

_FILE_NAMES = {
    "settings": "voice.params",
    "card": ModelFolder.CARD,
    "weights": "weights.safetensors",
}


def pull(index: Index, entry: Entry) -> Path:
    """The voice's folder. A sound copy of the same files is kept, and needs no network."""
    folder, action = pulled_folder() / entry.name, f"pull {entry.name}"
    if not _is_current(index, entry):
        with _alone(entry.name, action) as work:
            if not _is_current(index, entry):  # another pull may have held the lock
                get = cache(lambda file: fetch_file(action, file))
                _build(index, entry, work, get).save(work / "new")
                with suppress(FileNotFoundError):
                    folder.rename(work / "old")
                (work / "new").rename(folder)
    return folder


def remove(name: str) -> None:
    with _alone(name, f"remove {name}") as work, suppress(FileNotFoundError):
        (pulled_folder() / name).rename(work / "old")


@contextmanager
def _alone(name: str, action: str) -> Iterator[Path]:
    """Wait for others at work on this name, and yield a folder that is then deleted.

    The folder's name is fixed, so that what a killed process left is cleared by the next.
    """
    parent = pulled_folder()
    work = parent / f".{name}.partial"
    try:
        parent.mkdir(parents=True, exist_ok=True)
        with FileLock(parent / f".{name}.lock"):
            try:
                shutil.rmtree(work, ignore_errors=True)
                work.mkdir()
                yield work
            finally:
                shutil.rmtree(work, ignore_errors=True)
    except TransferError:
        raise
    except (OSError, VoicezooError) as error:
        reason = str(error).replace(f"{work / 'from'}{os.sep}", "")
        if isinstance(cause := error.__cause__ or error, OSError):
            reason = f"cannot write in {parent}: {cause.strerror or cause}"
        raise VoicezooError(f"cannot {action}: {reason}") from error


def _origins(index: Index, entry: Entry) -> list[str]:
    return [f"From {public_origin(file)} (SHA-256 {file.sha256})." for file in index.files(entry)]


def _is_current(index: Index, entry: Entry) -> bool:
    try:
        card = ModelFolder(pulled_folder() / entry.name).model().card
    except VoicezooError:
        return False
    same = card.licence == entry.licence and card.recipe == _command(entry)
    return same and set(_origins(index, entry)) <= set(card.credit)


def _command(entry: Entry) -> str:
    if not (recipe := entry.recipe):
        return f"voicezoo pull {entry.name}"
    settings = (f"-p {name}={value}" for name, value in recipe.parameters.items())
    return " ".join(["voicezoo train", recipe.method, *recipe.sources, "-o MODEL", *settings])


def _build(index: Index, entry: Entry, work: Path, get: Callable[[File], bytes]) -> Model:
    folder = work / "from" / entry.name
    folder.mkdir(parents=True, exist_ok=True)
    notices: list[str] = []
    for file in entry.files:
        path = folder / _file_name(file)
        path.write_bytes(get(file))
        if file.role == "notice":
            notices += read_notices(path)
    if entry.recipe:
        from voicezoo.training import train

        sources = [_source(index, each, work, get) for each in index.sources(entry)]
        parameters = {str(name): value for name, value in entry.recipe.parameters.items()}
        model = train(entry.recipe.method, sources, work / "trained", parameters, jobs=1)
    else:
        model = load_voice(folder)
    own, about = model.card, entry.card()
    return model.described(
        name=entry.name,
        description=entry.description or own.description,
        language=entry.language if own.language == "und" else own.language,
        licence=entry.licence,
        credit=tuple(dict.fromkeys((*about.credit, *own.credit, *_origins(index, entry)))),
        notices=notices,
        recipe=_command(entry),
    )


def _source(index: Index, entry: Entry, work: Path, get: Callable[[File], bytes]) -> Path:
    """A recipe's source is kept only if it was pulled by its own name."""
    if _is_current(index, entry):
        return pulled_folder() / entry.name
    _build(index, entry, work, get).save(work / "sources" / entry.name)
    return work / "sources" / entry.name


def _file_name(file: File) -> str:
    """Ours, never the index's. RHVoice's name for a voice is what gives it RHVoice's settings."""
    if file.role == "voice":
        is_rhvoice = public_origin(file).rpartition("/")[2] == "voice.data"
        return "voice.data" if is_rhvoice else "voice.htsvoice"
    return _FILE_NAMES.get(file.role, "notice.text")
