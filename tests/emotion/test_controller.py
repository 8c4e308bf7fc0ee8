import json

import numpy as np
import pytest

import voicezoo
from voicezoo import cli
from voicezoo.errors import VoicezooError, VoicezooWarning
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.text import Span
from voicezoo.hsmm.utterance import Utterance
from voicezoo.speaking.controls import Ramp

TEXT = "Nobody told me that the parcel had already arrived."


@pytest.fixture(scope="module")
def slt():
    return voicezoo.load("slt")


@pytest.fixture(scope="module")
def plain(slt):
    return slt.say(TEXT)


def semitones(speech):
    return 12 * np.log2(speech.f0[speech.f0 > 0])


def test_neutral_gives_the_plain_samples(slt, plain):
    for controls in ({"happy": 0}, {"arousal": 0, "valence": 0, "mapping": "mds"}):
        speech = slt.say(TEXT, {f"emotion.{name}": value for name, value in controls.items()})
        assert np.array_equal(speech.samples, plain.samples)


@pytest.mark.parametrize(
    ("style", "effect"),
    [
        ("happy", lambda speech: semitones(speech).mean()),
        ("happy", lambda speech: semitones(speech).std()),
        ("angry", lambda speech: speech.samples.std()),
        ("sad", lambda speech: speech.seconds),
    ],
)
def test_the_effect_grows_with_the_strength(slt, style, effect):
    effects = [effect(slt.say(TEXT, {f"emotion.{style}": each})) for each in (0, 0.5, 1, 1.5)]
    assert (np.diff(effects) > 0).all()


def test_an_emotions_mean_on_the_plane_is_that_emotion(slt):
    anchor = voicezoo.load("emotion").card.anchors["angry"]
    pointed = slt.say(TEXT, {"emotion.arousal": anchor.arousal, "emotion.valence": anchor.valence})
    assert pointed.f0 == pytest.approx(slt.say(TEXT, {"emotion.angry": 1}).f0, rel=1e-4)


@pytest.mark.parametrize(
    "controls",
    [
        {"angry": 2},
        {"angry": 2, "happy": 2, "sad": 2, "arousal": 1},
        {"arousal": -1, "valence": 1, "mapping": "av"},
        {"arousal": 1, "valence": -1, "mapping": "mds"},
    ],
)
def test_extremes_neither_clip_nor_leave_a_voices_pitch(slt, controls):
    speech = slt.say(TEXT, {f"emotion.{name}": value for name, value in controls.items()})
    assert 0.05 < np.abs(speech.samples).max() < 0.99
    assert speech.f0.max() < 1200


def test_emotion_on_the_last_word_leaves_the_first_alone(slt, plain):
    start, last = TEXT.rsplit(" ", 1)
    speech = slt.say([start + " ", Span(last, {"emotion.happy": 1})])
    assert speech.f0[:200] == pytest.approx(plain.f0[:200], rel=0.01)
    assert semitones(speech)[-40:].mean() > semitones(plain)[-40:].mean() + 2


def test_it_carries_over_to_another_rate_and_language(shared):
    voice = voicezoo.load(shared / "htsvoices/mei/mei_normal.htsvoice")
    labels = Utterance(read_labels(min((shared / "htsvoices/labels-ja").glob("*.lab"))).labels)
    with pytest.warns(VoicezooWarning, match="ignore context"):
        happy = voice.say(labels, {"emotion.happy": 1})
    assert 4 < semitones(happy).mean() - semitones(voice.say(labels)).mean() < 9


def test_bad_controls_are_explained(slt):
    with pytest.raises(VoicezooError, match="from 0 to 2"):
        slt.say(TEXT, {"emotion.sad": 3})
    with pytest.raises(VoicezooError, match=r"did you mean 'emotion\.happy'"):
        slt.say(TEXT, {"emotion.hapy": 1})


def test_show_draws_the_plane(tmp_path):
    assert cli.run(["show", "emotion", "--plot", str(tmp_path / "plane.svg")]) == 0
    drawn = (tmp_path / "plane.svg").read_text()
    assert all(word in drawn for word in ("arousal", "MDS", "happy"))


@pytest.mark.parametrize(
    "edit",
    [
        lambda card: card["anchors"].pop("neutral"),
        lambda card: card["anchors"].pop("sad"),
        lambda card: card["styles"].reverse(),
    ],
)
def test_a_card_that_disagrees_with_its_weights_is_refused(tmp_path, edit):
    voicezoo.load("emotion").save(tmp_path / "model")
    path = tmp_path / "model/card.json"
    card = json.loads(path.read_text("utf-8"))
    edit(card)
    path.write_text(json.dumps(card))
    with pytest.raises(VoicezooError, match="damaged"):
        voicezoo.load(path.parent)


def test_a_low_voice_rises_more_than_a_high_one(slt):
    def rise(voice):
        angry, neutral = (voice.say(TEXT, {"emotion.angry": each}) for each in (1, 0))
        return semitones(angry).mean() - semitones(neutral).mean()

    assert rise(voicezoo.load("bdl")) > rise(slt) + 0.8


def test_a_ramp_across_the_plane_arrives_at_the_end(slt, plain):
    speech = slt.say(TEXT, {"emotion.valence": Ramp(0.0, 0.9)})
    early, late = (semitones(speech)[at] - semitones(plain)[at] for at in np.s_[:30, -30:])
    assert late.mean() > early.mean() + 1
