import pytest

from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file, atomic_folder


def fail_while_writing(context, name=""):
    with context as temporary:
        (temporary / name).write_text("new")
        raise KeyboardInterrupt


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        fail_while_writing(atomic_file(tmp_path / "a"))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_failed_write_keeps_the_old_folder(tmp_path):
    with atomic_folder(tmp_path / "model") as folder:
        (folder / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        fail_while_writing(atomic_folder(tmp_path / "model"), "a")
    assert [path.read_text() for path in tmp_path.glob("*/*")] == ["old"]


def test_a_link_is_written_through(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "real")
    with atomic_file(tmp_path / "link") as temporary:
        temporary.write_text("new")
    assert (tmp_path / "real").read_text() == "new"


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(VoicezooError, match=r"cannot write .*nowhere.*No such file"):
        fail_while_writing(atomic_file(tmp_path / "nowhere" / "a.wav"))
