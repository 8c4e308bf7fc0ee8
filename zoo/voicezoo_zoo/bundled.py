"""The models that come in the wheel."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from voicezoo.catalogue import Catalogue
from voicezoo.models import CARD, Model, read_model

_FOLDER = Path(__file__).parent / "models"
_read = cache(read_model)


class Bundled(Catalogue):
    order = 10

    def open(self, name: str) -> Model | None:
        folder = dict(self.folders()).get(name)
        return _read(folder) if folder else None

    def folders(self) -> Iterator[tuple[str, Path]]:
        for card in sorted(_FOLDER.glob(f"[!.]*/{CARD}")):
            yield card.parent.name, card.parent
