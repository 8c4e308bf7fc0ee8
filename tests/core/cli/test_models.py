import json
from dataclasses import replace
from pathlib import Path

from outside_plugins import registered
from voicezoo.cli import run
from voicezoo.models.catalogue import Catalogue
from voicezoo.models.voice import Voice
from voicezoo.testing import tiny_voice


def test_list_and_show_agree_and_print_text_as_text(tmp_path, capsys):
    voice = tiny_voice()
    about = {
        "description": "[bold]\x1b[2Jloud",
        "licence": "\x1b]0;title\x07",
        "figures": {"MCD\r": 5.5},
        "controls": {"prosody.rate": (0.5, 2.0), "a.b": ("x", "y")},
    }
    replace(voice, card=voice.card.model_copy(update=about)).save(tmp_path / "mine")
    (tmp_path / "bad").mkdir()
    (tmp_path / "bad" / "card.json").write_text('{"format": 9, "kind": "voice"}')

    class Shelf(Catalogue):
        def folders(self):
            return ((folder.name, folder) for folder in tmp_path.iterdir())

    def printed(*arguments):
        assert run(list(map(str, arguments))) == 0
        return capsys.readouterr()

    with registered("catalogues", "shelf", Shelf):
        listed = {each["name"]: each for each in json.loads(printed("list", "--json").out)}
        table, warning = printed("list")
    assert listed["average"]["kind"] == "voice"
    assert "bad is in format 9" in listed["bad"]["error"] in warning
    shown = json.loads(printed("show", tmp_path / "mine", "--json").out)
    size = (tmp_path / "mine" / "weights.safetensors").stat().st_size
    assert shown["bytes"] == listed["mine"]["bytes"] == size
    page = printed("show", tmp_path / "mine").out
    for text in (table, page):
        assert "[bold]" in text
        assert text.replace("\n", "").isprintable()
    for fact in ("16000 Hz", "prosody.rate: 0.5 to 2", "a.b: x, y", ": 5.5"):
        assert fact in page


def test_list_tells_voices_by_what_they_are(capsys):
    formats = Path(__file__).parents[2] / "formats"

    class Shelf(Catalogue):
        def folders(self):
            return ((f"a-{folder.name}", folder) for folder in formats.glob("[0-9]/*"))

    with registered("catalogues", "shelf", Shelf):
        assert run(["list", "--all", "--language", "en_US"]) == 0
    voices, others, to_pull = (
        {line.split()[0]: line for line in table.splitlines()}
        for table in capsys.readouterr().out.split("\n\n")
    )
    assert {"slt", "a-refined-voice", "a-blend", "a-emotion-voice"} <= voices.keys()
    assert {"emotion", "a-pool", "a-quality"} <= others.keys()
    assert to_pull["rhvoice-alan"].split()[2:9] == ["en", "24", "kHz", "2.2", "MB", "not", "stated"]
    assert "mei" not in to_pull


def test_show_plots_only_a_model_that_can(tmp_path, capsys, monkeypatch):
    command = ["show", "average", "--plot", str(tmp_path / "model.png")]
    assert run(command) == 1
    assert "nothing to plot" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(Voice, "plot", lambda self, figure: figure.subplots().plot([1, 2]))
    assert run(command) == 0
    assert (tmp_path / "model.png").read_bytes().startswith(b"\x89PNG")
