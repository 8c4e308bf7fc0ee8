"""Every model that the catalogues know of, as plain data."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.models.cards import Card
from voicezoo.models.catalogue import Catalogue, catalogues
from voicezoo.models.model import read_card
from voicezoo.models.voice import Voice


def describe_models(*, to_pull: bool = False) -> Iterator[dict[str, Any]]:
    """Each model on this machine, and with `to_pull` those that could be. Nothing is downloaded.

    A row has the card's fields, and `name`, `folder`, `bytes`, `rate`, `voice`, `installed` and
    `catalogue`; or, for one that cannot be read, just `name`, `folder`, `installed` and `error`.
    """
    sources = {kind: name for name, kind in registry.working("catalogues").items()}
    seen = set()
    for rows in (_installed, *[_to_pull] * to_pull):
        for catalogue in catalogues():
            for row in rows(catalogue):
                if row["name"] not in seen:  # as in opening, the first to have a name keeps it
                    seen.add(row["name"])
                    yield row | {"catalogue": sources[type(catalogue)]}


def is_voice(kind: str) -> bool:
    """Whether models of a kind speak by themselves, rather than stand behind a controller."""
    known = kind in registry.offered("card_kinds")
    return known and issubclass(registry.get("card_kinds", kind), Voice)


def _installed(catalogue: Catalogue) -> Iterator[dict[str, Any]]:
    for name, path in (*catalogue.folders(), *catalogue.files()):
        folder = path if path.is_dir() else path.parent
        place = {"name": name, "folder": str(folder), "installed": True}
        try:
            if path == folder:
                card = read_card(folder)
                size = sum(_size(folder / file) for file in card.files)
            elif model := catalogue.open(name):
                card, size = model.card, _size(path)
            else:
                continue
        except VoicezooError as error:
            yield place | {"error": str(error).replace(str(path), name)}
        else:
            yield _row(card, card.space.rate if card.space else None, size) | place


def _to_pull(catalogue: Catalogue) -> Iterator[dict[str, Any]]:
    for card, rate, size in catalogue.to_pull():
        yield _row(card, rate, size) | {"folder": None, "installed": False}


def _row(card: Card, rate: int | None, size: int) -> dict[str, Any]:
    facts = {"bytes": size, "rate": rate, "voice": is_voice(card.kind), "error": None}
    return card.model_dump(mode="json") | facts


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0
