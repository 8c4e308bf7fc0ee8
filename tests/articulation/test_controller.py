import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import voicezoo
from voicezoo import Span, VoicezooError, VoicezooWarning
from voicezoo.cli import run
from voicezoo.formats.tables import read_table
from voicezoo_articulation.controller import ArticulationOptions
from voicezoo_articulation.formants import ceiling, formants
from voicezoo_articulation.mouth import Mouth

TEXT = "Please put a peg down."
VOICES = ["slt", "bdl", "simulated"]


def say(voice="slt", text=TEXT, others=(), **controls):
    own = {f"articulation.{name}": value for name, value in controls.items()}
    return voicezoo.load(voice).say(text, own | dict(others))


def within(speech, phone, margin=0.0):
    times = np.arange(len(speech.f0)) * 0.005
    spans = [(p.start - margin, p.end + margin) for p in speech.phones if p.text == phone]
    return np.any([(times >= start) & (times < end) for start, end in spans], axis=0)


def vowel(voice, speech):
    speaker, frames = voicezoo.load(voice), speech.streams["spectrum"][within(speech, "eh", -0.02)]
    return np.nanmedian(formants(frames, speaker.card.space, ceiling(speaker.usual_pitch)), axis=0)


def moved(speech):
    return speech.streams["articulation"] - speech.streams["articulation_plain"]


@pytest.mark.parametrize("voice", VOICES)
def test_the_identity_changes_nothing(voice):
    same = say(voice, function=lambda tracks: tracks)
    np.testing.assert_array_equal(same.samples, say(voice).samples)
    assert same.streams["articulation"].shape == (len(same.f0), 12)


@pytest.mark.parametrize("voice", VOICES)
def test_f1_falls_steadily_with_the_tongue_and_the_rest_stays(voice):
    steps = [say(voice, tongue_height=cm, phones="eh") for cm in np.arange(-1.5, 2, 0.5)]
    assert np.diff([vowel(voice, speech)[0] for speech in steps]).max() < -25
    change = (steps[0].streams["spectrum"] - steps[3].streams["spectrum"])[:, 1:]
    assert 6.15 * np.linalg.norm(change[~within(steps[3], "eh", 0.1)], axis=1).max() < 0.3


@pytest.mark.parametrize("voice", VOICES)
@pytest.mark.parametrize(
    ("controls", "formant", "sign"),
    [({"jaw": 0.5}, 0, 1), ({"tongue_front": -1}, 1, -1), ({"lips": 1}, 1, -1)],
)
def test_formants_move_as_phonetics_expects(voice, controls, formant, sign):
    assert sign * (vowel(voice, say(voice, **controls)) - vowel(voice, say(voice)))[formant] > 30


def test_a_function_is_the_same_as_the_control_that_it_copies():
    mouth = voicezoo.load("slt-articulation").card.mouth

    def protrude(tracks):
        tracks[:, [mouth.channels.index("ul_x"), mouth.channels.index("ll_x")]] += 1
        return tracks

    own, usual = say(function=protrude, phones="eh"), say(lips=1, phones="EH")
    np.testing.assert_allclose(own.streams["spectrum"], usual.streams["spectrum"], atol=1e-3)
    assert "function" not in ArticulationOptions.model_json_schema()["properties"]


def test_scaling_is_about_the_pivot():
    speech, mouth = say(scale_y=1.5), voicezoo.load("slt-articulation").card.mouth
    height = speech.streams["articulation_plain"][:, 1::2] - mouth.pivot[1]
    np.testing.assert_allclose(moved(speech)[:, 1::2], height / 2, atol=1e-6)
    assert not moved(speech)[:, ::2].any()


def test_a_control_on_one_word_has_smooth_edges():
    speech = say(text=["Please put a ", Span("peg", {"articulation.tongue_height": 1}), " down."])
    height = moved(speech)[:, 3]
    assert height[within(speech, "eh")] == pytest.approx(1)
    assert not height[within(speech, "iy")].any()
    assert np.abs(np.diff(height)).max() < 0.21
    assert moved(say(tongue_height=1, phones="ax"))[
        within(speech, "ax", -0.003), 3
    ] == pytest.approx(1)


@pytest.mark.parametrize("joint", [False, True])
def test_it_keeps_other_controllers_edits(joint):
    alone = say(jaw=0.5, joint=joint)
    both = say(others={"prosody.volume": -20}, jaw=0.5, joint=joint)
    change = both.streams["spectrum"] - alone.streams["spectrum"]
    np.testing.assert_allclose(change, np.eye(40)[[0] * len(change)] * -np.log(10), atol=1e-4)
    assert vowel("slt", alone)[0] > vowel("slt", say(joint=joint))[0] + 50
    assert len(moved(say(others={"prosody.rate": 4}, jaw=0.5, joint=joint))) < len(change) / 3


@pytest.mark.parametrize("voice", VOICES)
def test_every_control_at_its_limit_is_still_speech_at_its_level(voice):
    most = {"tongue_height": -2, "tongue_front": 2, "jaw": 1.5, "lips": -1.5}
    assert (
        0.2 < say(voice, scale_x=2, scale_y=2, **most).samples.std() / say(voice).samples.std() < 3
    )


def test_another_english_voice_borrows_a_model_and_says_so(shared):
    (path,) = (shared / "htsvoices/slt-48k").glob("*.htsvoice")
    with pytest.warns(VoicezooWarning, match="slt-articulation"):
        raised = say(path, tongue_height=1)
    assert vowel(path, raised)[0] < vowel(path, say(path))[0] - 100


@pytest.mark.parametrize(
    ("controls", "message"),
    [
        ({"phones": "ehh"}, "unknown phone 'ehh'; did you mean"),
        ({"function": lambda tracks: tracks[1:]}, "shape"),
        ({"function": lambda tracks: None}, "shape"),
        ({"function": lambda tracks: tracks * np.nan}, "NaN"),
        ({"function": "print"}, "callable"),
    ],
)
def test_bad_controls_are_named(controls, message):
    with pytest.raises(VoicezooError, match=message):
        say(**controls)


def test_another_language_is_refused():
    voice = voicezoo.load("slt")
    other = replace(voice, card=voice.card.model_copy(update={"labels": "hts-japanese"}))
    with pytest.raises(VoicezooError, match="train articulation"):
        say(other, jaw=1)


def test_controls_follow_the_sensors_that_there_are():
    mouth = Mouth.of({"tt": (-3, 0), "li": (0, -2), "velum": (-7, 1)}, "measured")
    assert list(mouth.moves) == ["tongue_height", "tongue_front", "jaw"]
    assert mouth.direction("jaw").tolist() == [0, -0.67, 0, -1, 0, 0]


def test_speaking_imports_no_training_code():
    code = (
        "import sys, voicezoo; voicezoo.load().say('Hi.', {'articulation.jaw': 1});"
        "sys.exit(bool({'scipy', 'numba', 'voicezoo.training'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_plots_and_dumps(tmp_path):
    outputs = ["-o", str(tmp_path / "a.wav"), "--dump", str(tmp_path), "--plot"]
    for cm in (0, 1):
        plot = tmp_path / f"{cm}.svg"
        assert run(["say", TEXT, "-c", f"articulation.jaw={cm}", *outputs, str(plot)]) == 0
        assert ("Sensors, estimated" in plot.read_text()) == bool(cm)
    names = set(np.load(tmp_path / "speech.npz"))
    assert {name for name in names if "artic" in name} == {
        "articulation",
        "articulation_plain",
    }


def test_continuum(tmp_path):
    assert run(["continuum", TEXT, "--phones", "eh", "-o", str(tmp_path)]) == 0
    rows = read_table(tmp_path / "formants.csv").rows
    assert [row.number("tongue_height") for row in rows] == [-1.5, -1, -0.5, 0, 0.5, 1, 1.5]
    assert {(row["word"], row["phone"]) for row in rows} == {("peg", "eh")}
    assert (np.diff([row.number("f1") for row in rows]) < 0).all()
    assert {p.name for p in tmp_path.iterdir()} - {row["file"] for row in rows} == {
        "formants.csv",
        "continuum.png",
    }
    assert len(list(tmp_path.glob("*.wav"))) == 7


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--step", "0"], "at least"),
        (["--to", "3"], "from -2 to 2"),
        (["--vary", "tongue"], "unknown control to vary"),
        (["--phones", "oy"], "the text has no oy"),
    ],
)
def test_a_bad_continuum_writes_nothing(tmp_path, capsys, arguments, message):
    assert run(["continuum", TEXT, "-o", str(tmp_path / "out"), *arguments])
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
