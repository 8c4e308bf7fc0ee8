import itertools
import math
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo import Ramp, VoicezooError, VoicezooWarning
from voicezoo.testing import tiny_voice
from voicezoo_ssml.markup import MOST_DEPTH, MOST_UNBROKEN
from voicezoo_ssml.reader import parse_ssml


def spans(document, controls=None):
    return list(parse_ssml([document], controls or {}))


def only(document, controls=None):
    (span,) = (each for each in spans(document, controls) if each.text.strip())
    return span


def sentences(document):
    spoken = tiny_voice().stream(document, ssml=True)
    return [" ".join(word.text for word in each.words) for each in spoken]


@pytest.mark.parametrize(
    ("attribute", "expected"),
    [
        ('rate="80%"', 0.8),
        ('rate="+20%"', 1.2),
        ('rate="-20%"', 0.8),
        ('rate="0%"', 1),
        ('rate="1.5"', 1.5),
        ('rate="x-slow"', 0.5),
        ('pitch="-2st"', -2),
        ('pitch="+100%"', 12),
        ('pitch="high"', 3),
        ('range="50%"', 0.5),
        ('volume="+6dB"', 6),
        ('volume="-50%"', -6.02),
        ('volume="10"', -20),
        ('volume="silent"', -96),
    ],
)
def test_prosody_values(attribute, expected):
    controls = only(f"<prosody {attribute}>a</prosody>").controls
    assert controls == {f"prosody.{attribute.split('=')[0]}": pytest.approx(expected, abs=0.01)}


def test_numbers_stack_on_the_call_and_each_other_and_words_on_the_call_alone():
    call = {"prosody.rate": "2", "prosody.pitch": 1, "prosody.volume": Ramp(0, -10)}
    inner = '<prosody rate="50%" pitch="low" volume="+1dB">a</prosody>'
    controls = only(f'<prosody rate="150%" pitch="+5st">{inner}</prosody>', call).controls
    volume = controls["prosody.volume"]
    assert (controls["prosody.rate"], controls["prosody.pitch"]) == (1.5, -2)
    assert (volume.start, volume.end) == (1, -9)


def test_hertz_are_taken_against_the_voice():
    voice = tiny_voice(pitch=200)
    document = '<prosody pitch="100Hz">a <prosody pitch="+50Hz">b </prosody></prosody>'
    shifts = [s.controls["prosody.pitch"] for s in parse_ssml([document], {}, lambda _: voice)]
    assert shifts == pytest.approx([12 * math.log2(f / voice.usual_pitch) for f in (100, 150)])
    assert voice.usual_pitch == pytest.approx(200, rel=0.1)


def test_prosody_out_of_range_takes_the_nearest_value():
    with pytest.warns(VoicezooWarning, match="out of range"):
        assert only('<prosody rate="1%">a</prosody>').controls == {"prosody.rate": 0.25}


def test_controls_nest_and_ramp():
    inner = '<voicezoo:controls a.y="-1..0.5" a.z="two">b</voicezoo:controls>'
    controls = only(f'<controls a.x="1" a.z="one">{inner}</controls>').controls
    assert (controls["a.x"], controls["a.z"]) == ("1", "two")
    assert (controls["a.y"].start, controls["a.y"].end) == (-1, 0.5)


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ("<speak><s>one</s><s>two</s><p>three\n\n four</p></speak>", ["one", "two", "three four"]),
        ('no <sub alias="world wide web">WWW</sub>, then', ["no world wide web then"]),
        ('<say-as interpret-as="ordinal">3</say-as> try', ["third try"]),
        ('<say-as interpret-as="date" format="dm">2/1</say-as>', ["january second"]),
        ("salt &amp; <![CDATA[pepper]]> caf&#233;<!-- not this -->", ["salt and pepper cafe"]),
        ("<speak><metadata><a>not this</a></metadata>this</speak>", ["this"]),
        (
            '\ufeff\n<?xml version="1.0" encoding="UTF-16"?>\n<speak version="1.1" xml:lang="en" '
            'xmlns="http://www.w3.org/2001/10/synthesis">café</speak>\n',
            ["cafe"],
        ),
    ],
)
def test_what_is_said(document, expected):
    with warnings.catch_warnings(action="error"):
        assert sentences(document) == expected


@pytest.mark.parametrize("given", ['alphabet="ipa" ph="pin"', 'ph="P IY1 N"'])
def test_phonemes(given):
    speech = tiny_voice().say(f"<phoneme {given}>cat</phoneme>", ssml=True)
    assert [phone.text for phone in speech.phones] == ["pau", "p", "iy", "n", "pau"]


def test_unknown_elements_are_spoken_through_with_one_warning_each():
    with pytest.warns(VoicezooWarning) as caught:
        said = sentences('a <x:y>b</x:y> <x:y>c</x:y>\n<prosody contour="">d</prosody>')
    assert said == ["a b c d"]
    assert [str(each.message) for each in caught] == [
        "SSML line 1, column 3: <x:y> is unknown, so only its text is spoken",
        "SSML line 2, column 1: the attribute contour of <prosody> is ignored",
    ]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><speak>&b;</speak>', "line 1, .*DTD is refused"),
        ('<?xml version="1.0"?>\n<!DOCTYPE a SYSTEM "a.dtd"><speak/>', "line 2, .*DTD is refused"),
        ("<speak>a&nbsp;b</speak>", "line 1, column 9: entities are refused"),
        ("\n\n  a & b", "line 3, column 6: .*&amp;"),
        ("<speak>\n <s>a</speak>", "line 2, column 8: the <s> at line 2, column 2 is not closed"),
        ("<speak>a", "the <speak> at line 1, column 1 is not closed"),
        ("a <emphasis>b", "the <emphasis> at line 1, column 3 is not closed"),
        ("a</s>", "closes nothing"),
        ("<speak/>a", "more after </speak>"),
        ("a\ud800", "not well-formed"),
        ('a\n<break time="2"/>', "line 2, column 1: a break's time is like"),
        ('<break time="-1s"/>', "a break's time"),
        ('<break time="601s"/>', "600 s at most"),
        ('<break strength="strnog"/>', "did you mean 'strong'"),
        ('<prosody rate="nan">a</prosody>', "rate cannot be 'nan'"),
        ("<sub>a</sub>", "<sub> needs the attribute alias"),
        pytest.param("<s>" * (MOST_DEPTH + 1), "nested more than 100 deep", id="deep"),
        pytest.param('<s a="' + "a" * (MOST_UNBROKEN + 9000), "tag or comment", id="long"),
    ],
)
def test_errors_say_where(document, message):
    with pytest.raises(VoicezooError, match=message):
        spans(document)


def test_the_deepest_nesting_is_allowed():
    assert only("<s>" * MOST_DEPTH + "a" + "</s>" * MOST_DEPTH).text == "a"


def test_an_endless_book_streams():
    lines = itertools.chain(["<speak><p>"], itertools.repeat("On it goes, as before.\n"))
    first = next(tiny_voice().stream(lines, ssml=True))
    assert [word.text for word in first.words] == ["on", "it", "goes", "as", "before"]


@given(st.integers(1, 30))
def test_pieces_may_be_cut_anywhere(size):
    document = (
        '<speak>Unbroken words.\n<break time="1s"/><s>Salt &amp; <sub alias="x">y</sub></s></speak>'
    )
    pieces = [document[at : at + size] for at in range(0, len(document), size)]

    def outline(found):
        return [
            (word, span.pause)
            for span in found
            for word in span.text.split() or [""]
            if word or span.pause
        ]

    assert outline(parse_ssml(pieces, {})) == outline(spans(document))


PARTS = [
    *("<s>", "</s>", "<speak>", "</speak>", "<emphasis>", "</emphasis>", "</prosody>", "<break/>"),
    *('<prosody rate="0" volume="-100%">', '<sub alias="">', "</sub>", "word ", "&", "<", "\n"),
]


@pytest.mark.filterwarnings("ignore::voicezoo.VoicezooWarning")
@given(st.lists(st.sampled_from(PARTS) | st.text(max_size=3), max_size=8))
def test_any_document_gives_spans_or_a_place(parts):
    try:
        found = [span.text for span in parse_ssml(parts, {})]
    except VoicezooError as error:
        found = str(error)
    assert "\n" not in "".join(found)
    assert isinstance(found, list) or found.startswith("SSML line ")
