"""The models in the wheel, those that were or can be pulled from an index, and those on the hub.

Every `say` imports this file, so an index or the hub is only reached for a name that needs it.
"""

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from voicezoo.plugin import Card, Catalogue, Model, ModelFolder, VoicezooError, cache_folder

_FOLDER = Path(__file__).parent / "models"
_read = cache(ModelFolder.model)


class Bundled(Catalogue):
    order = 10

    def open(self, name: str) -> Model | None:
        folder = dict(self.folders()).get(name)
        return _read(ModelFolder(folder)) if folder else None

    def folders(self) -> Iterator[tuple[str, Path]]:
        return ((folder.name, folder) for folder in ModelFolder.inside(_FOLDER))


def pulled_folder() -> Path:
    return cache_folder() / "voices"


class Pulled(Catalogue):
    order = 30

    def open(self, name: str) -> Model | None:
        if (folder := dict(self.folders()).get(name)) is None:
            return None
        try:
            return ModelFolder(folder).model()
        except VoicezooError as error:
            raise VoicezooError(f"{error}\n`voicezoo pull {name}` fetches it again") from error

    def folders(self) -> Iterator[tuple[str, Path]]:
        return ((folder.name, folder) for folder in ModelFolder.inside(pulled_folder()))


class Indexed(Catalogue):
    """It opens nothing: a plain name never starts a download."""

    order = 80

    def open(self, name: str) -> Model | None:
        if "/" in name:
            return None
        for card, _, size in self.to_pull():
            if card.name == name:
                raise VoicezooError(
                    f"the voice {name} is not on this machine yet: "
                    f"run `voicezoo pull {name}` ({size / 1e6:.1f} MB; licence: {card.licence})"
                )
        return None

    def to_pull(self) -> Iterator[tuple[Card, int | None, int]]:
        from voicezoo_zoo.indexes import entries

        for index, entry in entries().values():
            yield entry.card(), entry.rate, sum(file.bytes for file in index.files(entry))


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
