import json

import numpy as np
import pytest
import soundfile

from voicezoo import cli, registry
from voicezoo.training.corpus.check import check
from voicezoo.training.corpus.reading import read_corpus

TEXT = "The small boat left the harbour at noon."
LABELS = "".join(f"{i * 10**6} {(i + 1) * 10**6} {p}\n" for i, p in enumerate(["pau", *"ab" * 9]))


def syllables(seconds=2.5, rate=16000):
    """Bursts of noise, four a second, which differ with the length."""
    time = np.arange(round(seconds * rate)) / rate
    noise = np.random.default_rng(len(time)).normal(0, 0.1, len(time))
    return noise * np.sin(np.pi * 4 * time) ** 2 * (time < seconds - 0.2)


@pytest.fixture
def add(tmp_path):
    def add(name, samples=None, text=TEXT, rate=16000, labels=None):
        path = tmp_path / name
        if samples is None:
            samples = syllables(2.5 + len(list(tmp_path.iterdir())) / 1000)
        soundfile.write(
            path,
            samples,
            rate,
            format="OGG" if path.suffix == ".opus" else None,
            subtype="OPUS" if path.suffix == ".opus" else None,
        )
        for suffix, content in (".txt", text), (".lab", labels):
            if content is not None:
                path.with_suffix(suffix).write_text(content, encoding="utf-8")
        return path

    return add


def kinds(report):
    return {(p.id, p.kind, p.fatal) for p in report.problems if p.kind != "rare-phone"}


def test_every_planted_fault_is_named(tmp_path, add):
    add("good.wav")
    add("twin.flac", soundfile.read(tmp_path / "good.wav")[0])
    add("gone.wav").unlink()
    add("junk.wav").write_text("not audio")
    add("zeros.wav", np.zeros(32000) + 0.1)
    add("hiss.wav", np.random.default_rng(0).normal(0, 0.05, 32000))
    add("tiny.wav", syllables()[:1000])
    add("chapter.wav", syllables(61, 4000), rate=4000)
    add("loud.wav", np.clip(syllables() * 10, -1, 1) * 0.5)
    add("phone.wav", syllables(rate=8000), rate=8000)
    add("abrupt.wav", syllables(3)[:38100])
    add("wordy.wav", text=TEXT * 6)
    add("terse.wav", syllables(10), text="No.")
    add("slow.wav", syllables(7))
    add("dots.wav", text="...")
    add("binary.wav", text="\0\1\2")
    add("stray.wav", text=None)
    add("name.wav", text=TEXT.replace("boat", "zorblat"))
    report = check(read_corpus(tmp_path), registry.front_end("en"))
    fatal = {"gone": "missing", "junk": "unreadable", "zeros": "silent", "hiss": "silent"}
    fatal |= {"tiny": "tiny", "chapter": "too-long", "wordy": "mismatch", "terse": "mismatch"}
    fatal |= {"dots": "bad-text", "binary": "bad-text"}
    warned = {"twin": "duplicate", "loud": "clipped", "phone": "low-rate", "abrupt": "cut-off"}
    warned |= {"slow": "odd-pace", "name": "unknown-word", "stray": "unlisted"}
    assert kinds(report) == {(id, kind, id in fatal) for id, kind in (fatal | warned).items()}
    assert {r.id for r in report.usable} == {"good", *warned} - {"stray"}
    assert (report.utterances, report.rates["phone"]) == (17, 8000)


@pytest.mark.parametrize("suffix", ["wav", "flac", "ogg", "opus", "aiff", "mp3", "au"])
def test_truncation_in_any_format(tmp_path, add, suffix):
    add(f"whole.{suffix}")
    cut = add(f"cut.{suffix}", syllables(4))
    cut.write_bytes(cut.read_bytes()[: cut.stat().st_size * 3 // 4])
    report = check(read_corpus(tmp_path), registry.front_end("en"))
    assert kinds(report) == {("cut", "truncated", True)}


@pytest.mark.parametrize("language", ["en", None])
def test_labels_count_before_foreign_text(tmp_path, add, language):
    for name in "abc":
        add(f"{name}.wav", text="Zwölf Löffel", labels=LABELS)
    add("rare.wav", labels=LABELS + "19000000 20000000 a:\n")
    add("broken.wav", labels=LABELS + "19000000 2")
    add("bare.wav")
    add("short.wav", syllables(1.2), labels=LABELS)
    report = check(read_corpus(tmp_path), language and registry.front_end(language))
    expected = {("broken", "bad-labels"), ("bare", "bad-labels"), ("short", "mismatch")}
    assert {(p.id, p.kind) for p in report.problems} == {*expected, ("rare", "rare-phone")}
    assert report.problems[-1].message == "'a:' occurs once"


def test_stray_labels_give_way_to_text(tmp_path, add):
    for name, labels in ("a", None), ("b", None), ("c", LABELS):
        add(f"{name}.wav", labels=labels)
    report = check(read_corpus(tmp_path), registry.front_end("en"))
    assert [r.labels for r in report.usable] == [None] * 3


def test_the_command(tmp_path, tmp_path_factory, add, capsys):
    add("a.wav", syllables(2.5), text="The zorblat left the harbour.")
    for i in range(10):
        (tmp_path / f"[red]\x1b{i}.txt").write_text(TEXT)
    assert cli.run(["check", str(tmp_path)]) == 0
    out = capsys.readouterr().out
    for part in "missing audio (10)", "[red]\\x1b0", "and 2 more", "'zorblat'", "1 of 11 (2.5 s)":
        assert part in out
    lexicon = tmp_path_factory.mktemp("own") / "words.txt"
    lexicon.write_text("zorblat Z AO1 R B L AE0 T\n")
    assert cli.run(["check", str(tmp_path), "--json", "--lexicon", str(lexicon)]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["utterances"], summary["seconds"], summary["usable"]) == (11, 2.5, 1)
    assert {problem["kind"] for problem in summary["problems"]} == {"missing", "rare-phone"}
    (tmp_path / "a.wav").write_bytes(b"")
    assert cli.run(["check", str(tmp_path)]) != 0
    assert "no recording" in capsys.readouterr().err


def test_real_recordings_pass(shared):
    report = check(read_corpus(shared / "corpora/arctic-slt-dev"), registry.front_end("en"))
    assert len(report.usable) == 66
