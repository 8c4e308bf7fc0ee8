import gzip

import pytest

import voicezoo
from outside_plugins import registered
from voicezoo import Span, VoicezooError
from voicezoo.speaking.readers import Reader


class Backwards(Reader):
    def read(self, pieces):
        yield Span(" ".join(reversed("".join(pieces).split())))


class Packed(Backwards):
    def read_file(self, path):
        return self.read([gzip.decompress(path.read_bytes()).decode()])


def words(text, reader):
    return [word.text for word in voicezoo.load("slt").say(text, reader=reader).words]


def test_an_outside_reader_gets_text_and_files(tmp_path):
    (plain := tmp_path / "text").write_text("one two")
    (packed := tmp_path / "packed").write_bytes(gzip.compress(b"one two"))
    assert words(plain, None) == ["one", "two"]
    with registered("readers", "back", Backwards):
        assert words("one two", "back") == words(plain, "back") == ["two", "one"]
    with registered("readers", "gz", Packed):
        assert words(packed, "gz") == ["two", "one"]


def test_an_unknown_reader_is_a_plain_error():
    with pytest.raises(VoicezooError, match="unknown reader 'smml'; did you mean 'ssml'"):
        words("Hello.", "smml")
