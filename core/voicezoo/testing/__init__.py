"""What plugin authors test with. Nothing here needs a download, a corpus or pytest."""

from voicezoo.testing.contracts import check_card, check_trainer, check_vocoder
from voicezoo.testing.controllers import check_controller
from voicezoo.testing.corpus import SENTENCES, tiny_corpus
from voicezoo.testing.front_ends import check_front_end
from voicezoo.testing.voice import tiny_voice

__all__ = [
    "SENTENCES",
    "check_card",
    "check_controller",
    "check_front_end",
    "check_trainer",
    "check_vocoder",
    "tiny_corpus",
    "tiny_voice",
]
