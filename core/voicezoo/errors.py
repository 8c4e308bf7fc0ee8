"""The one error and the one warning that users are meant to see."""

import importlib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType


class VoicezooError(Exception):
    """Something the user can mend. The message is one or two plain lines that name the cause."""


class VoicezooWarning(UserWarning):
    """The work went on, but not quite as asked."""


_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(message: str) -> None:
    if (collected := _collected.get()) is None:
        warnings.warn(message, VoicezooWarning, stacklevel=2)
    elif message not in collected:
        collected.append(message)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Gather this thread's warnings, which `warnings.catch_warnings` cannot do."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def unknown(what: str, name: str, known: Iterable[str]) -> VoicezooError:
    """An error for a name that does not exist, with the nearest one that does."""
    import difflib  # kept off the cold start

    names = sorted(known)
    if nearest := difflib.get_close_matches(name, names, n=1):
        return VoicezooError(f"unknown {what} {name!r}; did you mean {nearest[0]!r}?")
    return VoicezooError(f"unknown {what} {name!r}; known: {', '.join(names) or 'none'}")


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise VoicezooError(
            f"this needs {module.split('.')[0]}: pip install 'voicezoo[{extra}]'"
        ) from error
