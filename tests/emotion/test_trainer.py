import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import voicezoo
from voicezoo.errors import VoicezooError, VoicezooWarning
from voicezoo.formats.labelfiles import read_labels
from voicezoo.formats.tables import write_table
from voicezoo.hsmm.utterance import Utterance
from voicezoo.training.corpus.reading import Recording
from voicezoo.training.trainer import train
from voicezoo_emotion.training.ratings import plane_anchors, read_anchors
from voicezoo_emotion.training.styles import Naming, style_vectors, telling_parts


def recordings(*rows):
    return [
        Recording(str(n), Path(), "text", None, row.get("speaker", "a"), row)
        for n, row in enumerate(rows)
    ]


def test_class_labels_intensities_and_listeners_give_the_vectors():
    rows = recordings(
        {"emotion": "Normal"},
        {"emotion": "Very  Glad", "intensity": "0,5"},
        {"emotion": "sad", "heard": "Sad"},
        {"emotion": "sad", "heard": "neutral"},
        {"emotion": ""},
    )
    styles, vectors = style_vectors(rows, Naming(confirmed="heard"))
    assert styles == ("sad", "very_glad")
    assert vectors == {"0": (0, 0), "1": (0, 0.5), "2": (1, 0)}


def test_graded_columns_may_mix_styles():
    rows = recordings({"a": "0", "b": ""}, {"a": "1", "b": "0.5"}, {"a": "0", "b": "2"})
    assert list(style_vectors(rows, Naming(graded=("a", "b")))[1].values()) == [
        (0, 0),
        (1, 0.5),
        (0, 2),
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"emotion": "happy"}, {"emotion": "sad"}], "no neutral style, only happy, sad"),
        ([{"emotion": "neutral"}], "only the neutral style"),
        ([{}], "no recording has a style"),
        ([{"emotion": "neutral"}, {"emotion": "arousal"}], "cannot be called 'arousal'"),
        ([{"emotion": "neutral"}, {"emotion": "sad", "intensity": "70"}], "intensity is '70'"),
        ([{"emotion": "neutral"}, {"emotion": "sad", "speaker": "b"}], "cannot learn sad"),
    ],
)
def test_unusable_styles_are_explained(rows, message):
    with pytest.raises(VoicezooError, match=message):
        style_vectors(recordings(*rows), Naming())


def test_sources_are_named_by_what_differs():
    assert telling_parts(["f01-neutral-v2", "f01-very-sad-v2"]) == ["neutral", "very_sad"]


def test_ratings_give_means_and_floored_spreads(tmp_path):
    table = "Emotion;Valence;Arousal\nSad;-0,2;-0,5\nsad;-0,8;-0,5\nsad;;1\nglad;0,8;0,1\n"
    (tmp_path / "r.csv").write_text(table + "neutral;0,1;0\n", "utf-16")
    anchors = plane_anchors(read_anchors(tmp_path / "r.csv", Naming()), ("glad", "sad"))
    assert tuple(anchors["sad"].model_dump().values()) == pytest.approx((-0.5, -0.5, 0.2, 0.3))
    assert anchors["neutral"].valence == 0


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("sad,-0.5,-0.5", "too few styles .* no ratings of glad"),
        ("sad,-0.5,-0.5\nglad,0.4,0.4", "along one line"),
        ("sad,-0.5,-0.5\nglad,0,0", "glad is rated at the centre"),
        ("sad,2,7", "line 2: arousal and valence must be from -1 to 1"),
    ],
)
def test_ratings_that_make_no_plane_are_explained(tmp_path, rows, message):
    (tmp_path / "r.csv").write_text(f"emotion,arousal,valence\n{rows}\n")
    with pytest.raises(VoicezooError, match=message):
        plane_anchors(read_anchors(tmp_path / "r.csv", Naming()), ("glad", "sad"))


def test_each_of_meis_unit_vectors_is_nearest_its_own_voice(shared, tmp_path):
    files = sorted((shared / "htsvoices/mei").glob("*.htsvoice"))
    voice = train("emotion", files, tmp_path / "mei", jobs=1)
    labels = Utterance(read_labels(min((shared / "htsvoices/labels-ja").glob("*.lab"))).labels)
    sources = [voicezoo.load(file).say(labels) for file in files]

    def states(speech):
        ends = np.cumsum(speech.durations)
        return speech.streams["spectrum"][ends - speech.durations.ravel() // 2 - 1]

    for own, style in enumerate(("angry", "happy", None, "sad")):
        speech = voice.say(labels, {f"emotion.{style}": 1} if style else {})
        distances = [np.linalg.norm(states(speech) - states(source)) for source in sources]
        assert distances.pop(own) < 0.5 * min(distances)
    assert np.array_equal(voice.say(labels).samples, sources[2].samples)
    assert voice.say(labels, {"emotion.valence": -0.8}).seconds > sources[2].seconds


def test_two_voices_make_a_style_but_no_plane(tmp_path):
    (tmp_path / "r.csv").write_text("emotion,arousal,valence\nlow,-0.5,-0.5\n")
    given = {"styles": "neutral,low"}
    with pytest.raises(VoicezooError, match="too few styles for the arousal–valence mapping"):
        train("emotion", ["slt", "bdl"], tmp_path / "m", given | {"ratings": tmp_path / "r.csv"})
    with pytest.raises(VoicezooError, match="no neutral style"):
        train("emotion", ["slt", "bdl"], tmp_path / "m", jobs=1)
    with pytest.warns(VoicezooWarning, match="too few styles"):
        voice = train("emotion", ["slt", "bdl"], tmp_path / "m", given, jobs=1)
    f0 = voice.say("Are you there?", {"emotion.low": 1}).f0
    assert np.median(f0[f0 > 0]) < 150


@pytest.mark.filterwarnings("ignore:too few styles")
def test_voices_that_differ_are_refused(tmp_path):
    slt = voicezoo.load("slt")
    space = slt.card.space.model_copy(update={"warping": 0.3})
    replace(slt, card=slt.card.model_copy(update={"space": space})).save(tmp_path / "odd")
    with pytest.raises(VoicezooError, match="differ in warping"):
        train("emotion", ["slt", tmp_path / "odd"], tmp_path / "m", {"styles": "neutral,sad"})


def folders(shared, root, speakers):
    """A folder of three EmoDB recordings by each speaker, for neutral and for angry."""
    corpus = shared / "corpora/emodb"
    with (corpus / "metadata.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for style in ("neutral", "angry"):
        (root / style).mkdir()
        table = [
            (corpus / row["file_name"], corpus / row["label_file"], speaker)
            for speaker in speakers
            for row in [r for r in rows if (r["speaker"], r["emotion"]) == (speaker, style)][:3]
        ]
        write_table(root / style / "metadata.csv", ("file_name", "label_file", "speaker"), table)
        yield root / style


@pytest.mark.parametrize(
    ("speakers", "kind"), [(["03"], "emotion-voice"), (["03", "13"], "emotion")]
)
def test_real_anger_raises_the_pitch(shared, tmp_path, speakers, kind):
    with pytest.warns(VoicezooWarning, match="too few styles"):
        model = train("emotion", folders(shared, tmp_path, speakers), tmp_path / "m", jobs=1)
    assert model.card.kind == kind
    with pytest.warns(VoicezooWarning, match="ignore context"):
        f0 = voicezoo.load("bdl").say("Are you there?", {"emotion.angry": 1}, models=[model]).f0
    assert np.median(f0[f0 > 0]) > 150
