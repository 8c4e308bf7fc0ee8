"""Voices that have learnt their own generation settings, or have a refiner, as sources."""

from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from voicezoo.models.cards import Pauses
from voicezoo.plugin import VoicezooError, plain_voice, speaking_fields
from voicezoo.testing import check_card, tiny_voice
from voicezoo.training import train
from voicezoo_refiner.features import PLACES, SOURCE
from voicezoo_refiner.model import RefinedCard, RefinedVoice
from voicezoo_refiner.network import DILATIONS, GROUP, SOURCE_SEES, Network

TEXT = "Many lilies grow, near our mill."


def calibrated(name, pitch, postfilter, gains, cut, comma):
    voice = tiny_voice(pitch)
    own, limits = voice.card.streams, (gains,) * (voice.card.space.order + 1) if gains else ()
    learnt = {"spectrum": {"postfilter": postfilter, "gv_limits": limits}}
    learnt["aperiodicity"] = {"noise_cut": cut}
    streams = {stream: card.model_copy(update=learnt.get(stream)) for stream, card in own.items()}
    pauses = Pauses(seconds={"comma": comma})
    return plain_voice(voice, name=name, streams=streams, pauses=pauses, phonemiser="tiny 1")


def refined(voice):
    """With a refiner of random weights, eight channels wide."""
    space, chance = voice.card.space, np.random.default_rng(0)
    columns = SOURCE + space.order + 1 + len(space.aperiodicity_hertz)
    layers = {"phones.0": (8, len(voice.questions)), "source_out": (GROUP * SOURCE, 8)}
    layers["source.0"] = 8, 8 + GROUP * (PLACES + SOURCE_SEES)
    layers["filter.0"] = 8, 8 + GROUP * (PLACES + columns + SOURCE)
    layers["filter_out"] = GROUP * (columns - SOURCE + 1), 8
    blocks = [f"{name}.{n + 1}" for name, own in DILATIONS.items() for n in range(len(own))]
    layers |= {f"{block}.{part}": (8, 8) for block in blocks for part in ("widen", "narrow")}
    weights = {f"{name}.weight": chance.normal(0, 0.02, size) for name, size in layers.items()}
    weights |= {f"{name}.bias": np.zeros(size[0]) for name, size in layers.items()}
    weights |= {f"{block}.taps": np.ones((3, 8)) for block in blocks}
    half = np.eye(columns)[1] / 2  # voicing is standardised to −1 or 1
    weights |= {"centre": half, "speech_centre": half, "spread": 1 - half}
    weights |= {"contrast": np.ones(columns), "trust": np.ones(1)}
    card = RefinedCard(**speaking_fields(voice.card), name=voice.card.name, noise_cut=100)
    parts = voice.questions, voice.streams, voice.gv, voice.monophones
    return RefinedVoice(
        card, *parts, network=Network({n: w.astype("f4") for n, w in weights.items()})
    )


@pytest.fixture(scope="module")
def low():
    return calibrated("low", 110, 0.2, (1.0, 1.2), 80.0, 0.2)


@pytest.fixture(scope="module")
def high():
    return calibrated("high", 220, 1.0, (2.0, 3.2), 160.0, 0.6)


def saved(folder, *voices):
    for voice in voices:
        voice.save(folder / voice.card.name)
    return [folder / voice.card.name for voice in voices]


def blended(folder, *voices, **parameters):
    train("blend", saved(folder, *voices), folder / "blend", parameters, jobs=1)
    return voicezoo.load(folder / "blend")


def test_a_blend_weights_each_setting_with_its_stream(tmp_path, low, high):
    blend = blended(tmp_path, low, high, spectrum="3,1", pitch="1,3")
    spectrum, aperiodicity = (blend.card.streams[name] for name in ("spectrum", "aperiodicity"))
    assert (spectrum.postfilter, set(spectrum.gv_limits)) == (0.4, {(1.25, 1.7)})
    assert aperiodicity.noise_cut == 140
    assert blend.card.phonemiser == "tiny 1"
    halfway = (low.say(TEXT).seconds + high.say(TEXT).seconds) / 2
    assert high.say(TEXT).seconds - low.say(TEXT).seconds == pytest.approx(0.4, abs=0.02)
    assert blend.say(TEXT).seconds == pytest.approx(halfway, abs=0.02)
    check_card(blend)


def test_a_blend_that_is_all_one_voice_is_that_voice(tmp_path, low, high):
    blend = blended(tmp_path, low, high, weights="0,1")
    assert blend.card.streams == high.card.streams
    assert np.array_equal(blend.say(TEXT).samples, high.say(TEXT).samples)


def test_a_morph_mixes_the_settings_as_a_saved_blend_does(tmp_path, low, high):
    gv = voicezoo.load("slt").gv["spectrum"]
    flat = replace(gv.leaves, mean=np.ones((1, low.card.space.order + 1), "f4"))
    tied = replace(gv, leaves=replace(flat, variance=flat.mean))
    low, high = (replace(voice, gv={"spectrum": tied}) for voice in (low, high))
    for weight, voice in ((0, low), (1, high), (0.25, blended(tmp_path, low, high, weights="3,1"))):
        morph = low.say(TEXT, {"blend.voice": high, "blend.weight": weight})
        assert np.array_equal(morph.samples, voice.say(TEXT).samples)


@pytest.mark.parametrize(("weights", "limits"), [("2,1", {(1.0, 1.2)}), ("1,2", set())])
def test_limits_are_the_heavier_voices_if_one_has_none(tmp_path, low, weights, limits):
    blend = blended(tmp_path, low, calibrated("old", 150, 1.2, (), 0.0, 0.2), weights=weights)
    assert set(blend.card.streams["spectrum"].gv_limits) == limits


def test_limits_that_do_not_fit_a_blend_are_damage(tmp_path, low, high):
    blend = blended(tmp_path, low, high)
    short = blend.card.streams["spectrum"].model_copy(update={"gv_limits": ((1.0, 2.0),)})
    card = blend.card.model_copy(update={"streams": blend.card.streams | {"spectrum": short}})
    replace(blend, card=card).save(tmp_path / "odd")
    with pytest.raises(VoicezooError, match=r"damaged.*gv_limits"):
        voicezoo.load(tmp_path / "odd")


def test_a_borrowed_emotion_keeps_the_voices_own_settings(tmp_path, high, pool_folder):
    happy = blended(tmp_path, high, emotion="happy", pool=pool_folder)
    assert speaking_fields(happy.card) == speaking_fields(high.card)
    steered = high.say(TEXT, {"blend.emotion": "happy"}, models=[pool_folder])
    assert np.array_equal(happy.say(TEXT).samples, steered.samples)


def test_a_refined_voice_lends_its_trees_and_settings(tmp_path, low, high):
    expected = blended(tmp_path, low, high).say(TEXT).samples
    assert np.array_equal(
        blended(tmp_path, refined(low), refined(high)).say(TEXT).samples, expected
    )
    members = {"members": "a:neutral,a:happy,b:neutral,b:happy"}
    train("pool", saved(tmp_path, refined(low), high) * 2, tmp_path / "pool", members, jobs=1)
    member = voicezoo.load(tmp_path / "pool").voice("a")
    assert np.array_equal(member.say(TEXT).samples, low.say(TEXT).samples)


@pytest.mark.filterwarnings("ignore:too few styles")
def test_an_emotion_voice_keeps_the_neutral_voices_settings(tmp_path, low, high):
    sources = saved(tmp_path, refined(low), high)
    train("emotion", sources, tmp_path / "styled", {"styles": "neutral,sad"}, jobs=1)
    assert speaking_fields(voicezoo.load(tmp_path / "styled").card) == speaking_fields(low.card)


@pytest.mark.parametrize(
    "controls",
    [{"emotion.angry": 1}, {"quality.gender": 1}, {"blend.emotion": "sad"}, {"blend.voice": "bdl"}],
    ids=str,
)
def test_a_refined_voice_is_steered_as_its_trees_are(low, controls):
    def mean_pitch(voice, controls):
        return np.nanmean(voice.say(TEXT, controls).streams["pitch"])

    left = {"refiner.amount": 0.5 if "blend.voice" in controls else 1}  # a morph fades it
    plain = mean_pitch(low, controls) - mean_pitch(low, {})
    better = mean_pitch(refined(low), controls) - mean_pitch(refined(low), left)
    assert abs(plain) > 0.01
    assert better == pytest.approx(plain, abs=0.005)
