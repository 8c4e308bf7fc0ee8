"""Makes the path of an HTS voice work wherever a voice is named."""

import os
from pathlib import Path

from voicezoo.plugin import Catalogue, Model

_RHVOICE_PLACES = ("voice.data", "24000/voice.data", "16000/voice.data")


class HtsFiles(Catalogue):
    order = 20

    def open(self, name: str) -> Model | None:
        if (path := _voice_file(name)) is None:
            return None
        from voicezoo_hts.voices import read_voice

        return read_voice(path)


def _voice_file(name: str) -> Path | None:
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
