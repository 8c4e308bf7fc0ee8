"""That the package installs and works is tested in tests/packaging."""

from pathlib import Path

import pytest

from voicezoo.cli import run


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["", "3d", "../up", "a b", 'a"b', "prosody", "voice", "core"])
def test_a_bad_or_taken_name_writes_nothing(name, capsys):
    assert run(["scaffold", name]) == 1
    assert "name" in capsys.readouterr().err
    assert not list(Path().iterdir())


def test_an_empty_folder_is_filled_and_a_used_one_is_left_alone(capsys):
    assert run(["scaffold", "voicezoo-Big-Echo", "-o", "."]) == 0
    source = Path("voicezoo_big_echo/model.py")
    assert "class BigEchoController" in source.read_text("utf-8")
    source.write_text("mine")
    assert run(["scaffold", "big-echo", "-o", "."]) == 1
    assert "already there" in capsys.readouterr().err
    assert source.read_text() == "mine"
