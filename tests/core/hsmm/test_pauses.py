from dataclasses import replace

import numpy as np
import pytest

from voicezoo import Span
from voicezoo.models.cards import Pauses
from voicezoo.testing import tiny_voice

SECONDS = {"breath": 0.1, "comma": 0.3, "clause": 0.5, "sentence": 0.9}


def pausing(growth=0.0):
    voice = tiny_voice()
    pauses = Pauses(seconds=SECONDS, growth=growth)
    return replace(voice, card=voice.card.model_copy(update={"pauses": pauses}))


def gaps(speech):
    found = np.array(
        [b.start - a.end for a, b in zip(speech.words, speech.words[1:], strict=False)]
    )
    return found[found > 0].tolist()


def test_each_mark_gets_its_own_pause():
    speech = pausing().say("We saw it, and ran; so did she. Then it left.")
    assert gaps(speech) == pytest.approx([0.3, 0.5, 0.9], abs=0.03)
    assert speech.words[0].start == tiny_voice().say("We saw it.").words[0].start


def test_a_quoted_question_does_not_end_its_sentence():
    assert gaps(pausing().say('"Why?" she asked.')) == pytest.approx([0.5], abs=0.03)


def test_pauses_grow_with_their_phrases():
    short, long = (
        "Big cats sleep, big cats sleep",
        "Big cats sleep " * 4 + "," + " big cats sleep" * 4,
    )
    [first], [second] = (gaps(pausing(0.5).say(text)) for text in (short, long))
    assert second / first == pytest.approx(2, rel=0.1)


def test_rate_scales_them_and_a_timed_pause_replaces_them():
    assert gaps(pausing().say("Go, now.", {"prosody.rate": 2})) == pytest.approx([0.15], abs=0.02)
    timed = pausing().say([Span("Go.", pause=0.2), " Now."])
    assert gaps(timed) == pytest.approx([0.2], abs=0.011)


def test_a_word_alone_is_drawn_out_and_one_of_two_is_not():
    def gain(text):
        ours, plain = (voice.say(text).words[0] for voice in (pausing(), tiny_voice()))
        return (ours.end - ours.start) - (plain.end - plain.start)

    assert (gain("Table."), gain("Table top.")) == pytest.approx((0.15, 0), abs=0.015)
