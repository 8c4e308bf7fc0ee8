import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo.errors import VoicezooError
from voicezoo.formats.labelfiles import looks_like_labels, parse_labels, phone_contexts, read_labels
from voicezoo.hsmm import labels
from voicezoo.hsmm.phonelabels import phone_name

TAIL = "@1_2/A:0_0_0/B:1-1-2/H:3=2@1=1|L-L%/I:0=0/J:3+2-12"
FULL = tuple(head + TAIL for head in ("x^x-pau+h=ay", "x^pau-h+ay=x", "pau^h-ay+x=x"))
TIMED = "".join(f"{i * 10**6} {(i + 1) * 10**6} {label}\n" for i, label in enumerate(FULL))
STATES = "".join(
    f"{(5 * i + s) * 200_000} {(5 * i + s + 1) * 200_000} {label}[{s + 2}]\n"
    for i, label in enumerate(FULL)
    for s in range(5)
)
XLABEL = "separator ;\nnfields 1\n#\n 0.1 125 pau\n 0.2 125 h\n 0.3 26 a: ; stress 1\n"
TIMES = ((0, 0.1), (0.1, 0.2), (0.2, 0.3))


@pytest.mark.parametrize(
    ("text", "times"), [("\n".join(FULL), None), (TIMED, TIMES), (STATES, TIMES)], ids=range(3)
)
def test_full_contexts(text, times):
    file = parse_labels(text, "a")
    assert (file.labels, file.times, file.dialect) == (FULL, times, labels.ENGLISH)


@pytest.mark.parametrize(
    "text",
    [
        "0 1000000 pau\r\n1000000 2000000 h -31.5 hat\r\n2000000 3e6 a:",
        "0\t0,1\tSIL\n0,1\t0,2\th\n0,2\t0,3\ta:\n",
        XLABEL,
    ],
)
def test_plain_phones(text):
    file = parse_labels(text, "a")
    assert (file.times, file.dialect) == (TIMES, labels.PHONES)
    assert [phone_name(labels.centre_phone(label)) for label in file.labels] == ["pau", "h", "a:"]


def test_joined_files_run_on():
    assert parse_labels(TIMED * 2, "a").times[3] == pytest.approx((0.3, 0.4))


def test_places():
    contexts = phone_contexts(["pau", "a", "x", "c", "sp", "d"])
    assert contexts[0] == "xx^xx-pau+a=x/P:xx_xx/Q:xx/R:xx&xx/U:1!6"
    assert contexts[1] == "xx^pau-a+x=c/P:1_3/Q:3/R:1&2/U:2!5"
    assert contexts[5] == "c^sp-d+xx=xx/P:1_1/Q:1/R:2&1/U:6!1"


@given(st.text(min_size=1) | st.sampled_from(["xx", "0x61", "?", "r\\"]))
def test_any_phone_name_survives(phone):
    escaped = labels.centre_phone(phone_contexts([phone])[0])
    assert re.fullmatch("[A-Za-z0-9]+", escaped)
    assert phone_name(escaped) == phone


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n", "holds no labels"),
        ("0 1000000 a\n1000000 2000000", "line 2: expected"),
        ("0 1000000 a\nb\n", "line 2: it lacks its times"),
        ("0 2000000 a\n1000000 3000000 b\n", "line 2: its times are out of order"),
        ("-5000000 2000000 a\n", "out of order"),
        ("0 1000000 a\n1000000 99999999999999 b\n", "line 2: .*absurdly late"),
        ("0 1e999 a\n", "absurdly late"),
        ("0 1600 a\n1600 3200 b\n", "absurdly short"),
        (f"{FULL[0]}\npau\n", "line 2"),
        (STATES.rsplit("\n", 2)[0], r"cut short, at state \[5\]"),
        ("a" * 5000, "line 1: over 2,000 characters"),
        ("a\n" * 100_001, "over 100,000 labels"),
        ("Just some words.\n", "line 1: expected"),
    ],
    ids=range(13),
)
def test_errors_name_the_line(text, cause):
    with pytest.raises(VoicezooError, match=f"^a.lab.*{cause}"):
        parse_labels(text, "a.lab")


@pytest.mark.parametrize("text", [TIMED, STATES, "\n".join(FULL) + "\n"], ids=range(3))
def test_every_cut_in_the_last_line_is_caught(text):
    for cut in range(text.rindex("\n", 0, -1) + 2, len(text) - 1):
        with pytest.raises(VoicezooError):
            parse_labels(text[:cut], "a")


@pytest.mark.filterwarnings("ignore::voicezoo.errors.VoicezooWarning")
def test_fuzzed_files_are_refused_or_sane(tmp_path):
    rng, path, refused = random.Random(1), tmp_path / "a.lab", 0
    for _ in range(1500):
        data = bytearray(rng.choice([TIMED, STATES, XLABEL]).encode())
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            junk = rng.choice([b"", b"9" * 30, b"\n", b" ", b"-", b"e9", rng.randbytes(2)])
            data[at : at + rng.randint(0, 9)] = junk
        path.write_bytes(data)
        try:
            file = read_labels(path)
        except VoicezooError:
            refused += 1
            continue
        edges = [time for pair in file.times or [(0, 0)] for time in pair]
        assert edges == sorted(edges)
        assert 0 <= edges[0] <= edges[-1] < 2000
    assert 500 < refused < 1500


def test_labels_are_told_from_transcripts():
    for text in (TIMED, FULL[0], XLABEL, "sil\nhh\nay\n", "DH\nAH0\n", "0 16000000 pau\n"):
        assert looks_like_labels(text)
    for text in ("", "Yes", "10 20 thirty\n", "Two lines\nof text.\n", "Hello\nthere\n"):
        assert not looks_like_labels(text)


@pytest.mark.parametrize(
    ("folder", "dialect"),
    [
        ("corpora/emodb/lab", labels.PHONES),
        ("corpora/arctic-slt-dev/festival-labels", labels.ENGLISH),
        ("htsvoices/labels-en", labels.ENGLISH),
        ("htsvoices/labels-ja", labels.JAPANESE),
    ],
)
def test_real_files(shared, folder, dialect):
    assert {read_labels(path).dialect for path in (shared / folder).glob("*.lab")} == {dialect}
