import pytest

from voicezoo.hsmm.text import Span
from voicezoo_english.frontend import English


@pytest.fixture(scope="session")
def read():
    """The utterances of texts and spans."""

    def utterances(*parts, lexicon=None):
        spans = [Span(part) if isinstance(part, str) else part for part in parts]
        return list(English().read(spans, lexicon or {}))

    return utterances


@pytest.fixture(scope="session")
def spoken(read):
    """The words said, with a comma for each pause and a bar between utterances."""

    def words(*parts, lexicon=None):
        return " | ".join(
            " ".join(word.text + "," * word.pause for word in utterance.words).rstrip(",")
            for utterance in read(*parts, lexicon=lexicon)
        )

    return words


@pytest.fixture(scope="session")
def phones(read):
    def of(word, *parts, lexicon=None):
        words = [each for utterance in read(*parts, lexicon=lexicon) for each in utterance.words]
        return next(" ".join(each.phones) for each in words if each.text == word)

    return of
