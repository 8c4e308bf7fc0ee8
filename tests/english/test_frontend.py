import itertools
import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from voicezoo.errors import VoicezooError, VoicezooWarning
from voicezoo.hsmm.labels import ENGLISH, dialect_of
from voicezoo.hsmm.text import Span
from voicezoo_english.frontend import English
from voicezoo_english.phones import FEATURES, VOWELS
from voicezoo_english.tables import word_list


def tones(utterance):
    found = (re.search(r"@(\d+)=\d+\|([LH-]+%)", label) for label in utterance.labels)
    return list(dict(match.groups() for match in found if match).values())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Well, it rains.", ["L-H%", "L-L%"]),
        ("Is it raining?", ["H-H%"]),
        ("And why is it raining?", ["L-L%"]),
        ("When you go, will you call?", ["L-H%", "H-H%"]),
    ],
)
def test_end_tones(read, text, expected):
    assert tones(read(text)[0]) == expected


def test_phrases_follow_the_pauses_that_training_sets():
    english = English()
    words = english.transcribe("Yes, we can. Go on.", {})
    words = [replace(word, pause=word.text in ("we", "can")) for word in words]
    assert tones(english.label(words)) == ["L-H%", "L-L%", "L-L%"]


@pytest.mark.parametrize(
    ("text", "read_as", "said"),
    [
        ("ab1", "characters", "a b one"),
        ("1998", "cardinal", "one thousand nine hundred ninety eight"),
        ("XIV", "ordinal", "fourteenth"),
        ("120", "digits", "one two zero"),
        ("1+5/4", "fraction", "one and five quarters"),
        ("02/03/2027", "date:dmy", "march second twenty twenty seven"),
        ("20270302", "date:yyyymmdd", "march second twenty twenty seven"),
        ("3/4", "date", "march fourth"),
        ("2:30pm", "time:hms12", "two thirty p m"),
        ("5550100123", "telephone", "five five five, zero one zero, zero one two three"),
        ("soon", "date", "soon"),
    ],
)
def test_say_as(spoken, text, read_as, said):
    assert spoken(Span(text, read_as=read_as)) == said


def test_an_unknown_say_as_is_refused(read):
    with pytest.raises(VoicezooError, match="did you mean 'ordinal'"):
        read(Span("1", read_as="ordnal"))


def test_a_sentence_runs_over_spans_and_words_keep_theirs(read, spoken):
    spans = [Span("Dr."), Span("Lee"), Span("'s bill is $5"), Span(" million.")]
    assert spoken(*spans) == "doctor lee's bill is five million dollars"
    assert [spans.index(word.span) for word in read(*spans)[0].words] == [0, 1, 2, 2, 2, 2, 2]
    assert spoken(Span("one", ends_sentence=True), "two\n", "\n", "three") == "one | two | three"


def test_accents_can_be_forced(read):
    (utterance,) = read(Span("in", accent=True), Span("town", accent=False))
    accents = [re.search(r"/B:.-(.)", label)[1] for label in utterance.labels[1:-1]]
    assert accents == ["1", "1", "0", "0", "0"]


def test_timed_pauses(read):
    first, second = read(
        Span(pause=0.1), Span("Go", pause=0.2), Span(pause=0.3), "on.", Span(pause=1), "Yes"
    )
    assert [first.phones[index] for index in first.seconds] == ["pau"] * 3
    assert list(first.seconds.values()) == [0.1, 0.5, 0.5]
    assert second.seconds == {0: 0.5}
    assert read(Span("Go,", pause=0), "on")[0].phones.count("pau") == 2


def test_reads_an_endless_stream_lazily():
    taken = itertools.count()
    spans = (Span("Here is one more line of it.\n") for _ in taken)
    assert len(list(itertools.islice(English().read(spans, {}), 3))) == 3
    assert next(taken) <= 5


@pytest.mark.parametrize(
    ("lines", "taken"),
    [
        (["Good morning.\n", "Next\n"], 1),
        (["Is it 5?\n", "Next\n"], 1),
        (["A heading\n", "\n", "Next\n"], 2),
        (["Ask Gen.\n", "Lee now!\n", "Next\n"], 2),
        (['"Why?"\n', "she asked.\n", "Next\n"], 2),
    ],
)
def test_a_line_that_ends_a_sentence_does_not_wait_for_the_next(lines, taken):
    rest = iter(lines)
    first = next(English().read(map(Span, rest), {}))
    assert list(rest) == lines[taken:]
    assert first.labels == next(English().read([Span("".join(lines))], {})).labels


def test_where_the_stream_is_cut_makes_no_difference(spoken):
    text = "# Bill\nDr. Lee paid $3.2\nmillion on March 3,\n2027 at 7:05 p.m. Then\nhe left.\n\n"
    assert spoken(*(text * 3).splitlines(keepends=True)) == spoken(text * 3)
    assert spoken(text * 200) == " | ".join([spoken(text)] * 200)


def test_a_long_stretch_breaks_before_a_conjunction(spoken):
    said = spoken(
        "we walked along the old road for most of the day but nobody came to meet us there"
    )
    assert said.count(",") == 1
    assert "day, but" in said


@pytest.mark.parametrize("text", ["some words " * 2500, "a" * 10_000, "b" * 10_000, "7" * 3000])
def test_endless_text_comes_in_pieces(read, text):
    sizes = [len(utterance.labels) for utterance in read(text)]
    assert len(sizes) > 1
    assert max(sizes) < 600


def test_other_scripts_are_reported(read, spoken):
    with pytest.warns(VoicezooWarning, match="Cyrillic.*мир"):
        assert spoken("Hello мир again") == "hello again"
    with pytest.raises(VoicezooError, match="Greek"):
        read("Η γάτα τρώει.")
    assert read(" 🎉 ... ") == []


def test_threads_agree(read):
    texts = [f"They record {number} glorps, and fish live on." for number in range(40)]
    with ThreadPoolExecutor(4) as pool:
        labels = list(pool.map(lambda text: read(text)[0].labels, texts))
    assert labels == [read(text)[0].labels for text in texts]


PIECES = st.sampled_from(
    [
        *word_list("0 1 12 1998 000 1/2 $ £ % ° . , : - – / ' \" ( ) [ ] # * | @ & ² ½ … 's"),
        *word_list("a I A x St Dr May pm kg US IV read .com é İ ß π"),
        *(" ", " ", "\n"),
    ]
)
TEXTS = st.one_of(st.text(max_size=40), st.lists(PIECES, max_size=20).map("".join))
SPANS = st.builds(
    Span,
    TEXTS,
    read_as=st.sampled_from([None] * 6 + ["characters", "cardinal", "date", "time", "telephone"]),
    pause=st.sampled_from([None, None, 0.0, 0.5]),
    ends_sentence=st.booleans(),
)


@settings(max_examples=400)
@given(st.lists(SPANS, max_size=3))
def test_any_text_gives_valid_labels_or_a_clear_error(read, spans):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", VoicezooWarning)
        try:
            utterances = read(*spans)
        except VoicezooError:
            return
    for utterance in utterances:
        assert {dialect_of(label) for label in utterance.labels} == {ENGLISH}
        assert utterance.phones[0] == utterance.phones[-1] == "pau"
        assert all(utterance.phones[index] == "pau" for index in utterance.seconds)
        for index, word in enumerate(utterance.words):
            owned = zip(utterance.phones, utterance.word_of_phone, strict=True)
            assert word.phones == tuple(phone for phone, owner in owned if owner == index) != ()
            assert set(word.phones) <= set(FEATURES)
            assert len(word.stress) == sum(phone in VOWELS for phone in word.phones)
