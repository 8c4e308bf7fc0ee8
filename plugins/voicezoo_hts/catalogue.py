"""HTS voices wherever a voice is named: any by its path, and the system's by name."""

import os
from collections.abc import Iterator
from pathlib import Path

from voicezoo.plugin import Catalogue, Model

_RHVOICE_PLACES = ("voice.data", "24000/voice.data", "16000/voice.data")
_SYSTEM_DATA = ("/usr/local/share", "/usr/share", "/opt/homebrew/share")
_SYSTEM_VOICES = (
    "festival/voices/*/*/hts/*.htsvoice",
    "hts-voice/*/*.htsvoice",
    "open[-_]jtalk/voice*/**/*.htsvoice",
)


class HtsFiles(Catalogue):
    order = 20

    def open(self, name: str) -> Model | None:
        if (path := voice_file(name)) is None:
            return None
        from voicezoo_hts.voices import read_voice

        return read_voice(path)


class SystemVoices(Catalogue):
    """Those that are installed for Festival, Open JTalk or RHVoice."""

    order = 40

    def open(self, name: str) -> Model | None:
        if "/" in name or (path := dict(self.files()).get(name)) is None:
            return None
        from voicezoo_hts.voices import read_voice

        return read_voice(path).described(name=name)

    def files(self) -> Iterator[tuple[str, Path]]:
        found: dict[str, Path] = {}
        for folder in _data_folders():
            for path in sorted(path for place in _SYSTEM_VOICES for path in folder.glob(place)):
                found.setdefault(path.stem, path)
            for home in sorted(folder.glob("RHVoice/voices/*/")):
                if data := voice_file(str(home)):
                    found.setdefault(f"rhvoice-{home.name.lower()}", data)
        return ((name, path) for name, path in found.items() if not path.name.startswith("."))


def _data_folders() -> list[Path]:
    own = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")  # noqa: PTH111
    listed = (own, *os.environ.get("XDG_DATA_DIRS", "").split(os.pathsep), *_SYSTEM_DATA)
    return list(dict.fromkeys(Path(name) for name in listed if os.path.isdir(name)))  # noqa: PTH112


def voice_file(name: str) -> Path | None:
    # os.path answers no to a name that is too long or holds a NUL, where Path would raise.
    path = Path(name)
    if name and os.path.isdir(name):  # noqa: PTH112
        for place in _RHVOICE_PLACES:
            if (path / place).is_file():
                return path / place
        inside = list(path.glob("[!.]*.htsvoice"))
        return inside[0] if len(inside) == 1 else None
    # A missing file is still ours to report: `mei/normal.htsvoice` is not a name on the hub.
    if path.suffix.lower() == ".htsvoice" or path.name == "voice.data":
        return path
    return path if os.path.isfile(name) and _starts_as_a_voice(path) else None  # noqa: PTH113


def _starts_as_a_voice(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(8) == b"[GLOBAL]"
    except OSError:
        return False
