"""The built-in index, against a mirror that holds the real files."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import voicezoo
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.utterance import Utterance
from voicezoo_zoo.indexes import entries


@pytest.fixture
def rows(shared):
    with (shared / "public-voices.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.fixture
def stocked(mirror, rows, shared):
    for row in filter(lambda row: row["copy here"], rows):
        address = "{repository}/{commit}/{path}".format(**row)
        mirror.files[address] = (shared / row["copy here"]).read_bytes()
    return mirror


def pitch(speech):
    return np.log2(speech.f0[speech.f0 > 0]).mean() * 12


def test_the_index_has_each_public_file(mirror, rows):
    keys = ("role", "repository", "commit", "path", "bytes", "sha256")
    indexed = {
        (name, entry.language, *(str(getattr(file, key)) for key in keys))
        for name, (_, entry) in entries().items()
        for file in entry.files
    }
    assert indexed == {(row["name"], row["language"], *map(row.get, keys)) for row in rows}
    limited = {name for name, (_, entry) in entries().items() if entry.card().caution}
    assert limited == {r["name"] for r in rows if "NC" in r["licence"] or "not" in r["licence"]}


def test_they_are_listed_and_found_with_no_network(mirror, command, refused):
    listed = json.loads(command("list", "--all", "--language", "JA", "--json").out)
    assert {"mei", "mei-happy", "nitech-m001"} <= {m["name"] for m in listed if not m["installed"]}
    assert {model["language"] for model in listed} == {"ja"}
    assert "mei-happy" not in command("list").out
    found = json.loads(command("search", "slt", "voice", "--json").out)
    assert {("slt", "bundled"), ("hts-slt", "index")} <= {(m["name"], m["source"]) for m in found}
    trainings = [("train", method, "hts-slt", "slt", "-o", "v") for method in ("emotion", "blend")]
    for words in (("say", "Hi.", "-v", "hts-slt"), ("push", "hts-slt", "ana/slt"), *trainings):
        refused(command(*words), "run `voicezoo pull hts-slt`")
    refused(command("say", "Hi.", "-v", "hts-stl"), "did you mean 'hts-slt'")
    refused(command("pull", "mie-happy"), "did you mean 'mei-happy'")
    assert Path(command("pull", "slt").out.strip()).name == "slt"
    assert not mirror.requests


@pytest.mark.parametrize(
    ("name", "original", "notice"),
    [
        ("hts-slt", "slt-48k", "Carnegie Mellon University"),
        ("rhvoice-slt", "rhvoice-slt-24k", "distributed under the CMU license"),
    ],
)
def test_pull_then_speak_and_steer_offline(stocked, command, shared, name, original, notice):
    result = command("pull", name)
    assert (result.status, result.err) == (0, "")
    assert notice in Path(result.out.strip(), "LICENSE").read_text("utf-8")
    stocked.requests.clear()
    assert command("pull", name) == result
    voice, (_, entry), text = voicezoo.load(name), entries()[name], "We are all well."
    card = voice.card
    assert (card.name, card.licence, card.space.rate) == (name, entry.licence, entry.rate)
    speech = voice.say(text)
    expected = voicezoo.load(shared / "htsvoices" / original).say(text)
    np.testing.assert_allclose(speech.samples, expected.samples, atol=1e-3)
    assert pitch(voice.say(text, {"prosody.pitch": 3})) == pytest.approx(pitch(speech) + 3, abs=0.1)
    assert not stocked.requests
    (row,) = [m for m in json.loads(command("list", "--all", "--json").out) if m["name"] == name]
    assert row["installed"]


@pytest.mark.parametrize(
    ("name", "files"), [("mei", "mei/mei_{}"), ("tohoku-f01", "tohoku-f01/tohoku-f01-{}")]
)
def test_a_recipe_gives_one_voice_with_its_styles_as_controls(
    stocked, command, shared, name, files
):
    assert command("pull", name)[::2] == (0, "")
    assert len(stocked.requests) == 5
    voice, voices = voicezoo.load(name), shared / "htsvoices"
    assert len(voice.card.notices) == 1
    assert "Creative Commons" in voice.card.notices[0]
    labels = Utterance(read_labels(min((voices / "labels-ja").glob("*.lab"))).labels)
    neutral = pitch(voice.say(labels))
    for style in ("happy", "sad"):
        own = voicezoo.load(voices / f"{files.format(style)}.htsvoice").say(labels)
        steered = voice.say(labels, {f"emotion.{style}": 1})
        assert pitch(steered) == pytest.approx(pitch(own), abs=0.3)
        assert steered.seconds == pytest.approx(own.seconds, rel=0.03)
        assert abs(pitch(steered) - neutral) > 0.5
    assert [f.name for f in Path("cache/voices").iterdir() if f.is_dir()] == [name]
