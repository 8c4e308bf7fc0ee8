"""The bundled sliders on the bundled voices, measured on the generated tracks."""

from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from voicezoo import cli
from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import warp
from voicezoo.hsmm.text import Span
from voicezoo.speaking.controls import Controls
from voicezoo.speaking.limiter import CEILING
from voicezoo.speaking.steering import Steering
from voicezoo.speaking.synthesiser import Synthesiser, make_tracks
from voicezoo_quality.controller import Quality, options_for

TEXT = "Our neighbour drove a small grey van along the river, and sang all the way."
SLIDERS = ("gender", "age", "brightness", "tightness", "intelligibleness", "fluency", "clarity")


@pytest.fixture(scope="module", params=["slt", "bdl"])
def voice(request):
    return voicezoo.load(request.param)


def utterance(voice, text=TEXT):
    return next(Synthesiser(voice, {}).sentences(text)).utterance


def traits(voice, controls):
    streams = make_tracks(Steering(voice, controls), utterance(voice)).streams
    space, voiced = voice.card.space, ~np.isnan(streams["pitch"][:, 0])
    hertz = np.arange(50, 7500, 50)
    warped = warp(2 * np.pi * hertz / space.rate, space.warping)
    basis = np.cos(np.outer(np.arange(space.order + 1), warped))
    power = np.exp(2 * streams["spectrum"][voiced] @ basis)
    low, presence, treble = (
        10 * np.log10(band.sum(axis=1)).mean()
        for band in np.split(power, np.searchsorted(hertz, [1000, 4000]), axis=1)
    )
    return {
        "depth": -12 / np.log(2) * np.nanmedian(streams["pitch"]),
        "treble": treble - low,
        "presence": presence - low,
        "haste": -100 * np.log(len(voiced)),
        "harmonicity": -streams["aperiodicity"][voiced, :2].mean(),
    }


@pytest.mark.parametrize(
    ("slider", "trait", "least"),
    [
        ("gender", "depth", 6),
        ("age", "depth", 1),
        ("brightness", "treble", 3),
        ("tightness", "presence", 2),
        ("intelligibleness", "presence", 2),
        ("fluency", "haste", 10.6),
        ("clarity", "harmonicity", 2),
    ],
)
def test_each_slider_moves_its_trait_steadily(voice, slider, trait, least):
    steps = [traits(voice, {f"quality.{slider}": x}) for x in (-0.5, -0.25, 0, 0.25, 0.5)]
    moves = np.diff([step[trait] for step in steps])
    assert moves.min() > 0
    assert moves.sum() > least
    assert trait == "depth" or abs(steps[-1]["depth"] - steps[0]["depth"]) < 1.5


def test_all_zeros_give_the_plain_samples(voice):
    zeros = {f"quality.{name}": 0.0 for name in SLIDERS}
    assert np.array_equal(voice.say(TEXT, zeros).samples, voice.say(TEXT).samples)


@pytest.mark.parametrize("signs", [[1] * 7, [-1] * 7, [1, -1] * 3 + [1], [-1, 1] * 3 + [-1]])
def test_corners_stay_speech(voice, signs):
    plain = voice.say(TEXT)
    speech = voice.say(TEXT, {f"quality.{n}": s for n, s in zip(SLIDERS, signs, strict=True)})
    assert np.abs(speech.samples).max() <= CEILING + 1e-6
    assert 0.3 < speech.samples.std() / plain.samples.std() < 3
    assert 0.6 < speech.seconds / plain.seconds < 1.6
    assert 45 < np.median(speech.f0[speech.f0 > 0]) < 450


def offset(voice, model, **scores):
    states = voice.states(utterance(voice))
    tracks = {n: [float(scores.get(n, 0))] * len(states.utterance.labels) for n in SLIDERS}
    edited = Quality(voice, model).states(states, Controls(tracks))
    return edited.streams["pitch"].mean - states.streams["pitch"].mean


def test_offsets_add_up_until_they_pass_real_speakers(voice):
    model = voicezoo.load("quality")
    both = offset(voice, model, gender=1) + offset(voice, model, age=1)
    assert offset(voice, model, gender=0.4, age=0.4) == pytest.approx(0.4 * both, abs=1e-5)
    assert offset(voice, replace(model, spans={}), gender=1, age=1) == pytest.approx(both, abs=1e-5)
    assert 0.4 < offset(voice, model, gender=1, age=1).sum() / both.sum() < 0.9


def test_a_slider_on_one_word_moves_only_that_word(voice):
    plain = voice.say("We owe you money, you know.")
    speech = voice.say(["We owe you ", Span("money", {"quality.gender": 0.6}), ", you know."])

    def pitch(speech, word):
        start, end = speech.words[word].start, speech.words[word].end
        f0 = speech.f0[round(start * 200) : round(end * 200)]
        return 12 * np.log2(np.median(f0[f0 > 0]))

    assert pitch(speech, 3) - pitch(plain, 3) < -3
    assert pitch(speech, 0) == pytest.approx(pitch(plain, 0), abs=0.3)


def test_sliders_have_the_models_names_and_a_range(voice):
    schema = options_for(["json", "age"]).model_json_schema()["properties"]
    assert [(n, p["minimum"], p["maximum"]) for n, p in schema.items()] == [
        ("json", -1, 1),
        ("age", -1, 1),
    ]
    with pytest.raises(VoicezooError, match="from -1 to 1"):
        voice.say(TEXT, {"quality.age": 1.5})


def test_the_model_can_be_plotted(tmp_path):
    assert cli.run(["show", "quality", "--plot", str(tmp_path / "sliders.svg")]) == 0
    assert "intelligibleness" in (tmp_path / "sliders.svg").read_text("utf-8")
