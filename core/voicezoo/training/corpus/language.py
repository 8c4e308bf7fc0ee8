"""Noticing that a corpus is not in the language that it was said to be in."""

from collections.abc import Mapping

from voicezoo.errors import VoicezooError, collected_warnings
from voicezoo.hsmm.frontend import FrontEnd
from voicezoo.hsmm.text import Word
from voicezoo.speaking.languages import front_end_for
from voicezoo.training.corpus.reading import Corpus

_SAMPLE, _LONGEST_TEXT, _LEAST_WORDS = 60, 1000, 30
_MOST_GUESSED = 0.3
"""In English corpora a word in a hundred is guessed; in German or Dutch, over four in ten."""


def need_language(corpus: Corpus, language: str, lexicon: Mapping[str, str], advice: str) -> None:
    """Refuse a corpus in another language. `advice` says how to name it, or to go on anyway."""
    if doubt := _doubt(corpus, front_end_for(language), lexicon):
        raise VoicezooError(
            f"the transcripts of {corpus.root.name} do not seem to be in the language "
            f"{language!r}: {doubt}\n{advice}"
        )


def _doubt(corpus: Corpus, front_end: FrontEnd, lexicon: Mapping[str, str]) -> str:
    """Why the transcripts are plainly not in the front end's language; or nothing."""
    texts = [each.text[:_LONGEST_TEXT] for each in corpus.recordings if each.text]
    if not texts or not front_end.transcribes(front_end.labels):
        return ""
    if doubt := front_end.doubt(texts):
        return doubt
    sample = texts[:: 1 + len(texts) // _SAMPLE]
    found = [_words(text, front_end, lexicon) for text in sample]
    pairs = zip(sample, found, strict=True)
    if sum(not words and not text.isascii() for text, words in pairs) > 0.8 * len(sample):
        return "their script cannot be read"
    words = [word for each in found for word in each]
    guessed = sum(word.guessed for word in words) / max(len(words), 1)
    if len({word.text for word in words}) >= _LEAST_WORDS and guessed > _MOST_GUESSED:
        return f"{guessed:.0%} of their words are not in its dictionary"
    return ""


def _words(text: str, front_end: FrontEnd, lexicon: Mapping[str, str]) -> list[Word]:
    try:
        with collected_warnings():  # the check proper gives them
            return front_end.transcribe(text, lexicon)
    except VoicezooError:
        return []
