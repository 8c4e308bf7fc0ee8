import json
from pathlib import Path

import pytest

from outside_plugins import installed
from voicezoo import VoicezooError, load
from voicezoo.testing import tiny_voice


@pytest.fixture
def folder(tmp_path):
    tiny_voice().save(tmp_path / "model")
    return tmp_path / "model"


def edit(folder, **fields):
    card = json.loads((folder / "card.json").read_text()) | fields
    (folder / "card.json").write_text(json.dumps(card))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"format": 3, "novel": 1}, "format 3.*upgrade"),
        ({"format": "1"}, "format must be a whole number"),
        ({"kind": None}, "names no kind"),
        ({"plugins": ["yodel"]}, "needs the plugin 'yodel', which is not installed"),
        ({"plugins": "yodel"}, "not a list"),
        ({"kind": "yodel"}, "no installed plugin opens"),
        ({"license": "MIT"}, "unknown field 'license'"),
        ({"files": {}}, "SHA-256"),
        ({"states": 3}, "not the size"),
        *[
            ({"files": {name: "0"}}, "inside the model's folder")
            for name in ("../x", "/x", "..", "a/b", "a\\b", "C:x", "a\n")
        ],
    ],
)
def test_a_card_that_cannot_be_used_says_why(folder, fields, message):
    edit(folder, **fields)
    with pytest.raises(VoicezooError, match=message):
        load(folder)


def test_a_broken_plugin_is_not_called_missing(folder):
    edit(folder, plugins=["outside"])
    with installed("1 / 0"), pytest.raises(VoicezooError, match="'outside', which is broken"):
        load(folder)


@pytest.mark.parametrize("name", ["card.json", "weights.safetensors"])
def test_a_cut_or_missing_file(folder, name):
    (folder / name).write_bytes((folder / name).read_bytes()[:-9])
    with pytest.raises(VoicezooError, match=f"damaged: {name}"):
        load(folder)
    (folder / name).unlink()
    with pytest.raises(VoicezooError, match=name):
        load(folder)


def test_saving_replaces_a_model_but_nothing_else(folder):
    tiny_voice(200).save(folder)
    (folder / "notes.txt").write_text("mine")
    with pytest.raises(VoicezooError, match=r"holds notes\.txt"):
        tiny_voice().save(folder)
    assert load(folder).packed() == tiny_voice(200).packed()


def test_a_missing_path_is_never_looked_for_on_the_hub(folder):
    with pytest.raises(VoicezooError, match=r"^there is no file or folder ana.voice$"):
        load(Path("ana/voice"))
    with pytest.raises(VoicezooError, match=r"did you mean .*model\?"):
        load(f"{folder}l")
