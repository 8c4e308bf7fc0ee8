"""eSpeak NG's C library. It keeps its state in globals, so one thread uses it at a time."""

import ctypes
import os
import threading
import zlib
from collections.abc import Iterator
from contextlib import suppress

from voicezoo.plugin import VoicezooError, cache_folder, require

SEPARATOR = "|"

_SYNCHRONOUS, _DONT_EXIT, _UTF8, _IPA = 2, 0x8000, 1, 2
_LONGEST_PATH = 140
"""The library has a fixed buffer for the name of its data's folder."""

_lock = threading.RLock()
_loaded: list["Library"] = []
if hasattr(os, "register_at_fork"):  # a worker must not inherit it half way through a call
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


class _Voice(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("languages", ctypes.c_void_p),
        ("identifier", ctypes.c_char_p),
    )


class Library:
    def __init__(self) -> None:
        loader = require("espeakng_loader", "languages")
        try:
            self._c, data = ctypes.CDLL(loader.get_library_path()), loader.get_data_path()
        except (OSError, RuntimeError) as error:
            raise VoicezooError(f"cannot load eSpeak NG: {error}") from error
        self._c.espeak_Info.restype = self._c.espeak_TextToPhonemes.restype = ctypes.c_char_p
        self._c.espeak_ListVoices.restype = ctypes.POINTER(ctypes.POINTER(_Voice))
        if self._c.espeak_Initialize(_SYNCHRONOUS, 0, _short(data), _DONT_EXIT) <= 0:
            raise VoicezooError(f"eSpeak NG cannot read its data, in {data}")
        self.version: str = self._c.espeak_Info(None).decode()
        self.voices = {code: voice for _, code, voice in sorted(self._listed(), reverse=True)}
        """The voice that reads each language code best."""
        self._current = ""

    def _listed(self) -> Iterator[tuple[int, str, str]]:
        """A voice's languages are each a byte of priority, then a code that ends in a zero."""
        for pointer in self._c.espeak_ListVoices(None):
            if not pointer:
                return
            at, voice = pointer.contents.languages, pointer.contents.identifier.decode()
            while priority := ctypes.string_at(at, 1)[0]:
                code = ctypes.string_at(at + 1)
                yield priority, code.decode().lower(), voice
                at += len(code) + 2

    def phonemes(self, text: str, voice: str) -> str:
        """IPA, with `SEPARATOR` between phonemes and spaces between words."""
        clauses = []
        with _lock:
            if voice != self._current:
                self._current = ""
                if self._c.espeak_SetVoiceByName(voice.encode()):
                    raise VoicezooError(f"eSpeak NG cannot load its voice {voice!r}")
                self._current = voice
            data = text.encode(errors="ignore")
            rest = ctypes.c_char_p(data)
            while rest.value is not None:
                mode = _IPA | ord(SEPARATOR) << 8
                clauses.append(self._c.espeak_TextToPhonemes(ctypes.byref(rest), _UTF8, mode))
        return b" ".join(filter(None, clauses)).decode(errors="ignore")


def _short(folder: str) -> bytes:
    """The folder's name, or that of a link to it if it is too long."""
    if len(name := os.fsencode(folder)) <= _LONGEST_PATH:
        return name
    link = cache_folder() / f"espeak-{zlib.crc32(name):08x}"
    with suppress(OSError):  # it is there already; or else the library will say that it is not
        link.parent.mkdir(parents=True, exist_ok=True)
        link.symlink_to(folder, target_is_directory=True)
    return os.fsencode(link)


def library() -> Library:
    with _lock:
        if not _loaded:
            _loaded.append(Library())
        return _loaded[0]
