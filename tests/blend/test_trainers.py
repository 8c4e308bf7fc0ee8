import numpy as np
import pytest

import voicezoo
from voicezoo import VoicezooError, VoicezooWarning
from voicezoo.cli import run
from voicezoo.hsmm.labels import centre_phone
from voicezoo.registry import front_end
from voicezoo.testing import check_card, tiny_corpus, tiny_voice
from voicezoo.training.trainer import train
from voicezoo_blend.training import pool as pool_training
from voicezoo_blend.training.foreign import relabelled
from voicezoo_blend.training.members import roster

TEXT = "Many yellow lilies grow near our mill."
STYLES = {"speakers": 2, "emotions": ["neutral", "happy"]}
PLANTED_RISE = 5


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return tiny_corpus(tmp_path_factory.mktemp("corpus"), 4, **STYLES)


@pytest.fixture(scope="module")
def labelled(tmp_path_factory):
    return tiny_corpus(tmp_path_factory.mktemp("labelled"), 4, labels=True, **STYLES)


@pytest.fixture(scope="module")
def adapted(corpus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("models") / "pool"
    return train("pool", corpus, folder, {"base": tiny_voice(165, 1.07)}, jobs=1)


def rise(pool, semitones, voice=None, text=TEXT):
    voice = voice or tiny_voice(145)
    return semitones(voice.say(text), voice.say(text, {"blend.emotion": "happy"}, models=[pool]))


def test_a_pool_of_transforms_recovers_the_planted_emotion(adapted, semitones):
    assert adapted.card.speakers == dict.fromkeys(("s1", "s2"), ("neutral", "happy"))
    assert rise(adapted, semitones) == pytest.approx(PLANTED_RISE, abs=0.7)
    assert semitones(adapted.voice("s1").say(TEXT), adapted.voice("s2").say(TEXT)) > 5


def test_a_corpus_with_other_labels_is_adapted_across(labelled, tmp_path, semitones):
    pool = train("pool", labelled, tmp_path / "pool", {"base": tiny_voice(165, 1.07)}, jobs=1)
    assert rise(pool, semitones) == pytest.approx(PLANTED_RISE, abs=0.7)


def test_a_corpus_with_other_labels_gets_its_own_base(labelled, tmp_path):
    pool = train("pool", labelled, tmp_path / "pool", jobs=1)
    assert pool.card.labels == "phones"
    plain, happy = (pool.sketch("s1", e)[1].streams["pitch"] for e in ("neutral", "happy"))
    change = (happy.mean - plain.mean)[plain.voiced > 0.9, 0].mean()
    assert 12 * change / np.log(2) == pytest.approx(PLANTED_RISE, abs=0.7)


def test_ample_members_are_trained_from_scratch(corpus, tmp_path, semitones, monkeypatch):
    monkeypatch.setattr(pool_training, "AMPLE", 4)
    pool = train("pool", corpus, tmp_path / "pool", jobs=1)
    assert pool.base is None
    assert rise(pool, semitones) == pytest.approx(PLANTED_RISE, abs=0.7)


@pytest.mark.parametrize("phones", ["pau A B C A B sil sp C pau", "A B pau C"])
def test_relabelling_keeps_every_phone_in_its_place(phones):
    mapping = {"A": "m", "B": "aa", "C": "s"}
    labels = relabelled(phones.split(), mapping, front_end("en")).labels
    assert list(map(centre_phone, labels)) == [mapping.get(p, "pau") for p in phones.split()]


def test_adapting_the_emotional_average_ends_at_the_neutral_speaker(adapted, tmp_path):
    parameters = {"pool": adapted, "emotion": "happy", "method": "adaptation"}
    voice = train("blend", tiny_corpus(tmp_path / "corpus", 4), tmp_path / "v", parameters, jobs=1)
    f0 = voice.say(TEXT).f0
    assert np.median(f0[f0 > 0]) == pytest.approx(132, rel=0.1)


def test_a_saved_emotion_speaks_as_the_control_does(pool_folder, make_voice, tmp_path):
    make_voice("new", 105).save(tmp_path / "new")
    for method in ("difference", "interpolation"):
        given = {"emotion": "happy", "method": method}
        saved = train("blend", tmp_path / "new", tmp_path / "v", {**given, "pool": pool_folder})
        controls = {f"blend.{name}": value for name, value in given.items()}
        live = voicezoo.load(tmp_path / "new").say(TEXT, controls, models=[pool_folder])
        assert np.array_equal(saved.say(TEXT).samples, live.samples)


def test_three_voices_and_an_emotion(voices, pool_folder, tmp_path, semitones):
    sources = [voices / f"{name}_normal" for name in ("low", "mid", "high")]
    parameters = {"weights": "2,1,1", "emotion": "happy", "pool": pool_folder}
    saved = train("blend", sources, tmp_path / "v", parameters)
    expected = 12 * np.log2(1.5 * 2.4) / 4 + 5
    found = semitones(voicezoo.load(sources[0]).say(TEXT), saved.say(TEXT))
    assert found == pytest.approx(expected, abs=0.1)
    check_card(saved)


def test_a_saved_morph_exports(tmp_path, semitones):
    saved = train("blend", ["slt", "bdl"], tmp_path / "v", {"weights": "0.4,0.6"})
    assert any("ARCTIC" in line for line in saved.card.credit)
    assert run(["export", str(tmp_path / "v"), "-o", str(tmp_path / "v.htsvoice")]) == 0
    exported, speech = voicezoo.load(tmp_path / "v.htsvoice").say(TEXT), saved.say(TEXT)
    assert semitones(speech, exported) == pytest.approx(0, abs=0.7)
    ours, theirs = (each.words[-1].end - each.words[0].start for each in (speech, exported))
    assert theirs == pytest.approx(ours, rel=0.1)  # an export has no learnt pauses


@pytest.mark.parametrize(
    ("method", "names", "parameters", "message"),
    [
        ("pool", "low_normal low_happy", {}, "at least two speakers, and there is only 'low'"),
        ("pool", "low_happy mid_happy", {}, "no speaker has a neutral style"),
        ("pool", "low_normal low_happy mid_normal", {}, "both neutral and the same other"),
        ("pool", "low_normal low_normal", {}, "two voices are 'low:neutral'"),
        ("pool", "low_normal mid_normal", {"members": "a:sad"}, "names 1 voices, and there are 2"),
        ("pool", "low_normal mid_normal", {"members": "a,b"}, "cannot tell the speaker"),
        ("pool", ".", {"speakers": "lo,mid"}, "did you mean 'low'"),
        ("blend", "low_normal", {}, "two or more voices"),
        ("blend", "low_normal mid_normal", {"weights": "1"}, "a number for each of the 2"),
        ("blend", "low_normal mid_normal", {"pitch": "1,nan"}, "pitch cannot be"),
        ("blend", "low_normal mid_normal", {"weights": "2,-1"}, "none negative"),
        ("blend", "low_normal", {"emotion": "sad", "pool": "slt"}, "not a pool"),
        ("blend", "low_normal", {"emotion": "sad", "method": "adaptation"}, "needs a corpus"),
    ],
)
def test_mistakes_are_explained(voices, tmp_path, method, names, parameters, message):
    with pytest.raises(VoicezooError, match=message):
        train(method, [voices / name for name in names.split()], tmp_path / "v", parameters, jobs=1)
    assert not (tmp_path / "v").exists()


def test_a_corpus_needs_emotions(tmp_path):
    with pytest.raises(VoicezooError, match="no emotion column"):
        train("pool", tiny_corpus(tmp_path / "corpus", 1, speakers=2), tmp_path / "v", jobs=1)


def test_what_cannot_be_used_is_left_out_with_a_warning():
    members = [(s, e) for s in "ab" for e in ("sad", "neutral")] + [("a", "coy"), ("c", "sad")]
    with pytest.warns(VoicezooWarning) as warnings:
        assert roster(members) == dict.fromkeys("ab", ("neutral", "sad"))
    assert [str(each.message).split(":")[0] for each in warnings] == [
        "left out 'coy'",
        "left out 'c'",
    ]
