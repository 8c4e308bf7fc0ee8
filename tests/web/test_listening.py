"""Listening tests, taken by a program: every answer here is simulated."""

import csv
import io
import itertools
import shutil
import sqlite3
from collections import Counter
from contextlib import closing
from pathlib import Path

import httpx
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

import voicezoo
from benchmarks.load import running
from voicezoo.cli import run
from voicezoo.formats.tables import read_table
from voicezoo.testing import tiny_corpus, tiny_voice
from voicezoo_web.listening.store import Store
from voicezoo_web.listening.study import Study
from voicezoo_web.listening.trials import session

HERE = Path(__file__).parent
STORED = HERE / "simulated-answers-1.sqlite"
NAME = '=HYPERLINK("x"), <b id="injected">Zoë</b>'
PLANE = {"neutral": (0, 0), "happy": (2, 3), "angry": (4, -3), "sad": (-2, -3)}


def study_from(folder, text):
    (folder / "study.toml").write_text(text, "utf-8")
    return Study(folder / "study.toml")


def tone(path, rate=8000):
    path.parent.mkdir(parents=True, exist_ok=True)
    soundfile.write(path, 0.1 * np.sin(np.arange(rate // 20)), rate)


@pytest.fixture(scope="module")
def study():
    return Study(HERE / "study.toml")


def trials_of(study, test, listeners):
    return [[t for t in session(study, each) if t.test == test] for each in range(listeners)]


def test_a_graeco_latin_square_balances_emotions_voices_and_sentences(study):
    rows = [[trial.subject for trial in row] for row in trials_of(study, "emotion", 3)]
    for key in ("system", "voice", "sentence"):
        assert all(len({getattr(sound, key) for sound in row}) == 3 for row in rows)
    for keys in itertools.combinations(("system", "voice", "sentence"), 2):
        assert len({tuple(getattr(s, key) for key in keys) for row in rows for s in row}) == 9


def test_a_selection_plays_every_system_in_another_voice_and_sentence(study):
    for trial in itertools.chain(*trials_of(study, "finding", 3)):
        assert all(len({getattr(s, k) for s in trial.sounds}) == 3 for k in ("voice", "sentence"))
        assert trial.questions[0].values == tuple(sound.label for sound in trial.sounds)
        assert trial.prompt == f"Which one sounds {trial.expected}?"


def test_pairs_come_in_both_orders_equally_often(study):
    orders = Counter(t.questions[0].values for row in trials_of(study, "liking", 6) for t in row)
    assert (len(orders), set(orders.values())) == (6, {3})


@pytest.mark.parametrize("layout", ["square", "all"])
def test_short_sessions_share_the_work_evenly(tmp_path, layout):
    for speaker, sentence in itertools.product(("average", *"pqrst"), "ab"):
        tone(tmp_path / "stimuli" / speaker / "all" / f"{sentence}.wav")
    text = f'[tests.a]\nkind="expressions"\nstimuli="stimuli"\ntrials=2\nlayout="{layout}"'
    trials = [*itertools.chain(*trials_of(study_from(tmp_path, text), "a", 5))]
    assert Counter(trial.subject.speaker for trial in trials) == dict.fromkeys("pqrst", 2)
    assert all(t.sounds[0].speaker == "average" for t in trials)
    assert all(t.sounds[0].sentence == t.subject.sentence for t in trials)


OPINION = 'sentences=["Hello."]\n[tests.t]\nkind="opinion"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("title = “Mine”", "line 1, .*use straight quotes"),
        ("", "tests: give each test a table"),
        ('[[tests]]\nkind="opinion"', "tests: give each test a table"),
        ('[test.t]\nkind="opinion"', "test: no such key; did you mean tests"),
        ('[tests.t]\nkind="mos"', "tests.t.kind: it must be 'opinion'"),
        ('[tests."a/b"]\nkind="abx"', "only letters"),
        (OPINION.replace('["Hello."]', "[1]"), "sentences: give a file's name"),
        (OPINION + 'systems=["plian"]\n[systems.plain]', "did you mean 'plain'"),
        (OPINION + 'reference="a"', "only for abx and expressions"),
        (OPINION + "[systems.a]\ncontrol={}", "systems.a.control: .*did you mean controls"),
        (OPINION + "[systems.a]\ncontrols.emotion.sad=9", "system 'a': emotion.sad cannot be 9"),
        (OPINION + '[systems.a]\nfolder="gone"', "there is no folder"),
        (OPINION.replace("Hello.", "...") + "[systems.a]", "sentence 1: there is nothing to say"),
        (OPINION.replace("opinion", "abx") + "[systems.a]", "at least 2 systems"),
    ],
)
def test_mistakes_are_found_before_anyone_listens(tmp_path, text, message):
    with pytest.raises(voicezoo.VoicezooError, match=message):
        study_from(tmp_path, text)


def test_a_study_saved_on_windows_is_the_same(study, tmp_path):
    text = (HERE / "study.toml").read_text("utf-8").replace("\n", "\r\n")
    (tmp_path / "study.toml").write_bytes(text.encode("utf-16"))
    assert Study(tmp_path / "study.toml").outline() == study.outline()


def test_the_server_is_blind_and_its_answers_survive_a_kill(tmp_path):
    tone(tmp_path / "secret-folder" / "1.flac")
    systems = '[systems.secret-a]\n[systems.secret-b]\nfolder="secret-folder"\n'
    study_from(tmp_path, f'simulated=true\n{OPINION}[tests.u]\nkind="abx"\n{systems}')
    command = ("listen", "serve", tmp_path / "study.toml")
    with running(*command) as (url, process), httpx.Client(base_url=url, trust_env=False) as http:
        mine = f"/api/listeners/{http.post('/api/listeners', json={}).json()['token']}"
        sounds = [http.get(f"{mine}/3/{place}") for place in range(3)]
        assert {soundfile.info(io.BytesIO(each.content)).samplerate for each in sounds} == {16000}
        assert len({each.content for each in sounds}) == 2
        for choices in ([], [5], [-1], [0, 0]):
            assert http.post(f"{mine}/1", json={"choices": choices}).status_code == 400
        for path in (f"{mine}/4/0", f"{mine}/1/1", f"{mine}x"):
            assert http.get(path).status_code == 404
        states = [
            http.post(f"{mine}/{n}", json={"choices": [c]}) for n, c in ((1, 4), (1, 0), (2, 1))
        ]
        assert not any("secret" in f"{each.headers}{each.text}" for each in states + sounds)
        process.kill()
    with running(*command) as (url, _):
        assert httpx.get(url + mine, trust_env=False).json() == states[-1].json()
    results = Store(tmp_path / "study.sqlite").results()
    assert [each.answers for each in results.answered] == [{"score": 5}, {"score": 2}]
    assert results.unfinished == 1


def test_a_listener_finishes_in_chromium_and_both_trainers_read_the_export(page, tmp_path):
    corpus = tiny_corpus(tmp_path / "corpus", 4, emotions=tuple(PLANE))
    speakers = tiny_corpus(tmp_path / "speakers", 2, speakers=4)
    tiny_voice(165, 1.07).save(tmp_path / "base")
    rated = {"s1/all": 4, "s2/all": -5, "s3/all": 3, "s4/all": -3, "s1/pitch": 5}
    for folder in (*PLANE, *(f"stimuli/{name}" for name in ("average/all", *rated))):
        tone(tmp_path / folder / "a.wav")
    study = study_from(
        tmp_path,
        f"title = '{NAME}'\nsimulated = true\n"
        + "".join(f'systems.{name}.folder = "{name}"\n' for name in PLANE)
        + 'tests.feeling.kind = "arousal-valence"\n'
        + '[tests.quality]\nkind = "expressions"\nstimuli = "stimuli"\n'
        + """scales.gender = ["<i id='injected'>", "Male"]""",
    )
    with running("listen", "serve", tmp_path / "study.toml") as (url, _):
        page.goto(url)
        page.fill("#name", NAME)
        page.press("#name", "Enter")
        for number, trial in enumerate(session(study, 0), 1):
            expect(page.locator("#count")).to_have_text(f"{number} of 9", timeout=30_000)
            if number == 3:
                page.reload()
            levels = PLANE.get(trial.subject.system) or [rated[trial.subject.system]]
            for place, (question, level) in enumerate(zip(trial.questions, levels, strict=True)):
                page.check(f'input[name="{place}"][value="{question.values.index(level)}"]')
            for button in page.locator("#sounds button").all():
                expect(page.locator("#next")).to_be_disabled()
                button.click()
                expect(button).to_have_class("heard", timeout=30_000)
            assert page.locator("#injected").count() == 0
            page.click("#next")
        expect(page.get_by_text("Thank you")).to_be_visible(timeout=30_000)
    out = tmp_path / "out"
    assert run(["listen", "export", str(tmp_path / "study.toml"), "-o", str(out)]) == 0
    page.goto((out / "simulated-report.html").as_uri())
    assert page.inner_text("h1") == NAME
    assert read_table(out / "simulated-answers.csv").rows[0]["name"] == NAME
    with (out / "simulated-answers.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["name"] == f"'{NAME}"

    def train(method, source, *parameters):
        given = [word for each in parameters for word in ("-p", each)]
        folder = tmp_path / method
        assert run(["train", method, str(source), "-o", str(folder), "--jobs", "1", *given]) == 0
        return voicezoo.load(folder).card

    anchors = train("emotion", corpus, f"ratings={out}/simulated-arousal-valence.csv").anchors
    assert {name: (4 * at.arousal, 4 * at.valence) for name, at in anchors.items()} == PLANE
    table = out / "simulated-expressions.csv"
    assert table.read_text().split()[:3] == ["speaker,stream,gender", "s1,all,0.8", "s1,pitch,1.0"]
    card = train("quality", speakers, f"ratings={table}", f"base={tmp_path}/base")
    assert list(card.controls) == ["quality.gender"]


def test_the_first_format_still_opens(capsys, tmp_path):
    """The file holds every kind of test, from three simulated listeners. Never replace it."""
    assert run(["listen", "report", str(STORED)]) == 0
    assert capsys.readouterr().out == STORED.with_suffix(".txt").read_text("utf-8")
    assert run(["listen", "export", str(STORED), "-o", str(tmp_path)]) == 0
    assert len(list(tmp_path.glob("simulated-*"))) == 4


def test_a_database_of_something_else_is_refused_and_kept(tmp_path):
    path = Path(shutil.copy(STORED, tmp_path))

    def refused(message):
        before = path.read_bytes()
        with pytest.raises(voicezoo.VoicezooError, match=message):
            Store(path).prepare("Another", True, "{}")
        assert path.read_bytes() == before

    refused("a different design")
    for pragma, message in (("user_version", "format 2"), ("application_id", "does not hold")):
        with closing(sqlite3.connect(path)) as db:
            db.execute(f"PRAGMA {pragma} = 2")
        refused(message)
    path.write_text("Notes.\n" * 99)
    refused("not a database")
