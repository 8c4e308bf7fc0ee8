import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile

import voicezoo
from voicezoo import VoicezooError
from voicezoo.training.run import Run
from voicezoo.training.trainer import train
from voicezoo_articulation.training.measured import unpacked

SENTENCES = [
    f"{who} {did} {what}."
    for who in ("Ben", "The cat", "A big kid")
    for did in ("had", "will get", "fed")
    for what in ("ten red hens", "his fat pig")
]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """The simulated voice's own speech, with its tracks as CSV in mm."""
    folder, voice = tmp_path_factory.mktemp("ema"), voicezoo.load("simulated")
    for number, text in enumerate(SENTENCES):
        speech = voice.say(text, {"articulation.tongue_height": (-1) ** number * 0.8})
        speech.save(folder / f"s{number:02}.wav")
        (folder / f"s{number:02}.txt").write_text(text)
        tracks = 10 * speech.streams["articulation"]
        table = np.column_stack([np.arange(len(tracks)) / 200, tracks])
        names = ["time", *voice.card.mouth.channels]
        if number == 0:
            table = table[: len(table) // 2]
        elif number == 1:
            table, names = table[:, :-2], names[:-2]
        elif number == 2:
            table[50:54, 1] = np.nan
        np.savetxt(folder / f"s{number:02}.csv", table, "%.3f", ",", header=",".join(names))
    return folder


def test_from_ema_files(corpus, tmp_path):
    told = []
    voice = train("articulation", corpus, tmp_path / "m", {"held_out": 3}, jobs=1, tell=told.append)
    said = "\n".join(told)
    assert re.search(r"left out s00: .*s00\.csv lasts [\d.]+ s, and s00\.wav", said)
    assert re.search(r"left out s01: .*s01\.csv: the sensor ll is missing", said)
    assert "s02.csv: filled gaps in td 20 ms" in said
    likelihoods = [float(x) for x in re.findall(r"joint log likelihood (\S+)", said)]
    assert len(likelihoods) == 3
    assert likelihoods == sorted(likelihoods)
    mouth, figures = voice.card.mouth, voice.card.figures
    assert mouth.positions == "measured"
    np.testing.assert_allclose(mouth.centre, voicezoo.load("simulated").card.mouth.centre, atol=0.5)
    assert figures["sensor_error_cm"] < figures["sensor_spread_cm"]
    assert figures["mcd_true_tracks_db"] < figures["mcd_acoustic_only_db"]
    assert not np.array_equal(*(voice.say("Ben.", {"articulation.jaw": j}).samples for j in (0, 1)))


def test_from_audio_alone(corpus, tmp_path):
    shutil.copytree(corpus, tmp_path / "audio", ignore=shutil.ignore_patterns("*.csv"))
    parameters = {"beside": "bdl", "iterations": 1, "classes": 2}
    model = train("articulation", tmp_path / "audio", tmp_path / "m", parameters, jobs=1)
    assert (model.card.kind, model.card.mouth.positions) == ("articulation", "estimated")
    assert len(model.joint.transforms) == 2
    tracks = []
    for word in ("pig", "fat"):
        speech = voicezoo.load("bdl").say(word, {"articulation.phones": "ih"}, models=[model])
        tracks.append(speech.streams["articulation"][speech.durations[:2].sum() + 10])
    body = model.card.mouth.channels.index("tb_y")
    assert tracks[0][body] > tracks[1][body] + 0.2


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"sensors": "td,tt,velum"}, r"\.csv"),
        ({"sensors": "TD;TT"}, "write it as"),
        ({"teacher": "slt"}, "no articulation"),
        ({"teacher": "simulated", "units": "mm"}, "units is for EMA files"),
        ({"ema": "nowhere"}, "cannot find the folder"),
    ],
)
def test_bad_parameters_stop_it_before_the_long_work(corpus, tmp_path, parameters, message):
    with pytest.raises(VoicezooError, match=message):
        train("articulation", corpus, tmp_path / "m", parameters, jobs=1)


def test_a_folder_of_mview_files_is_a_corpus(shared):
    folder = Path(unpacked(str(shared / "ema-samples/haskins"), Run()))
    (audio,) = folder.glob("*.wav")
    assert soundfile.info(audio).duration == pytest.approx(2.6, abs=0.01)
    assert len(audio.with_suffix(".txt").read_text().split()) == 8
    assert audio.with_suffix(".mat").exists()
