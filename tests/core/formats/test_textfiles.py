import io
import os
import random
import unicodedata
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo.errors import VoicezooError, VoicezooWarning
from voicezoo.formats.textfiles import decode_text, printable, read_text, stream_text

TEXT = "The café’s “open” — naïve, isn’t it?\nZoë paid £5.\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


class Trickle(io.BytesIO):
    def __init__(self, data, size):
        super().__init__(data)
        self.size = size

    def read1(self, _):
        return self.read(self.size)


@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_unicode_in_any_form(encoding, mark, end):
    saved = mark + unicodedata.normalize("NFD", TEXT).replace("\n", end)
    assert decode_text(saved.encode(encoding), "a") == TEXT


@pytest.mark.parametrize("text", ["これは音声です。\n", "Привет, мир"])
@pytest.mark.parametrize("encoding", WIDE)
def test_other_scripts_with_no_mark(text, encoding):
    assert decode_text(text.encode(encoding), "a") == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT, "cp1252"),
        ("Ça coûte très cher à Noël. Él llegó mañana.", "cp1252"),
        ("CAFÉ", "cp1252"),
        (TEXT, "mac_roman"),
        ("It’s “fine”.", "mac_roman"),
        ("Der Löffel ist groß, für Bären.", "mac_roman"),
        ("Der Löffel ist groß, für Bären.", "cp850"),
        ("これは音声のテストです。", "cp932"),
        ("これは音声のテストです。", "euc_jp"),
    ],
)
def test_a_guessed_code_page_is_announced(text, encoding):
    with pytest.warns(VoicezooWarning, match="not UTF-8"):
        assert decode_text(text.encode(encoding), "a") == text


@pytest.mark.parametrize("text", ["It’s", "“Well…” – £5, 20°"])
def test_windows_punctuation_is_no_guess(text):
    with warnings.catch_warnings(action="error"):
        assert decode_text(text.encode("cp1252"), "a") == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("ok\nПривет, большой мир".encode("cp1251"), "line 2: not UTF-8"),
        ("今天天气很好，我们去公园。".encode("gbk"), "line 1: .*UTF-8"),
        ("café’s “open”".encode()[:-1], "cut short"),
        ("text".encode("utf-16")[:-1], "cut short"),
        (b"%PDF-1.4 words", "PDF"),
        (b"PK\x03\x04", "office document"),
        (b"RIFF$\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0", "binary"),
        (bytes(64), "binary"),
        (random.Random(0).randbytes(4000), "binary"),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_is_named(data, cause):
    with pytest.raises(VoicezooError, match=f"^notes.*{cause}"):
        decode_text(data, "notes")


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(VoicezooError, match="No such file"):
        read_text(tmp_path / "none")
    with pytest.raises(VoicezooError, match="folder"):
        read_text(tmp_path)


@given(st.text("ae\u0301é \r\n😀"), st.integers(1, 9), st.sampled_from(["utf-8", "utf-16"]))
def test_how_bytes_arrive_changes_nothing(text, size, encoding):
    expected = unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    pieces = list(stream_text(Trickle(text.encode(encoding), size), "a"))
    assert pieces == expected.splitlines(keepends=True)


def test_a_pipes_line_comes_at_once():
    reading, writing = os.pipe()
    os.set_blocking(reading, False)  # so that reading ahead would fail, and not hang
    with os.fdopen(reading, "rb") as source, os.fdopen(writing, "wb", buffering=0) as sink:
        lines = stream_text(source, "pipe")
        for line in (b"A\n", b"Second.\r\n"):
            sink.write(line)
            assert next(lines) == line.decode().strip() + "\n"


@pytest.mark.parametrize("unit", ["word ", "e\u0301"])
def test_a_huge_line_comes_in_pieces(unit):
    text = unit * 200_000
    pieces = list(stream_text(io.BytesIO(text.encode()), "book"))
    assert "".join(pieces) == unicodedata.normalize("NFC", text)
    assert max(map(len, pieces)) < 140_000
    assert all(piece.endswith((" ", "é")) for piece in pieces)


def test_printable_is_short_and_inert():
    assert printable("a\x1b[2J\nb" + "c" * 9, 8) == "a\\x1b[2J\\nbc…"
