"""The hub client's errors, in plain words."""

import logging
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

from huggingface_hub import constants, errors

from voicezoo.plugin import VoicezooError, printable
from voicezoo_zoo.retries import PASSING, TransferError

_LOG_IN = "set HF_TOKEN or run `hf auth login`"
_CUT = ("RemoteProtocolError", "ReadError", "WriteError")


@contextmanager
def talking(action: str, writing: bool = False) -> Iterator[None]:
    """Turn whatever the client raises into a TransferError: "cannot ACTION: why"."""
    if constants.HF_HUB_OFFLINE:
        raise TransferError(action, "HF_HUB_OFFLINE is set")
    # On a terminal, the client's notes on each retry explain a wait. In a log they bury the error.
    logger = logging.getLogger("huggingface_hub")
    level = logger.level
    if not sys.stderr.isatty() and "HF_HUB_VERBOSITY" not in os.environ:
        logger.setLevel(logging.ERROR)
    try:
        yield
    except VoicezooError:
        raise
    except Exception as error:  # its transport's errors have no base common to all versions
        cause = _cause(error)
        raise TransferError(action, _reason(cause, writing), _wait(cause)) from error
    finally:
        logger.setLevel(level)


def _cause(error: BaseException) -> BaseException:
    while error.__cause__ and not isinstance(error, errors.HfHubHTTPError):
        if type(error).__module__.startswith("httpx"):
            break
        error = error.__cause__
    return error


def _wait(error: BaseException) -> float | None:
    """The seconds that a busy hub asks for, or 0. None for a failure that will not pass."""
    if not isinstance(error, errors.HfHubHTTPError):
        return 0 if type(error).__name__ in _CUT else None
    if error.response.status_code not in PASSING:
        return None
    return _asked_wait(error) or 0


def _asked_wait(error: errors.HfHubHTTPError) -> int | None:
    headers = error.response.headers
    # Every answer says when the rate limit's window ends, which matters only once it is reached.
    limit = headers.get("RateLimit") if error.response.status_code == 429 else ""
    found = re.search(r"\bt=(\d{1,9})", f"t={headers.get('Retry-After')};{limit}")
    return int(found[1]) if found else None


def _reason(error: BaseException, writing: bool) -> str:
    if isinstance(error, errors.HfHubHTTPError):
        return _refusal(error, writing)
    host = urlsplit(constants.ENDPOINT).netloc.rpartition("@")[2] or constants.ENDPOINT
    kind, detail = type(error).__name__, printable(str(error).strip().split("\n")[0], 200)
    if kind in _CUT or "Consistency" in detail:
        return f"the connection to {host} was cut; try again"
    if "Timeout" in kind:
        return f"{host} did not answer in time"
    if kind in ("ConnectError", "ProxyError", "UnsupportedProtocol"):
        return f"cannot reach {host} ({detail})"
    if kind in ("JSONDecodeError", "FileMetadataError"):
        return f"{host} does not answer as a hub does; check HF_ENDPOINT and any proxy"
    return detail or kind


def _refusal(error: errors.HfHubHTTPError, writing: bool) -> str:
    status, headers = error.response.status_code, error.response.headers
    if isinstance(error, errors.GatedRepoError):
        return f"it is gated; ask for access on its page, then {_LOG_IN}"
    if isinstance(error, errors.RevisionNotFoundError):
        return "it has no such revision"
    if isinstance(error, errors.EntryNotFoundError):
        file = error.response.url.path.rpartition("/")[2]
        return f"it is not a whole voicezoo model: it has no {printable(file)}"
    if writing and status in (401, 403):
        return f"this needs a token that may write there; {_LOG_IN}"
    if "Invalid credentials" in headers.get("X-Error-Message", ""):
        return f"the hub does not accept your token; {_LOG_IN}"
    if isinstance(error, errors.RepositoryNotFoundError) or status == 401:
        return f"the hub has no such model, or it is private (if so, {_LOG_IN})"
    if status == 429:
        when = "later" if (wait := _asked_wait(error)) is None else f"in {wait} s"
        return f"the hub's rate limit was reached; try again {when}"
    said = error.server_message or error.response.reason_phrase
    return f"the hub answered {status} ({printable(said, 200)})"
