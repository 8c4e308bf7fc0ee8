import pytest
from pydantic import model_validator

from outside_plugins import registered
from voicezoo import VoicezooError
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.options import Options
from voicezoo.speaking.steering import controller_for
from voicezoo.testing import tiny_voice


class Needy(Controller):
    kinds = ("pool",)
    options = Options


class Declared(Needy):
    needs_model = False


class NoDefault:
    @classmethod
    def default_model(cls, voice):
        return None


class AsIn010(NoDefault, Needy):
    pass


class Insisting(NoDefault, Needy):
    needs_model = True


@pytest.mark.parametrize("kind", [Declared, AsIn010])
def test_a_controller_may_do_without_a_model(kind):
    with registered("controllers", kind.__name__, kind):
        assert controller_for(tiny_voice(), kind.__name__).model is None


@pytest.mark.parametrize("kind", [Needy, Insisting])
def test_otherwise_it_needs_one(kind):
    with registered("controllers", "x", kind), pytest.raises(VoicezooError, match="need a model"):
        controller_for(tiny_voice(), "x")


def test_controls_are_not_validated_for_each_sentence():
    validated = []

    class Counting(Controller):
        class options(Options):
            amount: float = 0.0

            @model_validator(mode="after")
            def _count(self):
                validated.append(self.amount)
                return self

    with registered("controllers", "counting", Counting):
        tiny_voice().say("One. Two. Three.", {"counting.amount": 1})
    assert validated == [1, 0]
