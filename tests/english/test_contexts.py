import re

import pytest

from voicezoo.errors import VoicezooError
from voicezoo_english.contexts import Syllable, Unit, full_context, label

FIELDS = re.compile(r"-(\w+)\+\w+=\w+@(\w+)_.*/B:(\w)-(\w)-\w+@(\w+)-.*/E:(\w+).*\|(.*)/I:")


def structure(labels):
    """The phrases and tones that Festival's labels describe."""
    phrases, tones = [], []
    for text in labels[:-1]:
        phone, place, stress, accent, syllable, kind, tone = FIELDS.search(text).groups()
        if phone == "pau":
            phrases.append([])
            continue
        if not phrases[-1]:
            tones.append(tone)
        if place == syllable == "1":
            phrases[-1].append(Unit(kind, []))
        parts = phrases[-1][-1].syllables
        if place == "1":
            parts.append(Syllable((), int(stress), int(accent)))
        parts[-1] = parts[-1]._replace(phones=(*parts[-1].phones, phone))
    return phrases, tones


def test_every_field_equals_festivals_given_the_same_words(shared):
    files = sorted((shared / "htsvoices/labels-en").glob("*.lab"))
    sentences = (shared / "sentences/harvard.txt").read_text().splitlines()
    # Festival counts 's as a word of no syllables, which its labels do not let us recover.
    files = [file for file, text in zip(files, sentences, strict=False) if "'" not in text]
    assert len(files) > 40
    for file in files:
        labels = [line.split()[-1] for line in file.read_text().splitlines()]
        assert list(full_context(*structure(labels))[0]) == labels, file.name


def test_no_words_is_an_error():
    with pytest.raises(VoicezooError, match="no words"):
        label([])
