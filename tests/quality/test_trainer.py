"""Training and stimuli, on simulated speakers whose pitch and tilt are known."""

import numpy as np
import pytest
import soundfile

from voicezoo import cli
from voicezoo.errors import VoicezooError
from voicezoo.formats.tables import read_table, write_table
from voicezoo.testing import SENTENCES, tiny_corpus, tiny_voice
from voicezoo.training.corpus.features import analyser
from voicezoo.training.corpus.reading import Recording
from voicezoo.training.trainer import train
from voicezoo_quality.plot import mean_offsets
from voicezoo_quality.training.speakers import source_numbers

BASE_PITCH = 165


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A score of 1 is an octave down for `depth`, and 10 more tilt for `edge`."""
    folder = tmp_path_factory.mktemp("quality")
    tiny_voice(BASE_PITCH, 1.07).save(folder / "base")
    rows = []
    for row in read_table(tiny_corpus(folder / "corpus", 4, speakers=6) / "speakers.csv").rows:
        rows.append((row["speaker"], "", np.log2(BASE_PITCH / row.number("pitch")), None))
        rows.append((row["speaker"], "spectrum", None, row.number("tilt") / 10))
    write_table(folder / "ratings.csv", ("speaker", "stream", "depth", "edge"), rows)
    return folder


def trained(folder, **parameters):
    given = {"ratings": folder / "ratings.csv", "base": folder / "base"} | parameters
    return train("quality", folder / "corpus", folder / "model", given, jobs=1)


@pytest.mark.parametrize(
    "parameters",
    [{}, {"method": "initial"}, {"method": "cat"}, {"centre": False, "warp": False}],
    ids=str,
)
def test_each_method_learns_what_was_planted(folder, parameters):
    model = trained(folder, **parameters)
    assert mean_offsets(model.offsets, "pitch")[:, 0] == pytest.approx([-np.log(2), 0], abs=0.07)
    assert mean_offsets(model.offsets, "spectrum")[1, 1] < 0  # c1 falls as the treble rises
    assert model.warps[0] < -0.03 if parameters.get("warp", True) else model.warps is None
    voice = tiny_voice(200)
    speech = voice.say(SENTENCES[5], {"quality.depth": 0.5}, models=[model])
    assert np.median(speech.f0[speech.f0 > 0]) == pytest.approx(200 / 2**0.5, rel=0.06)


def test_the_comparison_is_in_the_card(folder):
    model = trained(folder, compare=True, bounded=False)
    found = {name.split(", ")[1]: value for name, value in model.card.figures.items()}
    assert found["no sliders"] < min(found["initial"], found["pem"], found["cat"])
    assert found["cat with estimated weights"] > found["cat"]
    assert not model.spans


def test_bad_ratings_stop_it_before_any_analysis(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("VOICEZOO_CACHE", str(tmp_path / "cache"))
    write_table(tmp_path / "flat.csv", ("speaker", "age"), [("s1", 1), ("s2", 1)])
    with pytest.raises(VoicezooError, match="'age' are constant"):
        trained(folder, ratings=tmp_path / "flat.csv")
    assert not (tmp_path / "cache").exists()


def test_speakers_are_traced_to_their_sources(tmp_path):
    paths = {"a": "one/x/a.wav", "b": "one2/wav/b.wav"}
    recordings = [Recording(name, tmp_path / path, "", None, name) for name, path in paths.items()]
    sources = [str(tmp_path / "one2/metadata.csv"), str(tmp_path / "one")]
    assert source_numbers(recordings, sources) == {"a": 1, "b": 0}


def run_stimuli(folder, lines, *more):
    (folder / "lines.txt").write_text(lines)
    places = ["--base", folder / "base", "--batch", folder / "lines.txt", "-o", folder / "out"]
    return cli.run(list(map(str, ["stimuli", folder / "corpus", *places, "--jobs", 1, *more])))


def test_type_ii_stimuli_change_only_their_stream(folder):
    assert run_stimuli(folder, "one|We all own a yellow lion.\n", "--speaker", "s1") == 0
    pitch, length = {}, {}
    for path in (folder / "out").glob("*/*/one.wav"):
        samples, rate = soundfile.read(path)
        track = analyser().analyse(samples, analyser().space(rate), (70, 300))["pitch"]
        name = "/".join(path.parts[-3:-1])
        pitch[name], length[name] = np.exp(np.nanmedian(track)), len(samples)
    expected = dict.fromkeys(("average/all", "s1/spectrum", "s1/aperiodicity", "s1/duration"), 165)
    assert pitch == pytest.approx(expected | {"s1/all": 130, "s1/pitch": 130}, rel=0.07)
    assert length["s1/all"] == length["s1/duration"] != length["s1/pitch"] == length["average/all"]


def test_stimuli_are_adapted_when_the_base_is_a_blend(folder):
    train("blend", [folder / "base"] * 2, folder / "blend", jobs=1)
    more = "--speaker", "s1", "--stream", "pitch", "--base", folder / "blend"
    assert run_stimuli(folder, "two|We all own a yellow lion.\n", *more) == 0
    samples, rate = soundfile.read(folder / "out/s1/pitch/two.wav")
    track = analyser().analyse(samples, analyser().space(rate), (70, 300))["pitch"]
    assert np.exp(np.nanmedian(track)) == pytest.approx(130, rel=0.07)


@pytest.mark.parametrize(
    ("lines", "more", "message"),
    [
        ("../up|Hello.", (), "'../up' cannot name a file"),
        ("a|Hello.\nb|", (), "b: there is nothing to say"),
        ("a|Hello.", ("--speaker", "s11"), "did you mean 's1'"),
        ("a|Hello.", ("--stream", "pich"), "did you mean 'pitch'"),
    ],
)
def test_bad_requests_for_stimuli_are_named(folder, capsys, lines, more, message):
    assert run_stimuli(folder, lines, *more) != 0
    assert message in capsys.readouterr().err
