import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
import soundfile
import soxr

import voicezoo
from voicezoo import Span, VoicezooError, registry
from voicezoo.cli import run
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.labels import ENGLISH_CARET, respell
from voicezoo.hsmm.utterance import Utterance
from voicezoo.testing import SENTENCES, tiny_corpus, tiny_voice
from voicezoo.training.corpus.reading import read_corpus
from voicezoo.training.estimation.evaluation import evaluate
from voicezoo.training.run import Run
from voicezoo.training.trainer import train
from voicezoo_hsmm import teacher


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return tiny_corpus(tmp_path_factory.mktemp("single") / "corpus", 12)


@pytest.fixture(scope="module")
def voice(corpus):
    grids = {"textgrids": corpus.parent / "grids"}
    return train("hsmm", corpus, corpus.parent / "voice", grids, jobs=1)


def same_weights(one, other):
    return one.card.files == other.card.files


def test_a_voice_learns_its_speaker(voice, tmp_path):
    unseen = read_corpus(tiny_corpus(tmp_path, ["Bring five good books to my house."]))
    ours, stranger = (evaluate(Run(), v, unseen) for v in (voice, tiny_voice(220, formants=1.2)))
    assert ours.mcd < 0.8 * stranger.mcd
    assert ours.f0_rmse < 15 < 60 < stranger.f0_rmse
    assert ours.voicing_error < 15
    assert ours.duration_error < 50


def test_it_keeps_its_monophones_and_writes_alignments(voice, corpus):
    assert {"pau", "s", "iy"} <= set(voice.monophones.phones)
    grids = sorted((corpus.parent / "grids").iterdir())
    assert len(grids) == 12
    assert '"shells"' in grids[0].read_text()
    assert str(corpus.parent) not in voice.card.model_dump_json()


def test_eval_prints_its_measures(voice, corpus, capsys):
    assert run(["eval", str(corpus), "-v", str(corpus.parent / "voice"), "--json"]) == 0
    scores = json.loads(capsys.readouterr().out)
    assert scores["utterances"] == 12
    assert 0 < scores["mcd"] < 8


def test_the_number_of_workers_changes_nothing(voice, corpus, tmp_path):
    assert same_weights(train("hsmm", corpus, tmp_path / "v", jobs=2), voice)


@pytest.mark.parametrize("stage", ["Analysis", "First alignment", "Re-clustering"])
def test_a_killed_run_resumes_to_the_same_voice(voice, corpus, tmp_path, stage):
    die = f"lambda line: line.startswith({stage!r}) and os.kill(os.getpid(), 9)"
    script = (
        "import os, sys; from voicezoo.training import train;"
        f"train('hsmm', sys.argv[1], sys.argv[2], jobs=1, tell={die})"
    )
    assert subprocess.run([sys.executable, "-c", script, corpus, tmp_path / "v"]).returncode
    assert not (tmp_path / "v").exists()
    lines = []
    assert same_weights(train("hsmm", corpus, tmp_path / "v", jobs=1, tell=lines.append), voice)
    assert f"{stage}: resumed" in lines


def test_a_dask_cluster_gives_the_same_voice_though_a_worker_dies(voice, corpus, tmp_path):
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
        victims = [cluster.workers[0].pid]

        def kill_one(line):
            if line.startswith("log likelihood") and victims:
                os.kill(victims.pop(), 9)

        address = cluster.scheduler_address
        remote = train("hsmm", corpus, tmp_path / "v", scheduler=address, tell=kill_one)
    assert not victims
    assert same_weights(remote, voice)


@pytest.mark.parametrize("timed", [True, False])
def test_plain_phones_train_a_voice_for_any_language(tmp_path, timed):
    corpus = tiny_corpus(tmp_path / "corpus", 8, labels=True)
    files = sorted((corpus / "lab").iterdir())
    for file in files if not timed else ():
        file.write_text("\n".join(line.split()[-1] for line in file.read_text().splitlines()))
    voice = train("hsmm", corpus, tmp_path / "v", {"language": "cy"}, jobs=1)
    assert (voice.card.language, voice.card.labels) == ("cy", "phones")
    speech = voice.say(Utterance(read_labels(files[0]).labels))
    assert speech.seconds == pytest.approx(tiny_voice().say(SENTENCES[0]).seconds, rel=0.2)
    assert evaluate(Run(), voice, read_corpus(corpus)).f0_rmse < 15
    with pytest.raises(VoicezooError, match="give labels"):
        voice.say("Bore da")


def test_full_context_labels_and_questions_may_use_either_spelling(corpus, tmp_path):
    english = registry.front_end("en")
    for recording in read_corpus(corpus).recordings:
        labels = english.label(english.transcribe(recording.text, {})).labels
        text = "\n".join(respell(label, ENGLISH_CARET) for label in labels)
        (tmp_path / f"{recording.id}.lab").write_text(text)
    (tmp_path / "q.hed").write_text('QS "First_phrase" {*^1=*}\n')
    given = {"labels": tmp_path, "questions": tmp_path / "q.hed", "mdl": 0.1}
    voice = train("hsmm", corpus, tmp_path / "v", given, jobs=1)
    labels = english.label(english.transcribe("Oh, no.", {})).labels
    assert voice.questions.answers(labels)[[1, -2], 0].tolist() == [True, False]


def test_a_prior_lends_its_contrasts_and_is_credited(voice, corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(teacher, "_LEAST_DRAWS", 5000)
    helped = train("hsmm", corpus, tmp_path / "v", {"prior": "average"}, jobs=1)
    assert "LibriSpeech" in helped.card.credit[0]
    utterance = next(registry.front_end("en").read([Span("We see a blue shoe.")], {}))
    plain, moved, prior = (
        each.states(utterance).streams["spectrum"].mean[1:-1, :, 1:13].reshape(-1, 12)
        for each in (voice, helped, voicezoo.load("average"))
    )
    assert (moved - prior).std(axis=0).mean() < 0.85 * (plain - prior).std(axis=0).mean()


def test_broken_recordings_are_named_and_the_rate_follows_the_rest(corpus, tmp_path):
    copy = shutil.copytree(corpus, tmp_path / "corpus")
    files = [recording.audio for recording in read_corpus(copy).recordings]
    for file in files:
        samples, rate = soundfile.read(file)
        soundfile.write(file, np.tile(soxr.resample(samples, rate, 44100), (2, 1)).T, 44100)
    files[9].unlink()
    files[10].write_bytes(b"not audio")
    soundfile.write(files[11], np.zeros(32000), 16000)
    lines = []
    voice = train("hsmm", copy, tmp_path / "v", jobs=1, tell=lines.append)
    left_out = {line.split()[2].rstrip(":") for line in lines if line.startswith("left out")}
    assert left_out == {file.stem for file in files[9:]}
    assert voice.say("Hello.").rate == 24000


def test_swapped_transcripts_are_left_out(shared, tmp_path):
    recordings = read_corpus(shared / "corpora/arctic-slt").recordings[:60]
    texts = [recording.text for recording in recordings]
    texts[4], texts[30] = texts[30], texts[4]
    (tmp_path / "corpus").mkdir()
    for recording, text in zip(recordings, texts, strict=True):
        shutil.copy(recording.audio, tmp_path / "corpus")
        (tmp_path / "corpus" / f"{recording.id}.txt").write_text(text)
    lines = []
    train("hsmm", tmp_path / "corpus", tmp_path / "v", jobs=1, tell=lines.append)
    left_out = {line.split()[2].rstrip(":") for line in lines if line.startswith("left out")}
    assert left_out == {recordings[4].id, recordings[30].id}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["hsm", "{corpus}", "-o", "v"], "did you mean 'hsmm'"),
        (["hsmm", "{corpus}", "-o", "v", "-p", "rat=1"], "did you mean 'rate'"),
        (["hsmm", "{corpus}", "-o", "v", "-p", "rate=8000"], "from 16000 to 48000"),
        (["hsmm", "{corpus}", "-o", "{corpus}"], "not part of a model"),
        (["hsmm", "{corpus}"], "-o DIR"),
        (["hsmm", "nowhere", "-o", "v"], "cannot find the corpus"),
    ],
)
def test_a_mistake_is_caught_before_any_work(
    arguments, cause, corpus, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    assert run(["train", *(word.format(corpus=corpus) for word in arguments)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not list(tmp_path.iterdir())
