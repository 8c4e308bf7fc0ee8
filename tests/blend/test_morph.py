from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from voicezoo import Ramp, Span, VoicezooError, VoicezooWarning
from voicezoo.hsmm.utterance import Utterance
from voicezoo.plugin import plain_voice
from voicezoo.speaking.steering import controller_for
from voicezoo.testing import tiny_voice
from voicezoo_blend.distance import distance_table

TEXT = "Many yellow lilies grow near our mill."


def morph(voice, other, text=TEXT, **controls):
    return voice.say(text, {"blend.voice": other, **{f"blend.{n}": v for n, v in controls.items()}})


def usual_level(speech):
    """The median frame's. An HTS voice's global variance takes the peaks past another's limits."""
    return np.median(speech.samples.reshape(len(speech.f0), -1).std(axis=1)[speech.f0 > 0])


def with_card(voice, **fields):
    return replace(voice, card=voice.card.model_copy(update=fields))


@pytest.mark.parametrize("weighting", ["fixed", "occupancy"])
def test_the_ends_are_the_two_voices_exactly(weighting):
    slt, bdl = voicezoo.load("slt"), voicezoo.load("bdl")
    for weight, voice in enumerate((slt, plain_voice(bdl))):  # only the first's refiner is used
        speech = morph(slt, "bdl", weight=weight, weighting=weighting)
        assert np.array_equal(speech.samples, voice.say(TEXT).samples)


def test_the_ends_are_exact_when_only_one_voice_has_global_variance():
    slt, flat = plain_voice(voicezoo.load("slt")), replace(plain_voice(voicezoo.load("bdl")), gv={})
    for first, second in ((slt, flat), (flat, slt)):
        for weight, voice in enumerate((first, second)):
            speech = morph(first, second, weight=weight)
            assert np.array_equal(speech.samples, voice.say(TEXT).samples)


def test_each_stream_has_its_own_weight(make_voice, semitones):
    low, high = make_voice("low", 110), make_voice("high", 220, 1.2, length=2)
    plain, speech = low.say(TEXT), morph(low, high, weight=0, pitch=0.25)
    assert semitones(plain, speech) == pytest.approx(3, abs=0.05)
    assert np.array_equal(speech.streams["spectrum"], plain.streams["spectrum"])
    assert morph(low, high, duration=1).seconds == high.say(TEXT).seconds


def test_a_ramp_slides_and_a_span_stays_in_its_place():
    low, high = tiny_voice(110), tiny_voice(220)
    plain = low.say(TEXT).f0
    ratio = morph(low, high, weight=Ramp(0.0, 1.0)).f0[plain > 0] / plain[plain > 0]
    assert ratio[0] < 1.1 < 1.8 < ratio[-1]
    text = ["Many yellow lilies grow ", Span("near our mill.", {"blend.voice": high})]
    ratio = low.say(text, {"blend.weight": 1}).f0[plain > 0] / plain[plain > 0]
    assert ratio[[20, -20]] == pytest.approx([1, 2], rel=0.01)


def test_pitch_does_not_jump_where_only_one_voice_is_voiced():
    low, high = tiny_voice(110), tiny_voice(220)
    tied = high.streams["pitch"]
    blank = np.arange(len(tied.leaves.mean)) % 3 == 0
    mean, voiced = tied.leaves.mean * ~blank[:, None], tied.leaves.voiced * ~blank
    gappy = replace(tied, leaves=replace(tied.leaves, mean=mean, voiced=voiced))
    f0 = morph(low, replace(high, streams={**high.streams, "pitch": gappy}), weight=0.4).f0
    expected = morph(low, high, weight=0.4).f0
    assert f0[f0 > 0] == pytest.approx(expected[f0 > 0], rel=0.05)


def test_a_morph_does_not_load_the_pool():
    low = replace(tiny_voice(111))
    morph(low, tiny_voice(220))
    assert "pool" not in vars(controller_for(low, "blend"))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"labels": "hts-japanese"}, r"labels differ \(hts-english and hts-japanese\)"),
        ({"states": 3}, r"states in a phone differ \(5 and 3\)"),
        ({"language": "de"}, r"languages differ \(en and de\)"),
    ],
)
def test_voices_that_cannot_be_blended_say_what_differs(fields, message):
    with pytest.raises(VoicezooError, match=message):
        morph(tiny_voice(), with_card(tiny_voice(), **fields))


def test_mistaken_controls_are_explained():
    with pytest.raises(VoicezooError, match="must be a voice"):
        morph(tiny_voice(), ["bdl"])
    with pytest.warns(VoicezooWarning, match=r"without blend\.voice"):
        tiny_voice().say(TEXT, {"blend.weight": 0.3})


def test_derived_monophones_are_near_the_trained_ones():
    slt, bdl = voicezoo.load("slt"), voicezoo.load("bdl")
    columns = [(slt.card, slt.monophones), (bdl.card, bdl.monophones)]
    table = distance_table([(slt.card, replace(slt, monophones=None).phone_models)], columns)
    for stream in ("spectrum", "pitch"):
        assert table[stream][0, 0] < 0.25 * table[stream][0, 1]


def test_voices_of_another_rate_order_and_warping_blend(shared, semitones):
    wide, bdl = voicezoo.load(shared / "htsvoices/slt-48k"), voicezoo.load("bdl")
    for voice, other in ((wide, bdl), (bdl, wide)):
        speech, wanted = morph(voice, other, weight=1), other.say(TEXT)
        assert speech.rate == voice.card.space.rate
        assert speech.seconds == pytest.approx(wanted.seconds)
        assert semitones(wanted, speech) == pytest.approx(0, abs=0.3)
        assert usual_level(speech) == pytest.approx(usual_level(wanted), rel=0.5)
    with pytest.raises(VoicezooError, match="cannot be weighted by occupancy"):
        morph(bdl, wide, weighting="occupancy")


def test_imported_japanese_voices_morph_exactly(shared):
    mei = voicezoo.load(shared / "htsvoices/mei/mei_normal.htsvoice")
    man = voicezoo.load(shared / "htsvoices/nitech-m001")
    lines = min((shared / "htsvoices/labels-ja").glob("*.lab")).read_text().splitlines()
    labels = Utterance(tuple(line.split()[-1] for line in lines))
    assert np.array_equal(morph(mei, man, labels, weight=1).samples, man.say(labels).samples)
    with pytest.raises(VoicezooError, match=r"labels differ.*give a pool"):
        man.say(labels, {"blend.emotion": "sad"})
