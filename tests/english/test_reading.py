from pathlib import Path

import pytest

from voicezoo_english import numerals
from voicezoo_english.abbreviations import WORDS
from voicezoo_english.units import CURRENCIES, UNITS

LINES = Path(__file__).with_name("readings.tsv").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(("written", "said"), [line.split("\t") for line in LINES])
def test_reads(spoken, written, said):
    assert spoken(written.replace(r"\n", "\n").replace(r"\r", "\r")) == said


def test_reads_the_reference_lines(read, shared):
    lines = (shared / "sentences/reading.tsv").read_text(encoding="utf-8").splitlines()[1:]
    assert lines
    for written, accepted in (line.split("\t") for line in lines):
        said = " ".join(word.text for utterance in read(written) for word in utterance.words)
        assert said in accepted.split("|")


def test_numbers_in_words_add_up_again():
    values = {numerals.cardinal(n): n for n in (*range(20), *range(20, 100, 10))}
    scales = {"thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12}
    for number in (*range(1200), *(7**power for power in range(4, 18))):
        total = group = 0
        for word in numerals.cardinal(number).split():
            if word in scales:
                total, group = total + group * scales[word], 0
            else:
                group = group * 100 if word == "hundred" else group + values[word]
        assert total + group == number


def test_no_expansion_needs_a_guess(read):
    texts = [f"2 {unit}." for unit in UNITS] + [f"{sign}2.01" for sign in CURRENCIES]
    texts += [f"{word.title()}. Day 5" for word in WORDS]
    words = [word for text in texts for utterance in read(text) for word in utterance.words]
    assert [word.text for word in words if word.guessed] == []
