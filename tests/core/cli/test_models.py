import json
from dataclasses import replace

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
    assert listed["slt"]["kind"] == "voice"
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


def test_show_plots_only_a_model_that_can(tmp_path, capsys, monkeypatch):
    command = ["show", "slt", "--plot", str(tmp_path / "model.png")]
    assert run(command) == 1
    assert "nothing to plot" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(Voice, "plot", lambda self, figure: figure.subplots().plot([1, 2]))
    assert run(command) == 0
    assert (tmp_path / "model.png").read_bytes().startswith(b"\x89PNG")
