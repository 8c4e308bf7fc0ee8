import base64
import io
import itertools

import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

import voicezoo
from voicezoo import Span, VoicezooError
from voicezoo.hsmm.utterance import Utterance
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.options import fields_by_name, limits
from voicezoo.speaking.steering import usable_controllers

TEXT = "Seven grey geese flew over the barn. Nobody saw them land."


@pytest.fixture(scope="module")
def slt():
    return voicezoo.load("slt")


@pytest.mark.parametrize(("name", "low", "high"), [("slt", 160, 220), ("bdl", 100, 145)])
def test_a_bundled_voice_speaks_at_its_speakers_pitch(name, low, high):
    speech = voicezoo.load(name).say(TEXT)
    assert speech.samples.dtype == np.float32
    assert 3 < speech.seconds < 6
    assert 0.02 < speech.samples.std() < 0.2
    assert low < np.median(speech.f0[speech.f0 > 0]) < high


def test_timings_cover_the_audio(slt):
    speech = slt.say(TEXT)
    assert [word.text for word in speech.words] == TEXT.lower().replace(".", "").split()
    for before, after in itertools.pairwise(speech.phones):
        assert before.end == pytest.approx(after.start)
    assert speech.phones[-1].end == pytest.approx(speech.seconds)
    assert speech.durations.shape == (len(speech.phones), 5)
    assert speech.durations.sum() == len(speech.f0) == len(speech.samples) // 80


def test_the_seed_decides_the_samples(slt):
    first, again, other = (slt.say(TEXT, seed=seed).samples for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert (first != other).any()


def test_a_stream_is_the_same_speech_and_reads_no_further_than_it_must(slt):
    streamed = np.concatenate([sentence.samples for sentence in slt.stream(TEXT)])
    np.testing.assert_array_equal(streamed, slt.say(TEXT).samples)
    assert next(slt.stream(itertools.repeat("On and on.\n"))).words[0].text == "on"


def test_labels_give_the_same_speech_in_either_spelling(slt):
    sentence = next(voicezoo.registry.front_end("en").read([Span("Come in, please.")], {}))
    caret = tuple(label.replace("@1=", "^1=").replace("@2=", "^2=") for label in sentence.labels)
    assert caret != sentence.labels
    first, second = (slt.say(Utterance(labels)) for labels in (caret, sentence.labels))
    np.testing.assert_array_equal(first.samples, second.samples)


def test_a_span_can_change_the_voice(slt):
    speech = slt.say(["Who is there?", Span("Only me.", voice="bdl")])
    change = round(speech.words[3].start / 0.005)
    hers, his = (np.median(f0[f0 > 0]) for f0 in np.split(speech.f0, [change]))
    assert hers > 1.25 * his


def test_speech_plays_in_a_notebook(slt):
    speech = slt.say("Yes.")
    encoded = speech._repr_html_().split("base64,")[1].split('"')[0]
    samples, rate = soundfile.read(io.BytesIO(base64.b64decode(encoded)))
    assert rate == speech.rate
    np.testing.assert_allclose(samples, speech.samples, atol=1 / 32768)


def test_a_book_is_refused_at_once_by_say(slt):
    with pytest.raises(VoicezooError, match="use stream"):
        slt.say("word " * 100_000)


def test_controllers_go_in_the_documented_order(slt):
    assert list(usable_controllers(slt)) == [
        "refiner",
        "blend",
        "emotion",
        "quality",
        "articulation",
        "prosody",
    ]


@pytest.mark.filterwarnings("ignore::voicezoo.VoicezooWarning")
@settings(max_examples=60)
@given(data=st.data())
def test_any_text_with_any_controls_gives_sound_audio_or_a_clear_error(slt, data):
    ranges = {
        f"{prefix}.{name}": limits(controller.options, name)
        for prefix, controller in usable_controllers(slt).items()
        if isinstance(controller, Controller)
        for name in fields_by_name(controller.options)
    }
    values = {
        name: st.sampled_from(ends) | st.floats(*ends)
        for name, ends in ranges.items()
        if None not in ends
    }
    values |= {"blend.voice": st.just("bdl"), "blend.emotion": st.just("angry")}
    controls = data.draw(st.fixed_dictionaries({}, optional=values))
    words = st.sampled_from(["Oh", "sh", "$3.50", "Dr.", "really?", "x", "1984", "(see", "…"])
    text = " ".join(data.draw(st.lists(words | st.text(max_size=6), max_size=5)))
    try:
        samples = slt.say(text, controls).samples
    except VoicezooError as error:
        lines = str(error).splitlines()
    else:
        lines = [""]
        assert len(samples)
        assert np.abs(samples).max() < 1
    assert 1 <= len(lines) <= 2
    assert "unstable" not in lines[0]
