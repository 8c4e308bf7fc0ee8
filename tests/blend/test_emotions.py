import json

import numpy as np
import pytest

import voicezoo
from voicezoo import Span, VoicezooError
from voicezoo.cli import run
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.utterance import Utterance
from voicezoo.speaking.descriptions import describe_controls
from voicezoo.speaking.steering import controller_for
from voicezoo.training.trainer import train
from voicezoo_blend.selection import choose

TEXT = "Many yellow lilies grow near our mill."
HAPPY = {"blend.emotion": "happy"}


@pytest.fixture(scope="module")
def pool(pool_folder):
    return voicezoo.load(pool_folder)


@pytest.mark.parametrize(("neighbours", "rise"), [(1, 4), (2, 3), (9, 5)])
def test_the_nearest_speakers_lend_their_difference(pool, make_voice, semitones, neighbours, rise):
    voice = make_voice("new", 140, 1.04)
    speech = voice.say(TEXT, {**HAPPY, "blend.neighbours": neighbours}, models=[pool])
    assert semitones(voice.say(TEXT), speech) == pytest.approx(rise, abs=0.1)


def test_durations_change_by_the_speakers_ratio(pool, make_voice):
    voice = make_voice("slow", 140, length=3)
    speeches = (voice.say(TEXT, controls, models=[pool]) for controls in ({}, HAPPY))
    plain, happy = (each.words[-1].end - each.words[0].start for each in speeches)
    assert happy / plain == pytest.approx(np.cbrt(0.9 * 0.8 * 0.6), abs=0.03)


def test_the_papers_rule_heads_for_the_guides_emotion(pool, make_voice, semitones):
    # The guide is mid, happy at 189 Hz. Its own happy voice is nearest too, so low's (112 Hz)
    # or high's (404 Hz) must serve: from 170 Hz that is low's, and no share of it helps.
    choice = choose(make_voice("new", 170), pool, "happy")["pitch"]
    assert (choice.guide, choice.partner, choice.weight) == ("mid", "low", 1)
    # From 105 Hz, a tenth of mid's 189 Hz comes closest to the guide's 112 Hz.
    voice = make_voice("new", 105)
    choice = choose(voice, pool, "happy")["pitch"]
    assert (choice.guide, choice.partner, choice.weight) == ("low", "mid", 0.9)
    speech = voice.say(TEXT, {**HAPPY, "blend.method": "interpolation"}, models=[pool])
    assert semitones(voice.say(TEXT), speech) == pytest.approx(1.2 * np.log2(189 / 105), abs=0.05)


def test_an_emotion_can_cover_part_of_a_sentence(pool, make_voice):
    voice = make_voice("new", 140)
    text = ["Many yellow lilies grow ", Span("near our mill.", HAPPY)]
    plain, mixed = (voice.say(each, models=[pool]).f0 for each in (TEXT, text))
    assert mixed[:150] == pytest.approx(plain[:150], rel=1e-3)
    assert mixed[mixed > 0][-20] / plain[plain > 0][-20] == pytest.approx(2 ** (5 / 12), rel=0.03)


def test_the_pools_emotions_are_the_choices(pool, make_voice):
    voice = make_voice("new", 140)
    controls = describe_controls("blend", controller_for(voice, "blend", [pool]).options)
    assert {c["name"]: c["choices"] for c in controls}["blend.emotion"] == ["neutral", "happy"]
    with pytest.raises(VoicezooError, match="'neutral' or 'happy'"):
        voice.say(TEXT, {"blend.emotion": "sad"}, models=[pool])


def test_the_bundled_pool_gives_bdl_three_emotions(semitones):
    voice = voicezoo.load("bdl")
    plain = voice.say(TEXT)
    angry, happy, sad = (voice.say(TEXT, {"blend.emotion": e}) for e in ("angry", "happy", "sad"))
    assert min(semitones(plain, angry), semitones(plain, happy)) > 3 > semitones(plain, sad)
    assert sad.seconds > 1.05 * plain.seconds


def test_mei_and_tohoku_give_nitech_three_emotions(shared, tmp_path, semitones):
    folder = shared / "htsvoices"
    pool = train("pool", [folder / "mei", folder / "tohoku-f01"], tmp_path / "pool", jobs=1)
    assert pool.card.speakers["tohoku-f01"] == ("neutral", "angry", "happy", "sad")
    man = voicezoo.load(folder / "nitech-m001")
    labels = Utterance(read_labels(min((folder / "labels-ja").glob("*.lab"))).labels)
    for emotion in pool.card.emotions:
        lent = [
            semitones(pool.voice(name).say(labels), pool.voice(name, emotion).say(labels))
            for name in pool.card.speakers
        ]
        speech = man.say(labels, {"blend.emotion": emotion}, models=[pool])
        assert semitones(man.say(labels), speech) == pytest.approx(np.mean(lent), abs=0.6)


def test_explain(pool_folder, make_voice, tmp_path, capsys):
    make_voice("new", 105).save(tmp_path / "new")
    command = ["blend", "explain", "happy", "-v", str(tmp_path / "new"), "--with", str(pool_folder)]
    assert run(command) == 0
    assert "mid, whose happy voice is the second nearest" in capsys.readouterr().out
    assert run([*command, "--json", "-c", "blend.neighbours=2"]) == 0
    pitch = json.loads(capsys.readouterr().out)["pitch"]
    assert (pitch["neighbours"], pitch["weight"]) == (["low", "mid"], 0.9)
    assert run([*command[:2], "hapy", *command[3:]]) == 1
    assert "did you mean 'happy'" in capsys.readouterr().err


def test_distances(pool_folder, make_voice, tmp_path, capsys):
    make_voice("\x1b[2Jnew", 230, 1.2).save(new := tmp_path / "new")
    assert run(["blend", "distances", str(pool_folder), "--json"]) == 0
    table = np.array(json.loads(capsys.readouterr().out)["distances"])
    assert (table == table.T).all()
    assert (table > 0).sum() == 6
    command = ["blend", "distances", str(pool_folder), "--to", str(new)]
    assert run([*command, "--plot", str(tmp_path / "map.png")]) == 0
    header, *rows = capsys.readouterr().out.splitlines()
    assert "\x1b" not in header
    assert min(map(str.split, rows), key=lambda row: float(row[1]))[0] == "high"
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
    assert run(["show", str(pool_folder), "--plot", str(tmp_path / "pool.png")]) == 0
    assert run(["blend", "distances", str(new)]) == 1
