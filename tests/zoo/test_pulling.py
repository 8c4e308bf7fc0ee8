"""Indexes of one's own, and all that can go wrong with a pull."""

import errno
import hashlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import voicezoo
from voicezoo.testing import tiny_voice
from voicezoo_hts.export import write_voice
from voicezoo_zoo.index import Index

VOICES = Path("cache/voices")


def file(role, url, data):
    digest = hashlib.sha256(data).hexdigest()
    return {"role": role, "url": url, "bytes": len(data), "sha256": digest}


@pytest.fixture
def offer(mirror, command):
    """Serve an index with one voice, `tiny`, and add it."""

    def put(pitch=130, **fields):
        write_voice(tiny_voice(pitch), "made.htsvoice")
        files = {
            "voice": ("a é.bin", Path("made.htsvoice").read_bytes()),
            "notice": ("n", b"Mine."),
        }
        entry = {"name": "tiny", "language": "en", "licence": "MIT"}
        entry["files"] = [file(role, *each) for role, each in files.items()]
        index = json.dumps({"format": 1, "voices": [entry | fields]}).encode()
        mirror.files = {f"my/{name}": data for name, data in (*files.values(), ("Own.json", index))}
        result = command("index", "add", f"{mirror.url}/my/Own.json")
        mirror.requests.clear()
        return result

    return put


def left():
    """What is in the cache, other than locks."""
    return sorted(path.name for path in VOICES.glob("*") if path.suffix != ".lock")


def start(*arguments, before=""):
    script = f"{before}\nfrom voicezoo.cli import main; main()"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-B", "-c", script, *arguments], text=True, **pipes)


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never happened")


def test_add_pull_update_and_remove(offer, command, refused):
    assert offer() == (0, "", "added the index own: tiny\n")
    assert command("index", "list").out.split()[-2:] == ["own", "1"]
    assert command("pull", "tiny").status == 0
    assert voicezoo.load("tiny").card.notices == ("Mine.",)
    offer(200)
    assert voicezoo.load("tiny").usual_pitch < 160
    command("pull", "tiny")
    assert command("index", "remove", "own").status == 0
    assert voicezoo.load("tiny").usual_pitch > 160
    assert command("remove", "tiny").status == 0
    assert not left()
    refused(command("show", "tiny"), "unknown model")
    for name in ("tiny", "slt", "..", ""):
        refused(command("remove", name), "was not pulled")
    refused(command("index", "remove", "built-in"), "cannot be removed")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_index_on_disk_with_trained_voices_and_a_blend(command, encoding):
    voices = []
    for name, pitch in (("low", 100), ("high", 200)):
        tiny_voice(pitch).save(f"my voices/{name}")
        places = {"card": f"{name}/card.json", "weights": f"{name}/weights.safetensors"}
        files = [file(role, at, Path("my voices", at).read_bytes()) for role, at in places.items()]
        voices.append({"name": name, "language": "en", "licence": "MIT", "files": files})
    recipe = {"method": "blend", "sources": ["low", "high"]}
    voices.append({"name": "middle", "language": "en", "licence": "MIT", "recipe": recipe})
    text = json.dumps({"$schema": "index.schema.json", "format": 1, "voices": voices}, indent=1)
    Path("my voices/index.json").write_text(text, encoding, newline="\r\n")
    assert command("index", "add", "my voices/index.json", "--name", "mine").status == 0
    assert command("pull", "middle")[::2] == (0, "")
    assert 120 < voicezoo.load("middle").usual_pitch < 165
    credit = " ".join(voicezoo.load("middle").card.credit)
    assert "From weights.safetensors (SHA-256" in credit
    assert "/" not in credit


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"name": "../out"}, "voices.0.name"),
        ({"name": "slt"}, "slt is already in use"),
        ({"name": "mei"}, "mei is already in use"),
        ({"license": "MIT"}, "voices.0.license, no such key"),
        ({"files": []}, "give one of"),
        ({"files": [file("voice", "", b"")]}, "give either url"),
        ({"files": [file("voice", "file:///made.htsvoice", b"")]}, "not an http(s) URL"),
        ({"files": [], "recipe": {"method": "blend", "sources": ["tiny"] * 2}}, "has no files"),
        (
            {"recipe": {"method": "blend", "sources": [*"ab"], "parameters": {"notice": "x"}}},
            "notice",
        ),
    ],
)
def test_a_bad_index_is_refused_and_the_last_one_kept(offer, command, refused, fields, why):
    offer()
    refused(offer(**fields), why)
    assert "tiny" in command("list", "--all").out


def test_another_index_of_the_same_file_name_replaces_nothing_unasked(offer, command, refused):
    offer()
    other = {"name": "other", "language": "en", "files": [file("voice", "a", b"")]}
    Path("own.json").write_text(json.dumps({"format": 1, "voices": [other]}))
    refused(command("index", "add", "own.json"), "already called own", "--name")
    assert "tiny" in command("list", "--all").out
    assert command("index", "add", Path("own.json").resolve().as_uri(), "--name", "own").status == 0
    assert "tiny" not in command("list", "--all").out


def test_what_is_not_an_index(mirror, command, refused):
    for text, why in (("<html>", "not JSON"), ("[]", "an object"), ('{"format": 2}', "upgrade")):
        Path("a.json").write_text(text)
        refused(command("index", "add", "a.json"), why)
    refused(command("index", "add", "lost.json"), "cannot read", "No such file")
    refused(command("index", "add", f"{mirror.url}/lost.json"), "404")
    Path("cache/indexes").mkdir(parents=True)
    Path("cache/indexes/rotten.json").write_text("{")
    result = command("list", "--all")
    assert "mei" in result.out
    assert "voicezoo index remove rotten" in result.err


@pytest.mark.parametrize("licence", ["CC-BY-NC-ND-4.0", "not stated"])
def test_a_limiting_licence_is_told_on_pulling_exporting_and_training(offer, command, licence):
    offer(licence=licence)
    blend = ("train", "blend", "tiny", "tiny", "-o", "blend", "--jobs", 1)
    for words in (("pull", "tiny"), ("export", "tiny", "-o", "a.htsvoice"), blend):
        result = command(*words)
        assert result.status == 0
        assert f"warning: the licence of tiny ({licence})" in result.err


def test_passing_faults_are_tried_again(offer, mirror, command):
    offer()
    mirror.faults = [503, "cut", "garbled", None, 429]
    assert command("pull", "tiny")[::2] == (0, "")
    assert len(mirror.requests) == 6


@pytest.mark.parametrize(
    ("fault", "why", "tries"),
    [
        ("garbled", "does not match the SHA-256", 4),
        ("endless", "is longer than the", 4),
        ("cut", "was cut during a é.bin", 4),
        (503, "answered 503", 4),
        (404, "answered 404 (Not Found) for a é.bin", 1),
    ],
)
def test_a_lasting_fault_leaves_the_cache_as_it_was(
    offer, mirror, command, refused, fault, why, tries
):
    for pitch, before in ((100, []), (200, ["tiny"])):
        offer(pitch)
        mirror.faults = [fault] * tries
        refused(command("pull", "tiny"), "cannot pull tiny", why)
        assert (left(), len(mirror.requests)) == (before, tries)
        assert not before or voicezoo.load("tiny").usual_pitch < 130
        assert command("pull", "tiny").status == 0


def test_a_key_in_an_address_stays_out_of_the_card(offer, mirror, command):
    offer()
    data = mirror.files["my/a é.bin"]
    offer(files=[file("voice", "v?key=secret", data)])
    mirror.files["my/v?key=secret"] = data
    card = Path(command("pull", "tiny").out.strip(), "card.json").read_text("utf-8")
    assert f"From {mirror.url}/my/v (SHA-256" in card
    assert "secret" not in card


def test_a_file_that_is_no_voice(offer, mirror, command, refused):
    offer(files=[file("voice", "n", b"Mine.")])
    refused(command("pull", "tiny"), "cannot pull tiny: tiny/voice.htsvoice is not an HTS voice")
    assert not left()


def test_a_mirror_that_is_wrong_or_gone(mirror, command, refused, monkeypatch):
    monkeypatch.setenv("VOICEZOO_MIRROR", mirror.url.removeprefix("http://"))
    refused(command("pull", "hts-slt"), "is not an address")
    monkeypatch.setenv("VOICEZOO_MIRROR", f"{mirror.url}/")
    refused(command("pull", "hts-slt"), "404")
    assert mirror.requests[0].startswith("mmdagent-ex/example/b8adab")


def test_offline_asks_no_other_machine(command, refused, monkeypatch):
    monkeypatch.setattr("voicezoo_zoo.transfer.urlopen", lambda *_, **__: pytest.fail("it asked"))
    monkeypatch.setattr("voicezoo_zoo.transfer._HERE", ())
    monkeypatch.setattr("voicezoo_zoo.transfer._mirror", lambda: "")
    monkeypatch.setattr("voicezoo_zoo.transfer.GITHUB", os.environ["VOICEZOO_MIRROR"])
    refused(command("pull", "hts-slt"), "HF_HUB_OFFLINE is set")


@pytest.mark.parametrize("name", ["voice.htsvoice", "weights.safetensors", "LICENSE"])
def test_a_full_disk(offer, command, refused, monkeypatch, name):
    offer()
    write_bytes = Path.write_bytes

    def until_full(path, data):
        write_bytes(path, data[: len(data) // 2] if path.name == name else data)
        if path.name == name:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", until_full)
        refused(command("pull", "tiny"), "cannot pull tiny: cannot write in", "No space left")
    assert not left()
    assert command("pull", "tiny").status == 0


def test_a_damaged_copy_is_fetched_again(offer, command, refused):
    offer()
    Path(command("pull", "tiny").out.strip(), "weights.safetensors").write_bytes(b"rot")
    refused(command("show", "tiny"), "SHA-256", "`voicezoo pull tiny` fetches it again")
    command("pull", "tiny")
    assert command("show", "tiny").status == 0


def test_two_pulls_at_once_after_one_that_was_killed(offer, mirror):
    offer()
    mirror.open.clear()
    with start("pull", "tiny") as killed:
        wait_for(lambda: mirror.requests)
        killed.kill()
    assert left() == [".tiny.partial"]
    # Each says when it has found no copy and turns to the lock.
    spy = (
        "import os, pathlib, voicezoo_zoo.pulling as p; lock = p.FileLock\n"
        "p.FileLock = lambda path: pathlib.Path(f'{os.getpid()}.waits').touch() or lock(path)"
    )
    pulls = [start("pull", "tiny", before=spy) for _ in range(2)]
    wait_for(lambda: len(list(Path().glob("*.waits"))) == 2)
    mirror.open.set()
    printed = f"{(VOICES / 'tiny').resolve()}\n"
    assert [pull.communicate(timeout=120) for pull in pulls] == [(printed, "")] * 2
    assert (left(), len(mirror.requests)) == (["tiny"], 1 + 2)
    assert voicezoo.load("tiny").say("Hello.").seconds > 0.3


def test_the_published_schema_is_current():
    schema = json.loads((Path(__file__).parents[2] / "docs" / "index.schema.json").read_bytes())
    assert schema.pop("$schema")
    assert schema == Index.model_json_schema(), "run `python tests/formats/update.py`"
