"""What a new model owes to the corpora and models that it is made from."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from voicezoo.errors import warn
from voicezoo.models.model import CARD, Model, ModelName
from voicezoo.models.notices import read_notices
from voicezoo.models.voice import Voice


class Provenance:
    """Gathered around a trainer, so that none has to remember to pass a notice on."""

    def __init__(self, sources: Sequence[str], options: Iterable[object], notice: Path | None):
        self._named = [*sources, *options]
        folders = (Path(s) for s in sources if os.path.isdir(s))  # noqa: PTH112 - any odd name
        corpora = [folder for folder in folders if not (folder / CARD).is_file()]
        self.notices = [n for path in filter(None, (notice, *corpora)) for n in read_notices(path)]
        self._limiting: list[str] = []

    def opened(self, name: ModelName, model: Model) -> None:
        """A model that is neither a voice nor asked for only lends settings, and is left out."""
        if isinstance(model, Voice) or name in self._named:
            self.notices += model.card.notices
            if model.card.caution:
                warn(model.card.caution)
                self._limiting.append(model.card.licence)

    def licence(self, own: str) -> str:
        """The trainer's own finding, and any licence of a source that limits the result."""
        added = [each for each in dict.fromkeys(self._limiting) if each not in own]
        return " AND ".join(added if added and own == "unknown" else [own, *added])
