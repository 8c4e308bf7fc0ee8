import numpy as np
import pytest
from pydantic import Field

from voicezoo import Ramp, VoicezooError
from voicezoo.hsmm.utterance import Utterance
from voicezoo.speaking.controls import Controls, checked
from voicezoo.speaking.options import Options

# pause, two phones, one, pause, two, pause
UTTERANCE = Utterance(("x",) * 8, (), (-1, 0, 0, 1, -1, 2, 2, -1))


class Knobs(Options):
    level: float = Field(0.0, ge=-1, le=1)
    mood: str = ""


def spread(base, *words):
    return Controls.over(UTTERANCE, {"level": base}, [{"level": value} for value in words])


@pytest.mark.parametrize(
    ("words", "track"),
    [
        ((0.0, 1.0, 0.0), [0, 0, 0, 1, 0, 0, 0, 0]),
        ((0.0, 1.0, 1.0), [0, 0, 0, 1, 1, 1, 1, 0]),
        ((1.0, 1.0, 1.0), [1] * 8),
    ],
)
def test_a_pause_takes_only_what_both_sides_share(words, track):
    assert spread(0.0, *words).track("level").tolist() == track


def test_a_ramp_runs_over_its_own_words():
    ramp = Ramp(1, 4)
    np.testing.assert_allclose(
        spread(0.0, 0.0, ramp, ramp).track("level"), [0, 0, 0, 1, 2, 3, 4, 0]
    )


def test_steady_controls_hold_the_typical_value():
    steady = spread(0.0, 0.0, 1.0, 0.0).steady()
    assert steady.track("level").tolist() == [0] * 8
    assert steady.steady() is steady


def test_choices_give_each_value_its_phones():
    found = {
        value: where.nonzero()[0].tolist()
        for value, where in spread("", "a", "", "a").choices("level")
    }
    assert found == {"a": [0, 1, 2, 5, 6, 7], "": [3, 4]}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"levle": 1}, "did you mean 'knobs.level'"),
        ({"level": "2"}, "from -1 to 1"),
        ({"level": "nan"}, "from -1 to 1"),
        ({"level": "loud"}, "from -1 to 1"),
        ({"level": Ramp(0, 5)}, "from -1 to 1"),
        ({"mood": Ramp("a", "b")}, "cannot follow a ramp"),
    ],
)
def test_a_bad_value_is_explained(given, message):
    with pytest.raises(VoicezooError, match=message):
        checked(Knobs, given, "knobs.")
