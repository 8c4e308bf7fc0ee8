"""Models, and the folders that they are stored in."""

import copy
import hashlib
import json
import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
import safetensors.numpy
from pydantic import ValidationError

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_folder
from voicezoo.formats.textfiles import read_text
from voicezoo.hsmm.arrays import Array
from voicezoo.models.cards import FORMAT, Card
from voicezoo.models.notices import distinct, is_generated, licence_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CARD, WEIGHTS, README, LICENSE = "card.json", "weights.safetensors", "README.md", "LICENSE"
MOST_CARD_BYTES = 2**22
MOST_FILE_BYTES = 2**30


class Model(ABC):
    """A card and some arrays. A kind of model subclasses this, usually as a frozen dataclass."""

    card_type: ClassVar[type[Card]] = Card
    card: Card

    @abstractmethod
    def tensors(self) -> dict[str, Array]:
        """The arrays to store."""

    @classmethod
    @abstractmethod
    def from_tensors(cls, card: Any, tensors: Mapping[str, Array]) -> Self:
        """The inverse of `tensors`. Raise KeyError or ValueError if they are not whole."""

    def plot(self, figure: "Figure") -> None:
        """Draw the model for `voicezoo show --plot`."""
        raise VoicezooError(f"a model of kind {self.card.kind!r} has nothing to plot")

    def described(self, **fields: Any) -> Self:
        """A copy with those fields of its card changed. Notices are added to those that it has."""
        notices = distinct((*self.card.notices, *fields.get("notices", ())))
        model = copy.copy(self)
        card = self.card.model_copy(update={**fields, "notices": notices})
        object.__setattr__(model, "card", card)  # it may be frozen
        return model

    def packed(self) -> bytes:
        """The arrays, as they are stored."""
        tensors = {name: np.ascontiguousarray(array) for name, array in self.tensors().items()}
        return safetensors.numpy.save(tensors)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write the model, whole or not at all. It may replace a model, but nothing else."""
        write_model(Path(folder), self.card, self.packed())


ModelName = str | os.PathLike[str] | Model


def write_model(folder: Path, card: Card, weights: bytes) -> None:
    from voicezoo.models.readme import readme

    check_destination(folder)
    needs = card.plugins
    if (owner := registry.owner("card_kinds", card.kind)) not in (None, "core", *needs):
        needs = (*needs, str(owner))
    files = {WEIGHTS: hashlib.sha256(weights).hexdigest()}
    card = card.model_copy(update={"format": FORMAT, "files": files, "plugins": needs})
    with atomic_folder(folder) as new:
        (new / WEIGHTS).write_bytes(weights)
        (new / CARD).write_text(card.model_dump_json(indent=1) + "\n", "utf-8")
        (new / README).write_text(readme(card), "utf-8")
        if card.notices:
            (new / LICENSE).write_bytes(licence_file(card.notices))


def check_destination(folder: Path) -> None:
    """Refuse a place where saving a model would lose something else."""
    if folder.is_dir():
        names = {path.name for path in folder.iterdir()} - {".DS_Store"}
        if CARD in names:
            names -= {CARD, WEIGHTS, README, *[LICENSE] * is_generated(folder / LICENSE)}
        if others := sorted(names):
            raise VoicezooError(
                f"{folder} holds {others[0]}, which is not part of a model: name a new folder"
            )
    elif folder.exists():
        raise VoicezooError(f"{folder} is a file, and a model is a folder")


def nest(prefix: str, tensors: Mapping[str, Array]) -> dict[str, Array]:
    """Name a part's arrays `prefix/name`."""
    return {f"{prefix}/{name}": array for name, array in tensors.items()}


def part(tensors: Mapping[str, Array], prefix: str) -> dict[str, Array]:
    """The inverse of `nest`."""
    start = f"{prefix}/"
    return {name[len(start) :]: a for name, a in tensors.items() if name.startswith(start)}


def _damaged(folder: Path, why: str) -> VoicezooError:
    return VoicezooError(f"the model in {folder} is damaged: {why}")


def read_card(folder: Path) -> Card:
    """The card alone, as its own kind's class."""
    path = folder / CARD
    if not path.is_file():
        raise VoicezooError(f"{folder} is not a model: it has no {CARD}")
    if path.stat().st_size > MOST_CARD_BYTES:
        raise _damaged(folder, f"{CARD} is over {MOST_CARD_BYTES >> 20} MB")
    try:
        fields = json.loads(read_text(path))
        if not isinstance(fields, dict) or not isinstance(fields.get("kind"), str):
            raise TypeError("it names no kind")
        if not isinstance(version := fields.get("format"), int):
            raise TypeError("its format must be a whole number")
        if version > FORMAT:
            raise VoicezooError(
                f"{folder} is in format {version}, and this voicezoo reads up to {FORMAT}: "
                "upgrade voicezoo"
            )
        _check_needs(folder, fields["kind"], fields.get("plugins", []))
        return registry.get("card_kinds", fields["kind"]).card_type.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        if first["type"] == "extra_forbidden":
            raise VoicezooError(
                f"{folder} has the unknown field {where!r} in its {CARD}: "
                "it is mistyped, or from a newer voicezoo or plugin"
            ) from error
        raise _damaged(folder, f"in {CARD}, {where}: {first['msg']}") from error
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise _damaged(folder, f"{CARD} is not a card ({error})") from error


def _check_needs(folder: Path, kind: str, needs: list[str]) -> None:
    if not isinstance(needs, list):
        raise TypeError("its plugins are not a list")
    for name in needs:
        if not registry.has_plugin(name):
            broken = any(plugin.name == name for plugin in registry.plugins())
            state = "broken: see `voicezoo plugins`" if broken else "not installed"
            raise VoicezooError(f"{folder} needs the plugin {name!r}, which is {state}")
    if kind not in registry.offered("card_kinds"):
        raise VoicezooError(f"{folder} is of kind {kind!r}, which no installed plugin opens")


def read_verified(folder: Path, card: Card, name: str) -> bytes:
    """One of the card's files, if it has the card's checksum."""
    try:
        if (folder / name).exists() and not (folder / name).is_file():  # a device may never end
            raise _damaged(folder, f"{name} is not a file")
        if (folder / name).stat().st_size > MOST_FILE_BYTES:
            raise _damaged(folder, f"{name} is over the limit of {MOST_FILE_BYTES >> 30} GB")
        data = (folder / name).read_bytes()
    except OSError as error:
        raise _damaged(folder, f"cannot read {name} ({error.strerror})") from error
    if hashlib.sha256(data).hexdigest() != card.files.get(name):
        raise _damaged(folder, f"{name} does not match the SHA-256 in its card")
    return data


def read_model(folder: Path) -> Model:
    card = read_card(folder)
    weights = read_verified(folder, card, WEIGHTS)
    try:
        tensors = safetensors.numpy.load(weights)
        for name, array in tensors.items():
            if array.dtype.kind == "f" and not np.isfinite(array).all():
                raise ValueError(f"{name} is not finite")
        return registry.get("card_kinds", card.kind).from_tensors(card, tensors)
    except KeyError as error:
        raise _damaged(folder, f"{WEIGHTS} has no {error}") from error
    except (safetensors.SafetensorError, ValueError, IndexError, TypeError) as error:
        raise _damaged(folder, str(error)) from error
