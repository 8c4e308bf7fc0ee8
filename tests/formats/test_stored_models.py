"""Models stored by earlier releases must go on loading and speaking. Never regenerate them."""

import json
import runpy

import numpy as np
import pytest

import voicezoo
from built_ins import FORMATS, built_in, place_for, stored_models
from voicezoo import registry
from voicezoo.testing import check_card, check_controller

HOW = "run `python tests/formats/update.py"


@pytest.mark.parametrize("kind", built_in("card_kinds"))
def test_every_built_in_kind_has_a_stored_model(kind):
    assert place_for(kind).is_dir(), f"{HOW} METHOD`, with a METHOD that trains a {kind} model"
    assert voicezoo.load(place_for(kind)).card.kind == kind


@pytest.mark.parametrize("folder", stored_models(), ids=lambda f: f"{f.parent.name}/{f.name}")
def test_a_stored_model_loads_and_speaks(folder):
    assert json.loads((folder / "card.json").read_bytes())["format"] == int(folder.parent.name)
    assert sum(file.stat().st_size for file in folder.iterdir()) < 1_000_000
    model = voicezoo.load(folder)
    check_card(model)
    controllers = {name: registry.get("controllers", name) for name in built_in("controllers")}
    users = [name for name, each in controllers.items() if model.card.kind in each.kinds]
    if isinstance(model, voicezoo.Voice):
        speech = model.say("My old voice still works.")
        assert 1 < speech.seconds < 4
        assert speech.samples.std() > 0.01
        assert (speech.f0 > 0).mean() > 0.3
        voice, models = model, []
    else:
        assert users, "no controller speaks with it"
        voice, models = FORMATS / "1" / "voice", [model]
    for name in users:
        check_controller(name, voice, models)


def test_the_stored_voice_keeps_the_pitch_of_its_corpus():
    f0 = voicezoo.load(FORMATS / "1" / "voice").say("How much good cheese do we have?").f0
    assert np.median(f0[f0 > 0]) == pytest.approx(132, rel=0.08)


def test_the_published_schema_is_current():
    update = runpy.run_path(str(FORMATS / "update.py"))
    assert json.loads(update["SCHEMA"].read_bytes()) == update["schema"](), f"{HOW}`"
