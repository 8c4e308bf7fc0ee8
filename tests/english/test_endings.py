import subprocess
import sys

import numpy as np
import pytest

import voicezoo
from voicezoo.hsmm.utterance import Utterance
from voicezoo.testing import tiny_voice


def final_rise(voice, text):
    f0 = voicezoo.load(voice).say(text).f0
    return 12 * np.log2(np.median(f0[f0 > 0][-8:]) / np.median(f0[f0 > 0]))


@pytest.mark.parametrize("voice", ["slt", "bdl", "lark", "kathleen"])
@pytest.mark.parametrize("words", ["Is it raining", "Did you lock the gate", "Can we go now"])
def test_a_yes_no_question_rises(voice, words):
    assert final_rise(voice, f"{words}?") > max(3, final_rise(voice, f"{words}.") + 2)


def test_other_questions_do_not():
    assert final_rise("slt", "Where are you going?") < 2


def test_labels_rise_too_and_need_no_front_end():
    (sentence,) = voicezoo.registry.front_end("en").read([voicezoo.Span("Is it raining?")], {})
    script = f"""if True:
        import sys, voicezoo
        from voicezoo.hsmm.utterance import Utterance
        f0 = voicezoo.load("slt").say(Utterance({sentence.labels!r})).f0
        print(f0[f0 > 0][-1], *(name for name in sys.modules if "english." in name))
    """
    last, *loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    f0 = voicezoo.load("slt").say("Is it raining?").f0
    assert float(last) == pytest.approx(f0[f0 > 0][-1], rel=0.05)  # labels get no learnt pauses
    assert loaded == ["voicezoo_english.endings"]


@pytest.mark.parametrize("voice", ["slt", "lark"])
@pytest.mark.parametrize("word", ["Yes.", "Table.", "B."])
def test_a_word_alone_falls_and_its_vowels_are_voiced(voice, word):
    speech = voicezoo.load(voice).say(word)
    f0 = speech.f0[speech.f0 > 0]
    assert 12 * np.log2(f0.max() / f0[-3:].mean()) > 3
    for phone in (phone for phone in speech.phones if phone.text[0] in "aeiou"):
        assert (speech.f0[round(phone.start / 0.005) : round(phone.end / 0.005)] > 0).mean() > 0.8


def test_a_voice_that_learnt_no_pauses_keeps_its_own_word():
    voice = tiny_voice()
    (sentence,) = voicezoo.registry.front_end("en").read([voicezoo.Span("Table.")], {})
    from_labels = voice.say(Utterance(sentence.labels))
    np.testing.assert_array_equal(voice.say("Table.").samples, from_labels.samples)
