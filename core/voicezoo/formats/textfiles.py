"""Text files, however they were saved: the result has `\\n` line ends and is in NFC."""

import codecs
import io
import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from voicezoo.errors import VoicezooError

_BLOCK = 1 << 16
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "an office document or a zip archive",
    (b"%PDF-",): "a PDF file",
    (b"{\\rtf",): "a rich text (RTF) file",
    (b"\x1f\x8b", b"\xfd7zXZ"): "a compressed file",
    (b"OggS\0", b"fLaC\0", b"ID3\x03", b"ID3\x04"): "an audio file",
}
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x19\x1c-\x1f]")
# Joined files have marks in the middle, DOS files end with Ctrl-Z, and piped output has colours.
_LITTER = re.compile(r"[\ufeff\x1a]|\x1b\[[0-9;]*[mK]")
_UNDECODED = re.compile(r"[\udc80-\udcff]")


def decode_text(data: bytes, name: str) -> str:
    """The text in `data`. `name` is what messages call it."""
    return "".join(_blocks(io.BytesIO(data), name))


def read_text(path: str | os.PathLike[str]) -> str:
    return "".join(read_lines(path))


def read_lines(path: str | os.PathLike[str]) -> Iterator[str]:
    """`stream_text` of a named file."""
    try:
        with Path(path).open("rb") as file:
            yield from stream_text(file, str(path))
    except OSError as error:
        reason = "it is a folder" if os.path.isdir(path) else error.strerror  # noqa: PTH112
        raise VoicezooError(f"cannot read {path}: {reason or error}") from error


def stream_text(file: BinaryIO, name: str) -> Iterator[str]:
    """Yield each line, with its end, as soon as it arrives; a huge one in pieces, cut at spaces."""
    for block in _blocks(file, name):
        yield from io.StringIO(block)


def printable(text: object, limit: int = 60) -> str:
    """A user's text for a message: on one line, cut short, and with no terminal escapes."""
    whole = str(text)
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in whole[:limit])
    return shown + "…" * (len(whole) > limit)


def _blocks(file: BinaryIO, name: str) -> Iterator[str]:
    code_page, line = None, 1
    for block in _whole_lines(_characters(file, name)):
        if "\0" in block or len(_CONTROL.findall(block)) > max(1, len(block) // 100):
            raise VoicezooError(f"{name} is not a text file: it holds binary data")
        if _UNDECODED.search(block):
            from voicezoo.formats.codepages import (
                repair,  # seldom needed, so kept off the cold start
            )

            block, code_page = repair(block, code_page, name, line)
        line += block.count("\n")
        yield unicodedata.normalize("NFC", _LITTER.sub("", block))


def _characters(file: BinaryIO, name: str) -> Iterator[str]:
    """Decode bytes as they come. Those that are not UTF-8 are kept, as surrogates."""
    read = getattr(file, "read1", file.read)
    data = b""
    while len(data) < 4 and not data.endswith(b"\n") and (more := read(_BLOCK)):
        data += more
    encoding = _encoding(data, name)
    errors = "surrogateescape" if encoding == "utf-8" else "strict"
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    try:
        while data:
            yield decoder.decode(data)
            data = read(_BLOCK)
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise VoicezooError(f"{name} is damaged or cut short: not valid {encoding}") from error


def _whole_lines(chunks: Iterator[str]) -> Iterator[str]:
    held, after_return = "", False
    for chunk in filter(None, chunks):
        # A CR ends its line at once; an LF that comes with the next read is then dropped.
        rest = chunk.removeprefix("\n") if after_return else chunk
        after_return = chunk.endswith("\r")
        held += rest.replace("\r\n", "\n").replace("\r", "\n")
        cut = held.rfind("\n") + 1
        if len(held) - cut > _BLOCK:
            cut = _break_in(held, cut)
        if cut:
            yield held[:cut]
            held = held[cut:]
    if held:
        yield held


def _break_in(text: str, start: int) -> int:
    """Where to cut a huge line: after a space, or failing that, not before a combining mark."""
    if cut := max(text.rfind(space, start) for space in " \t\u3000。") + 1:
        return cut
    last = len(text) - 1
    return next((i for i in range(last, last - 32, -1) if not unicodedata.combining(text[i])), last)


def _encoding(head: bytes, name: str) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    for signatures, kind in _NOT_TEXT.items():
        if head.startswith(signatures):
            raise VoicezooError(f"{name} is {kind}, not plain text")
    if b"\0" in head or _CONTROL.search(head[:64].decode("latin-1")):
        wide = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
        share, encoding = max((_share_of_letters(head[:4096], each), each) for each in wide)
        if share >= 0.4:
            return encoding
    return "utf-8"


def _share_of_letters(head: bytes, encoding: str) -> float:
    """How much reads as alphabets or kana; the wrong width or byte order gives ideographs."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(head)
    except UnicodeDecodeError:
        return 0
    if not text or any(unicodedata.category(c) in ("Cc", "Cn") for c in "".join(text.split())):
        return 0
    return sum(c < "\u0900" or "\u3000" <= c <= "\u30ff" for c in text) / len(text)
