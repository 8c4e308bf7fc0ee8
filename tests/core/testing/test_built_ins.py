"""Whatever the built-in plugins register passes the checks that are offered to other authors."""

import pytest

import voicezoo
from built_ins import built_in, tiny_model
from voicezoo import registry
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.steering import usable_controllers
from voicezoo.testing import check_card, check_controller, check_vocoder

BUNDLED = [name for name, _ in registry.get("catalogues", "bundled")().folders()]


@pytest.mark.parametrize("name", built_in("vocoders"))
def test_vocoder(name):
    check_vocoder(name)


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_model(name):
    check_card(voicezoo.load(name))


@pytest.mark.parametrize("name", built_in("controllers"))
def test_controller_on_the_first_bundled_voice_that_takes_it(name):
    voices = (m for m in map(voicezoo.load, ["slt", *BUNDLED]) if isinstance(m, voicezoo.Voice))
    able = (voice for voice in voices if isinstance(usable_controllers(voice)[name], Controller))
    voice = next(able, None)
    assert voice, "no bundled voice takes it"
    check_controller(name, voice)


@pytest.mark.parametrize("method", built_in("trainers"))
def test_trainer(method, tmp_path):
    assert tiny_model(method, tmp_path).card.recipe.startswith(f"voicezoo train {method} ")
