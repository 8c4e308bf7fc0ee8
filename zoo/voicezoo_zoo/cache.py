"""Our models in huggingface_hub's cache: `models--owner--name/{refs,snapshots}`."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from huggingface_hub import constants, scan_cache_dir

from voicezoo.plugin import ModelFolder, VoicezooError, atomic_file
from voicezoo_zoo.names import HubName


def snapshot(repository: str, commit: str) -> Path:
    return _storage(repository) / "snapshots" / commit


def cached(name: HubName) -> Path | None:
    """The folder of the last whole copy."""
    folder = snapshot(name.repository, _commit(name))
    return folder if ModelFolder(folder).is_whole() else None


def remember(name: HubName, commit: str) -> None:
    """Point a branch or tag at a commit that has been checked.

    Left to itself the client would do so first, and a failed update would hide the good copy.
    """
    if _commit(name) != commit:
        with suppress(OSError, VoicezooError):  # a read-only cache is still good to read
            _ref(name).parent.mkdir(parents=True, exist_ok=True)
            with atomic_file(_ref(name)) as temporary:
                temporary.write_text(commit, "ascii")


def cached_models() -> Iterator[tuple[str, Path]]:
    """Each whole copy, under its branches and tags, or else under its commit."""
    cards = Path(constants.HF_HUB_CACHE).glob(f"models--*--*/snapshots/*/{ModelFolder.CARD}")
    for card in sorted(cards):
        storage, commit = card.parents[2], card.parent.name
        repository = "/".join(storage.name.split("--")[1:])
        refs = (ref.relative_to(storage / "refs") for ref in (storage / "refs").rglob("*"))
        names = sorted(HubName(repository, ref.as_posix()) for ref in refs)
        for name in [n for n in names if _commit(n) == commit] or [HubName(repository, commit)]:
            if folder := cached(name):
                yield str(name), folder


def forget(name: HubName, every_revision: bool) -> None:
    """Delete a model's copies. The cache is shared, so what has no card of ours is left alone."""
    cards = _storage(name.repository).glob(f"snapshots/*/{ModelFolder.CARD}")
    commits = {card.parent.name for card in cards}
    if not (commits := commits if every_revision else commits & {_commit(name)}):
        raise VoicezooError(f"{name} was not pulled, so it cannot be removed")
    found = scan_cache_dir()
    own = frozenset(each for each in found.repos if each.repo_id == name.repository)
    replace(found, repos=own).delete_revisions(*commits).execute()  # a copy may share its commits


def _storage(repository: str) -> Path:
    return Path(constants.HF_HUB_CACHE).resolve() / f"models--{repository.replace('/', '--')}"


def _ref(name: HubName) -> Path:
    return _storage(name.repository) / "refs" / name.revision


def _commit(name: HubName) -> str:
    with suppress(OSError, ValueError):
        return _ref(name).read_text("ascii").strip()
    return name.revision
