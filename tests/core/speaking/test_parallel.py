"""Long texts: on all cores, and streamed."""

import os
import subprocess
import sys
import threading
from itertools import count, islice

import numpy as np
import pytest

import voicezoo
from voicezoo.errors import VoicezooError, VoicezooWarning, warn
from voicezoo.speaking import parallel
from voicezoo.speaking.synthesiser import Synthesiser

forking = pytest.mark.skipif(sys.platform != "linux", reason="workers are threads here")


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 3)


class Echo:
    def __init__(self, on_twenty=lambda: None):
        self.on_twenty = on_twenty

    def speak(self, number):
        if number == 20:
            self.on_twenty()
        return number, os.getpid()


@pytest.mark.parametrize("forks", [pytest.param(True, marks=forking), False])
def test_parallel_speech_equals_serial(monkeypatch, forks):
    monkeypatch.setattr(parallel, "_FORKS", forks)
    synthesiser = Synthesiser(voicezoo.load("slt"), {"prosody.pitch": 2}, seed=7)
    text = " ".join(f"We have {number}." for number in range(30))
    together = list(parallel.speak_all(synthesiser, synthesiser.sentences(text)))
    assert len(together) == 30
    for one, other in zip(together, synthesiser.stream(text), strict=True):
        np.testing.assert_array_equal(one.samples, other.samples)
        assert one.words == other.words


@pytest.mark.parametrize("length", [0, 12, 13, 17, 50])
def test_keeps_order_at_any_length(length):
    assert [n for n, _ in parallel.speak_all(Echo(), range(length))] == list(range(length))


@forking
def test_an_endless_text_is_read_only_a_little_ahead_by_other_processes():
    numbers = count()
    spoken = parallel.speak_all(Echo(), numbers)
    assert list(islice(spoken, 100))[-1][1] != os.getpid()
    spoken.close()
    assert next(numbers) < 130


def test_a_workers_warnings_and_errors_arrive():
    def fail():
        raise VoicezooError("it failed")

    with pytest.warns(VoicezooWarning, match="take care"):
        list(parallel.speak_all(Echo(lambda: warn("take care")), range(40)))
    with pytest.raises(VoicezooError, match="it failed"):
        list(parallel.speak_all(Echo(fail), range(40)))


@forking
def test_a_killed_worker_is_an_error_not_a_hang():
    with pytest.raises(VoicezooError, match="killed"):
        list(parallel.speak_all(Echo(lambda: os._exit(1)), range(40)))


def test_stream_speaks_before_the_rest_is_read():
    lines = (f"This is line {number}.\n" for number in range(1000))
    first = next(voicezoo.load("slt").stream(lines))
    assert [word.text.lower() for word in first.words] == ["this", "is", "line", "zero"]
    assert len(list(lines)) > 995


def test_say_streams_while_its_input_is_still_open():
    command = [sys.executable, "-m", "voicezoo", "say", "-o", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        patience = threading.Timer(60, process.kill)
        patience.start()
        process.stdin.write(b"Here is the first one.\n")
        process.stdin.flush()
        start = process.stdout.read(20000)
        patience.cancel()
        process.stdin.write(b"And here is the second one.")
        process.stdin.close()
        rest = process.stdout.read()
    assert (start[:4], len(start), process.returncode) == (b"RIFF", 20000, 0)
    assert len(rest) > 20000
