"""Atomic writes: a file or folder appears whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from voicezoo.errors import VoicezooError


def _beside(path: Path) -> Path:
    return path.with_name(f".{os.urandom(4).hex()}.{path.name[-80:]}")


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path with the same suffix, and move it to `path` on success."""
    target = Path(path)
    temporary = None
    try:
        if target.is_dir():
            raise VoicezooError(f"cannot write {path}: it is a folder")
        if target.exists() and not target.is_file():
            yield target  # a device or a pipe must be written to, never replaced
            return
        target = target.resolve()
        temporary = _beside(target)
        temporary.touch(exist_ok=False)
        yield temporary
        temporary.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise VoicezooError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        if temporary:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def atomic_folder(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary folder that replaces `path`, and all in it, on success."""
    target = Path(path).resolve()
    temporary, old = _beside(target), _beside(target)
    try:
        temporary.mkdir(parents=True)
        yield temporary
        if target.is_dir():
            target.rename(old)
        try:
            temporary.rename(target)
        except OSError:
            if old.exists():
                old.rename(target)
            raise
        shutil.rmtree(old, ignore_errors=True)
    except OSError as error:
        raise VoicezooError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        shutil.rmtree(temporary, ignore_errors=True)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise VoicezooError(f"cannot make the folder {path}: {error.strerror}") from error


def cache_folder() -> Path:
    """Where features, checkpoints and pulled voices are kept. Anything in it can be deleted."""
    if own := os.environ.get("VOICEZOO_CACHE"):
        return Path(own)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "voicezoo"
