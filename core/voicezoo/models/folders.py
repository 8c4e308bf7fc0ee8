"""A stored model, as those who find, fetch and publish models see it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from voicezoo.models import model as stored
from voicezoo.models.cards import Card
from voicezoo.models.notices import distinct, is_generated, licence_file, read_notices


@dataclass(frozen=True)
class ModelFolder:
    """A folder that may hold a model. What is wrong with one is raised as a VoicezooError."""

    CARD: ClassVar[str] = stored.CARD
    """The file that names and checksums the others, so the one to fetch first."""

    path: Path

    @classmethod
    def inside(cls, parent: Path) -> list[Path]:
        """The folders with a card directly under `parent`, other than hidden ones."""
        return [card.parent for card in sorted(parent.glob(f"[!.]*/{cls.CARD}"))]

    @classmethod
    def most_bytes(cls, file: str) -> int:
        return stored.MOST_CARD_BYTES if file == cls.CARD else stored.MOST_FILE_BYTES

    def has_card(self) -> bool:
        return (self.path / self.CARD).is_file()

    def is_whole(self) -> bool:
        """Whether its weights are there too. Nothing is read."""
        return self.has_card() and (self.path / stored.WEIGHTS).is_file()

    def card(self) -> Card:
        return stored.read_card(self.path)

    def model(self) -> stored.Model:
        return stored.read_model(self.path)

    def verify(self, card: Card, file: str) -> None:
        """Check one of the card's files against its checksum."""
        stored.read_verified(self.path, card, file)

    def add_notices(self, notices: Iterable[str]) -> None:
        """Give it those that it lacks. Its weights keep their bytes."""
        card = self.card()
        card = card.model_copy(update={"notices": distinct((*card.notices, *notices))})
        stored.write_model(self.path, card, stored.read_verified(self.path, card, stored.WEIGHTS))

    def to_publish(self, card: Card, name: str) -> dict[str, Path | bytes]:
        """By file name: the card, its verified files, its notices, and a page for that name."""
        for file in card.files:
            self.verify(card, file)
        files = {file: self.path / file for file in (self.CARD, *card.files)}
        made: dict[str, Path | bytes] = {stored.README: _page(card, name)}
        own, notices = self.path / stored.LICENSE, card.notices
        if own.is_file() and not is_generated(own):
            notices = distinct((*read_notices(own), *notices))
        if notices:
            made[stored.LICENSE] = licence_file(notices)
        return made | files

    def edited_page(self, card: Card) -> Path | None:
        """Its README, if that is no longer the page that the card makes."""
        page = self.path / stored.README
        return page if page.is_file() and page.read_bytes() != _page(card) else None


def _page(card: Card, name: str | None = None) -> bytes:
    from voicezoo.models.readme import readme  # every `say` imports this module

    return readme(card, name).encode()
