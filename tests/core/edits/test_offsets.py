from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from voicezoo.edits.conversion import Layout
from voicezoo.edits.offsets import Offsets, Term
from voicezoo.errors import VoicezooWarning
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Gaussians, States
from voicezoo.hsmm.trees import Forest
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.cards import StreamCard, VoiceCard
from voicezoo.models.space import AcousticSpace

STATIC = StreamCard(windows=((1.0,),))
CARD = VoiceCard(
    space=AcousticSpace(rate=16000, frame_shift=80, order=1, warping=0.4, aperiodicity_hertz=(0,)),
    labels="phones",
    states=1,
    streams={"spectrum": STATIC, "pitch": STATIC, "aperiodicity": STATIC},
)
IS_B = Forest(np.array([0]), np.array([1]), np.array([[~0, ~1]]))


def term(axes, no, yes):
    values = np.array([no, yes], np.float32).reshape(2, len(axes), -1)
    return Term(IS_B, np.array(axes), values, values.mean(axis=0)[None])


OFFSETS = Offsets(
    ("x", "y"),
    Layout.of(CARD),
    Questions({"unused": ["*-z+*"], "b": ["*-b+*"]}, "phones"),
    {
        "pitch": (term([0, 1], [1, 2], [3, 4]), term([1], 10, 20)),
        "aperiodicity": (term([0], 1, 1),),
        "duration": (term([0], -100, 1),),
        "stretch": (term([1], 0, np.log(2)),),
        "voicing": (term([0], 0.25, 2),),
    },
    {"pitch": np.log([[2.0], [1.0]])},
)


def states(count=1):
    def row(*shape, mean=0.0):
        return Gaussians(np.full((2, *shape), mean), np.ones((2, *shape)))

    pitch = replace(row(count, 1), voiced=np.full((2, count), 0.5))
    streams = {"spectrum": row(count, 2), "pitch": pitch, "duration": row(1, count, mean=5.0)}
    return States(Utterance(("x-a+b", "a-b+x")), streams, {"pitch": row(1, mean=3.0)[0]})


def test_stored_terms_add_up_with_a_weight_for_each_phone():
    offsets = Offsets.from_tensors(OFFSETS.trimmed().tensors())
    assert len(offsets.questions) == 1
    result = offsets.for_voice(CARD, "m")(states(), np.array([[1, 0.5], [1, 1]]))
    assert result.streams["pitch"].mean.ravel() == pytest.approx([1 + 1 + 5, 3 + 4 + 20])
    assert result.streams["pitch"].voiced.ravel() == pytest.approx([0.75, 1])
    assert result.streams["duration"].mean.ravel() == pytest.approx([1, 12], rel=1e-3)
    assert result.gv["pitch"].mean == pytest.approx(6)
    assert "aperiodicity" not in result.streams


def test_zero_weights_change_nothing():
    plain = states()
    assert OFFSETS.for_voice(CARD, "m")(plain, np.zeros((2, 2))) is plain


def test_another_dialect_gets_the_average_and_a_warning():
    other = CARD.model_copy(update={"labels": "hts-japanese", "states": 2})
    with pytest.warns(VoicezooWarning, match="ignore context"):
        shifter = OFFSETS.for_voice(other, "m")
    result = shifter(states(2), np.array([[0, 1.0], [0, 1.0]]))
    assert result.streams["pitch"].mean == pytest.approx(np.full((2, 2, 1), 18))
    assert result.streams["duration"].mean == pytest.approx(np.full((2, 1, 2), 5 * 2**0.5))


@pytest.mark.parametrize(
    ("name", "array"),
    [
        ("streams/pitch/0/values", np.zeros((2, 2, 3))),
        ("streams/pitch/1/axes", np.array([2])),
        ("streams/pitch/0/children", np.array([[0, 0]])),
        ("gv/pitch", np.zeros((1, 1))),
    ],
)
def test_arrays_that_do_not_fit_are_refused(name, array):
    with pytest.raises(ValueError, match=r"fit|loops"):
        Offsets.from_tensors(OFFSETS.tensors() | {name: array})


def test_a_stretch_goes_to_the_states_that_vary():
    plain = states(2)
    duration = replace(plain.streams["duration"], variance=np.tile([1.0, 4.0], (2, 1, 1)))
    plain = replace(plain, streams={**plain.streams, "duration": duration})
    shifter = OFFSETS.for_voice(CARD.model_copy(update={"states": 2}), "m")
    result = shifter(plain, np.array([[0, 1.0], [0, 1.0]]))
    assert result.streams["duration"].mean[1, 0] == pytest.approx([7, 13])


def test_a_change_of_global_variance_is_not_cancelled_by_a_voices_own_limits():
    voice, text = voicezoo.load("bdl"), "The birch canoe slid on the smooth planks."
    unlimited = voice.card.streams["spectrum"].model_copy(update={"gv_limits": ((0.1, 10),) * 40})
    streams = {**voice.card.streams, "spectrum": unlimited}
    free = replace(voice, card=voice.card.model_copy(update={"streams": streams}))

    def widening(speaker):
        both = (speaker.say(text, {"refiner.amount": 0, "emotion.angry": n}) for n in (0, 1))
        plain, angry = (s.streams["spectrum"][s.f0 > 0, 2:12].std(axis=0) for s in both)
        return np.log(angry / plain).mean()

    assert widening(free) > 0.1
    assert widening(voice) == pytest.approx(widening(free), rel=0.2)
