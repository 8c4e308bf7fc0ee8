import json
import subprocess
import sys

import numpy as np
import pytest
import soundfile

import voicezoo
from voicezoo.cli import run
from voicezoo.testing import tiny_voice


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def expected(text, **controls):
    return voicezoo.load("slt").say(text, controls).samples


def test_it_writes_what_the_library_says(folder):
    extras = ["--dump", "d", "--timings", "t.json", "--plot", "p.png"]
    assert run(["say", "Two $ words.", "-o", "a.wav", "-c", "prosody.rate=1.2", *extras]) == 0
    samples, _ = soundfile.read("a.wav")
    np.testing.assert_allclose(
        samples, expected("Two $ words.", **{"prosody.rate": 1.2}), atol=2e-5
    )
    dump = np.load("d/speech.npz")
    assert dump["spectrum"].shape == (len(samples) // 80, 40)
    assert dump["durations"].sum() == len(dump["f0"])
    assert dump["f0"].min() == 0
    assert json.loads((folder / "t.json").read_text())["words"][0]["text"] == "two"
    assert (folder / "p.png").read_bytes().startswith(b"\x89PNG")


def test_a_batch_and_a_folder_of_labels_give_a_file_each(folder, capsys):
    (folder / "list.txt").write_text("one|Good morning.\ntwo|Good night. Sleep well.\n", "utf-16")
    assert run(["say", "--batch", "list.txt", "-o", "out", "--dump", "out"]) == 0
    assert sorted(p.name for p in (folder / "out").iterdir()) == [
        "one.npz",
        "one.wav",
        "two.npz",
        "two.wav",
    ]
    np.testing.assert_allclose(
        soundfile.read("out/two.wav")[0], expected("Good night. Sleep well."), atol=2e-5
    )

    assert run(["text", "Good morning.", "--as", "labels"]) == 0
    (folder / "one.lab").write_text(capsys.readouterr().out)
    no_learnt_pauses = ["-v", "average"]  # those follow the punctuation, which labels lack
    assert run(["say", "--labels", ".", "-o", "again", *no_learnt_pauses]) == 0
    assert run(["say", "Good morning.", "-o", "text.wav", *no_learnt_pauses]) == 0
    assert (folder / "again/one.wav").read_bytes() == (folder / "text.wav").read_bytes()


@pytest.mark.parametrize(
    ("form", "output"), [("words", "two cats\n"), ("phones", "pau t uw k ae t s pau\n")]
)
def test_text_shows_the_reading(form, output, capsys):
    assert run(["text", "2 cats", "--as", form]) == 0
    assert capsys.readouterr().out == output


def test_a_folder_that_hides_a_bundled_model_is_pointed_out(folder, capsys):
    tiny_voice().save(folder / "slt")
    assert run(["say", "Hi", "-o", "a.wav", "-v", "./slt"]) == 0
    assert not capsys.readouterr().err
    assert run(["say", "Hi", "-o", "b.wav"]) == 0
    assert "hides the bundled model" in capsys.readouterr().err
    assert (folder / "a.wav").read_bytes() == (folder / "b.wav").read_bytes()


def test_it_works_in_a_pipe_without_the_heavy_libraries():
    command = [sys.executable, "-X", "importtime", "-m", "voicezoo", "say", "-o", "-"]
    command += ["-c", "emotion.sad=1", "-c", "quality.age=0.3", "-c", "articulation.jaw=0.2"]
    done = subprocess.run(command, input="Café?".encode(), capture_output=True, check=True)
    assert done.stdout.startswith(b"RIFF")
    assert len(done.stdout) > 16000
    for name in (b"numba", b"voicezoo.training", b"huggingface_hub", b" scipy.linalg\n"):
        assert name not in done.stderr
    assert b"labelfiles" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([""], "nothing to say"),
        (["?!"], "nothing to say"),
        (["Hi", "-v", "slr"], "unknown voice 'slr'; did you mean 'slt'"),
        (["Hi", "-v", "emotion"], "not a voice"),
        (["Hi", "-v", "../damaged"], "damaged"),
        (["Hi", "-c", "prosody.rtae=2"], "did you mean 'prosody.rate'"),
        (["Hi", "-c", "rate=2"], "did you mean 'prosody.rate'"),
        (["Hi", "-c", "prosody.rate=9"], "from 0.25 to 4"),
        (["Hi", "-c", "prosody.rate"], "NAME=VALUE"),
        (["Hi", "-o", "nowhere/a.wav"], "cannot write nowhere/a.wav"),
        (["Hi", "-o", "a.txt"], "use .wav"),
        (["Hi", "--timings", "t.json", "--plot", "p.bmp"], "a plot is"),
        (["Hi", "--timings", "nowhere/t.json"], "cannot write"),
        (["Hi", "--with", "average"], "no controller uses"),
        (["Hi", "--with", "bdl"], "give it with -v"),
        (["Hi", "--vocoder", "wrld"], "did you mean 'world'"),
        (["Hi", "--seed", "-1"], "seed"),
        (["Hi", "--sed", "1"], "--sed"),
        (["-f", "missing.txt"], "missing.txt"),
        (["Hi", "-f", "missing.txt"], "only one"),
        (["--batch", "../escape.txt", "-o", "out"], "cannot be a file's name"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_nothing(arguments, cause, folder, capsys, monkeypatch):
    tiny_voice().save(folder / "damaged")
    (folder / "damaged/weights.safetensors").write_bytes(b"cut short")
    (folder / "escape.txt").write_text("../up|Hello.\n")
    (folder / "work").mkdir()
    monkeypatch.chdir(folder / "work")
    assert run(["say", "-o", "a.wav", *arguments]) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list((folder / "work").iterdir())


def test_the_environment_changes_the_default_voice(monkeypatch, capsys):
    def spoken(*options):
        assert run(["say", "Hello.", "-o", "a.wav", *options]) == 0
        return soundfile.read("a.wav")[0].tolist()

    slt, bdl = spoken(), spoken("-v", "bdl")
    monkeypatch.setenv("VOICEZOO_VOICE", "bdl")
    assert (spoken(), spoken("-v", "slt")) == (bdl, slt)
    monkeypatch.setenv("VOICEZOO_VOICE", "")
    assert spoken() == slt
    monkeypatch.setenv("VOICEZOO_VOICE", "nobody")
    for command in (["say", "Hello."], ["text", "Hello."], ["controls"]):
        assert run(command) != 0
        assert "VOICEZOO_VOICE is 'nobody'" in capsys.readouterr().err
