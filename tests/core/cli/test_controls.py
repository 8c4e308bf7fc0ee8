import json
from typing import Literal

from pydantic import Field

from outside_plugins import registered
from voicezoo.cli import run
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.options import ModelOption, Options


class Odd(Controller):
    class options(Options):
        mood: Literal["calm", "cross"] | None = None
        level: float | None = Field(None, ge=-1, le=2, alias="how-much")
        other: ModelOption = None


class Needy(Odd):
    kinds = ("rare",)


def test_every_sort_of_control_is_described(capsys):
    with registered("controllers", "odd", Odd):
        assert run(["controls", "--json"]) == 0
        found = {each["name"]: each for each in json.loads(capsys.readouterr().out)}
        assert run(["controls"]) == 0
    assert found["odd.mood"]["choices"] == ["calm", "cross"]
    assert (found["odd.how-much"]["minimum"], found["odd.how-much"]["maximum"]) == (-1, 2)
    assert found["odd.other"]["type"] == "model"
    assert found["prosody.rate"]["default"] == 1
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"odd.mood calm, cross", "odd.how-much -1 to 2", "odd.other model"} < set(lines)


def test_a_controller_that_cannot_be_used_says_why(capsys):
    with registered("controllers", "needy", Needy):
        assert run(["controls"]) == 0
    out, err = capsys.readouterr()
    assert "needy" not in out
    assert "need a model of kind 'rare'" in err
