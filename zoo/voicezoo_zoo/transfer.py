"""One file from an address, of a bounded size and checked, before any of it is written."""

import hashlib
import os
import string
from functools import partial
from http.client import HTTPException, IncompleteRead, InvalidURL
from pathlib import PurePosixPath
from urllib.error import HTTPError, URLError
from urllib.parse import quote, unquote, urlsplit
from urllib.request import Request, urlopen

from voicezoo.plugin import HUB_TAG, counted, printable
from voicezoo_zoo.index import File
from voicezoo_zoo.retries import PASSING, TransferError, patiently

GITHUB = "https://raw.githubusercontent.com"
_SECONDS = 30
_HERE = (None, "localhost", "127.0.0.1", "::1")


def origin(file: File, github: str = GITHUB) -> str:
    return file.url or f"{github}/{file.repository}/{file.commit}/{quote(file.path)}"


def public_origin(file: File) -> str:
    """Less this machine's folders, and any query, which may hold a key: cards get published."""
    url = origin(file).partition("?")[0]
    return _name(url) if urlsplit(url).scheme == "file" else url


def fetch_file(action: str, file: File) -> bytes:
    url = origin(file, _mirror() or GITHUB)

    def attempt() -> bytes:
        data = _get(action, url, file.bytes, file.bytes)
        if hashlib.sha256(data).hexdigest() != file.sha256.lower():
            why = "was cut short" if len(data) < file.bytes else "arrived changed"
            reason = f"{_name(url)} {why}: it does not match the SHA-256 in the index"
            if len(data) > file.bytes:
                reason = f"{_name(url)} is longer than the {file.bytes} bytes in the index"
            raise TransferError(action, reason, wait=0)
        return data

    return patiently(attempt)


def fetch(action: str, url: str, most: int) -> bytes:
    """Something with no known checksum."""
    if len(data := patiently(partial(_get, action, url, most))) > most:
        raise TransferError(action, f"{_name(url)} is over the limit of {most >> 20} MB")
    return data


def _mirror() -> str:
    return os.environ.get("VOICEZOO_MIRROR", "").strip().rstrip("/")


def _name(url: str) -> str:
    return printable(PurePosixPath(unquote(url.partition("?")[0])).name)


def _get(action: str, url: str, most: int, size: int | None = None) -> bytes:
    """The body; or, if it has over `most` bytes, a little more than that."""
    host = ""
    try:
        if (parts := urlsplit(url)).scheme not in ("http", "https", "file"):
            raise ValueError("it must start with http://, https:// or file://")
        host = parts.netloc.rpartition("@")[2]
        if _is_offline() and parts.hostname not in (*_HERE, urlsplit(_mirror()).hostname):
            raise TransferError(action, "HF_HUB_OFFLINE is set")
        request = Request(quote(url, string.punctuation), headers={"User-Agent": HUB_TAG})
        with urlopen(request, timeout=_SECONDS) as response:
            data, kilobytes = bytearray(), iter(partial(response.read, 1000), b"")
            for block in counted(kilobytes, f"{_name(url)}, kB", size and -(-size // 1000)):
                data += block
                if len(data) > most:
                    return bytes(data)
            if missing := getattr(response, "length", None):
                raise IncompleteRead(b"", missing)
        return bytes(data)
    except HTTPError as error:
        error.close()
        reason = f"{host} answered {error.code} ({printable(error.reason)}) for {_name(url)}"
        asked = error.headers.get("Retry-After", "")
        wait = int(asked[:9]) if asked.isdecimal() else 0
        reason += f"; try again in {wait} s" if wait else ""
        raise TransferError(action, reason, wait if error.code in PASSING else None) from error
    except (ValueError, InvalidURL) as error:
        raise TransferError(action, f"{printable(url, 200)} is not an address: {error}") from error
    except URLError as error:
        why = printable(getattr(error.reason, "strerror", None) or error.reason, 200)
        if not host:
            raise TransferError(action, f"cannot read {unquote(parts.path)} ({why})") from error
        raise TransferError(action, f"cannot reach {host} ({why})", wait=0) from error
    except TimeoutError as error:
        raise TransferError(action, f"{host} did not answer in time", wait=0) from error
    except (OSError, HTTPException) as error:
        reason = f"the connection to {host} was cut during {_name(url)}; try again"
        raise TransferError(action, reason, wait=0) from error


def _is_offline() -> bool:
    """As huggingface_hub reads it, which takes too long to import for this."""
    return os.environ.get("HF_HUB_OFFLINE", "").upper() in ("1", "ON", "YES", "TRUE")
