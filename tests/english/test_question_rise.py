import subprocess
import sys

import numpy as np
import pytest

import voicezoo


def final_rise(voice, text):
    f0 = voicezoo.load(voice).say(text).f0
    return 12 * np.log2(np.median(f0[f0 > 0][-8:]) / np.median(f0[f0 > 0]))


@pytest.mark.parametrize("voice", ["slt", "bdl"])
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
    assert float(last) == f0[f0 > 0][-1]
    assert loaded == ["voicezoo_english.question_rise"]
