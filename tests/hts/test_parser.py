import random
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import voicezoo
from voicezoo import VoicezooError
from voicezoo.formats.labelfiles import parse_labels, read_labels
from voicezoo.hsmm.utterance import Utterance
from voicezoo_hts.parser import MOST_BYTES, parse
from voicezoo_hts.voices import voice_of
from voicezoo_hts.writer import serialise

TRIES = 400


def opened(data):
    return voice_of(parse(data, "toy"), Path("toy"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"ALPHA=0.3", b"ALPHA=0.3,GAMMA=3", "not supported: its spectrum is line spectral pairs"),
        (b"LPF", b"VIB", "not supported: its third stream is VIB"),
        (b"LPF", b"BAP", "not supported: its BAP stream has 3 values"),
        (b"3\nSTREAM_TYPE:", b"4\nSTREAM_TYPE:VIB,", "not supported: it has 4 streams"),
        (b"VOICE_VERSION:1.0", b"VOICE_VERSION:2.0", "not supported: it is in version '2.0'"),
        (b"{*}[3]", b"{a}[3]", "not supported: it has separate trees"),
        (b"ALPHA=0.3", b"ALPHA=3", "damaged: warping"),
        (b"NUM_STATES:2", b"NUM_STATES:2000000000000", "NUM_STATES is '2000000000000'"),
        (b"VECTOR_LENGTH[MCP]:4", b"VECTOR_LENGTH[MCP]:5", r"STREAM_PDF\[MCP\] is not the size"),
        (b"[DATA]\n\3\0\0\0", b"[DATA]\n\xff\xff\xff\x7f", "DURATION_PDF is not the size"),
        (b"FRAME_PERIOD:40\n", b"", "lacks FRAME_PERIOD"),
        (b'"mcp_s2_3"', b'"mcp_s2_9"', "a leaf or a question that does not exist"),
        (b'"dur_s2_3"', b"        -1", "loops"),
        (b'"dur_s2_3"', b"         0", "neither a node nor a leaf"),
        (b"QS L-a ", b"QS L-b ", "undefined question 'L-a'"),
        (b"3 -0.5", b"9 -0.5", "a window is not a count"),
        (b"[GLOBAL]", b"version https://git-lfs", "Git LFS pointer"),
    ],
)
def test_says_what_is_wrong(toy, old, new, message):
    data = serialise(toy(rate=8000 if new != b"BAP" else 16000))
    assert old in data
    with pytest.raises(VoicezooError, match=message):
        opened(data.replace(old, new))


def test_reads_a_header_as_editors_and_other_scripts_leave_it(toy):
    header, mark, body = serialise(toy()).partition(b"[DATA]\n")
    header = header.replace(b":8000", b":8000.0").replace(b'"', b"") + mark
    voice = opened(b"\xef\xbb\xbf" + header.replace(b"\n", b"\r\n") + body + b"\n")
    assert voice.card == opened(serialise(toy())).card


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.htsvoice").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(VoicezooError, match="over the limit of 128 MB"):
        voicezoo.load(tmp_path / "big.htsvoice")


def test_every_truncation_is_refused(toy):
    data = serialise(toy())
    for length in range(0, len(data), 7):
        with pytest.raises(VoicezooError, match=r"cut short|not an HTS voice"):
            opened(data[:length])


def damaged(data, draw):
    for _ in range(draw.choice([1, 1, 2, 5])):
        at, kind = draw.randrange(len(data)), draw.randrange(5)
        junk = [
            bytes([data[at] ^ 1 << draw.randrange(8)]),
            draw.choice([b"9", b"0", b"-", b" ", b"\n", b'"', b"*", b"\0"]),
            draw.choice([b"\xff\xff\xff\x7f", b"\0\0\0\0", b"\0\0\0\x7e", b"\0\0\x80\xbf"]),
            draw.choice([b"99999999999", b"-1", b"nan", b"1e99", data[at : at + 40] * 2]),
            b"",
        ][kind]
        data = data[:at] + junk + data[at + (len(junk) if kind < 3 else draw.randrange(3)) :]
    return data


def survives(attempt, data):
    """How many damaged copies still speak; the others must fail clearly, quickly and cheaply."""
    draw, spoke = random.Random(0), 0
    attempt(data)
    tracemalloc.start()
    try:
        for _ in range(TRIES):
            start, message = time.process_time(), ""
            try:
                assert np.abs(attempt(damaged(data, draw)).samples).max() <= 1
                spoke += 1
            except VoicezooError as error:
                message = str(error)
            assert len(message) < 200
            assert "\n" not in message
            assert time.process_time() - start < 10, "a hang"
        assert tracemalloc.get_traced_memory()[1] < 2**27
    finally:
        tracemalloc.stop()
    return spoke


@pytest.mark.filterwarnings("error")
def test_fuzzed_voices(toy, toy_labels):
    utterance = Utterance(read_labels(toy_labels).labels)
    assert 0 < survives(lambda data: opened(data).say(utterance), serialise(toy())) < TRIES / 2


@pytest.mark.filterwarnings("error")
def test_fuzzed_labels(toy):
    voice = opened(serialise(toy()))
    (sentence,) = voicezoo.registry.front_end("en").read([voicezoo.Span("Oh.")], {})
    rows = (f"{n}000000 {n + 1}000000 {label}\n" for n, label in enumerate(sentence.labels))

    def attempt(data):
        return voice.say(Utterance(parse_labels(data.decode("latin-1"), "toy").labels))

    assert 0 < survives(attempt, "".join(rows).encode()) < TRIES
