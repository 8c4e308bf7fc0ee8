"""What plugin authors test with. Nothing here needs a download, a corpus or pytest."""

from voicezoo.testing.corpus import SENTENCES, tiny_corpus
from voicezoo.testing.voice import tiny_voice

__all__ = ["SENTENCES", "tiny_corpus", "tiny_voice"]
