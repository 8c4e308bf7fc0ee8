"""The models that come in the wheel, and those on the hub.

Every `say` imports this file, so all that the hub needs waits until a hub model is named.
"""

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from voicezoo.plugin import Catalogue, Model, ModelFolder

_FOLDER = Path(__file__).parent / "models"
_read = cache(ModelFolder.model)


class Bundled(Catalogue):
    order = 10

    def open(self, name: str) -> Model | None:
        folder = dict(self.folders()).get(name)
        return _read(ModelFolder(folder)) if folder else None

    def folders(self) -> Iterator[tuple[str, Path]]:
        return ((folder.name, folder) for folder in ModelFolder.inside(_FOLDER))


class Hub(Catalogue):
    order = 90

    def open(self, name: str) -> Model | None:
        if "/" not in name or os.path.lexists(name):
            return None
        from voicezoo_zoo.download import open_named

        return open_named(name)

    def folders(self) -> Iterator[tuple[str, Path]]:
        from voicezoo_zoo.cache import cached_models

        return cached_models()
