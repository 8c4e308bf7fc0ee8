"""Fetching a model, a checked file at a time, from one commit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

import huggingface_hub as hub

from voicezoo.plugin import HUB_TAG, Model, ModelFolder, VoicezooError, no_such_path, warn
from voicezoo_zoo.cache import cached, remember, snapshot
from voicezoo_zoo.failures import talking
from voicezoo_zoo.names import COUNTED, HubName, parse
from voicezoo_zoo.retries import TransferError, patiently

T = TypeVar("T")


def open_named(text: str) -> Model | None:
    """The hub's model of that name, unless the name is more likely a mistyped path."""
    if (name := parse(text)) is None:
        return None
    if "@" not in text and Path(text).parent.is_dir() and not cached(name):
        raise VoicezooError(
            f"{no_such_path(text)}\nif you mean the hub's model, first run `voicezoo pull {text}`"
        )
    try:
        return pull(name)[0]
    except TransferError as error:
        if cached(name):
            raise
        raise VoicezooError(f"{text} is not a folder here, nor in the cache\n{error}") from error


def pull(name: HubName) -> tuple[Model, Path]:
    """The model and its folder in the cache, brought up to date if the hub can be asked."""
    copy = cached(name)
    if copy and hub.constants.HF_HUB_OFFLINE:
        return _read(name, copy), copy
    if copy and name.pinned:
        with suppress(VoicezooError):  # a damaged copy is fetched again
            return ModelFolder(copy).model(), copy
    ask = partial(_ask, name, name.revision, ModelFolder.CARD)
    try:
        commit = ask() if copy else patiently(ask)  # with a copy at hand, no one should wait
    except TransferError as error:
        if not copy:
            raise
        model = _read(name, copy)
        warn(f"using the cached {name}: {error.reason}")
        return model, copy
    folder = snapshot(name.repository, commit)
    stored = ModelFolder(folder)
    is_new = not stored.is_whole()
    with _called(name, folder):
        card = _fetch(name, commit, ModelFolder.CARD, stored.card)
        for file in card.files:
            _fetch(name, commit, file, partial(stored.verify, card, file))
        model = stored.model()
    remember(name, commit)
    if is_new:
        with suppress(VoicezooError):  # a model that was pushed by 0.1.0 has no such file
            _ask(name, commit, COUNTED)
    return model, folder


def _read(name: HubName, folder: Path) -> Model:
    with _called(name, folder):
        return ModelFolder(folder).model()


@contextmanager
def _called(name: HubName, folder: Path) -> Iterator[None]:
    """Errors name the model as the user did, not by its place in the cache."""
    try:
        yield
    except TransferError:
        raise
    except VoicezooError as error:
        raise VoicezooError(str(error).replace(str(folder), str(name))) from error


def _ask(name: HubName, revision: str, file: str) -> str:
    """The commit that a revision means, once the file there is known not to be too big."""
    with talking(f"pull {name}"):
        url = hub.hf_hub_url(name.repository, file, revision=revision)
        found = hub.get_hf_file_metadata(url, library_name=HUB_TAG)
        if not HubName(name.repository, found.commit_hash or "").pinned:
            raise hub.errors.FileMetadataError
    most = ModelFolder.most_bytes(file)
    if (found.size or 0) > most:
        raise VoicezooError(f"cannot pull {name}: {file} is over the limit of {most >> 20} MB")
    return str(found.commit_hash)


def _fetch(name: HubName, commit: str, file: str, check: Callable[[], T]) -> T:
    """Download a file if need be. One that fails its check, cached or new, gets one more try."""
    path = snapshot(name.repository, commit) / file

    def download(force: bool) -> None:
        with talking(f"pull {name}"):
            hub.hf_hub_download(
                name.repository, file, revision=commit, library_name=HUB_TAG, force_download=force
            )

    # The client has retries of its own, though for a cut transfer only in its later versions.
    retried = partial(patiently, retries=1)
    if not path.is_file():
        if file != ModelFolder.CARD:
            patiently(partial(_ask, name, commit, file))
        retried(partial(download, force=False))
    with suppress(VoicezooError):
        return check()
    retried(partial(download, force=True))
    try:
        return check()
    except VoicezooError:
        if file != ModelFolder.CARD:  # a card may only be waiting for its plugin
            path.unlink(missing_ok=True)
        raise
