"""What trainers share. Speaking never imports this package."""

from typing import TYPE_CHECKING

from voicezoo.exports import lazily

if TYPE_CHECKING:
    from voicezoo.training.trainer import Trainer as Trainer
else:
    __getattr__, __dir__ = lazily(__name__)
