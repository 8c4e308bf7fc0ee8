"""Twenty clients at once against a server of its own: `python tests/benchmarks/load.py`.

Every answer must equal, byte for byte, what the same request got alone.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple

import httpx

TEXTS = (
    "The kettle was still warm when we came in.",
    "Is that the last train to the coast? I hope not.",
    'Wait <break time="300ms"/> for <emphasis>me</emphasis>.',
    "It costs $4.20, or three for ten.",
)
CONTROLS = (
    {},
    {"emotion.arousal": 0.5, "emotion.valence": 0.4},
    {"prosody.rate": 1.3, "emotion.sad": 0.7},
    {"articulation.tongue_height": 0.5},
    {"blend.voice": "slt", "blend.weight": 0.4},
)


class Outcome(NamedTuple):
    waits: list[float]
    errors: int
    different: int


@contextmanager
def running(*arguments, environment=None):
    """Run a voicezoo command that serves, on a free loopback port. Yields its URL and process."""
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as file:
        command = [sys.executable, "-m", "voicezoo", *map(str, arguments), "--port", "0"]
        process = subprocess.Popen(command, stderr=file, env=environment)
        try:
            while not (found := re.search(r"serving on (\S+)/ ", log.read_text())):
                assert process.poll() is None, log.read_text()
                time.sleep(0.05)
            yield found[1], process
        finally:
            process.kill()
            process.wait()


def crowd(url, voices, seconds, clients=20):
    requests = [
        {
            "input": TEXTS[number % len(TEXTS)],
            "controls": CONTROLS[number % len(CONTROLS)],
            "voice": voices[number // 3 % len(voices)],
            "seed": number,
            "ssml": True,
            "response_format": "wav",
        }
        for number in range(len(TEXTS) * len(CONTROLS))
    ]

    def ask(number):
        return http.post("/v1/audio/speech", json=requests[number % len(requests)])

    def client(number):
        seen = []
        while not seen or time.monotonic() < end:
            start, number = time.monotonic(), number + 1
            answer = ask(number)
            same = answer.content == alone[number % len(requests)]
            seen.append((time.monotonic() - start, answer.status_code != 200, not same))
        return seen

    with httpx.Client(base_url=url, timeout=120, trust_env=False) as http:
        alone = [ask(number).raise_for_status().content for number in range(len(requests))]
        assert len(set(alone)) == len(alone)
        end = time.monotonic() + seconds
        with ThreadPoolExecutor(clients) as pool:
            seen = [each for own in pool.map(client, range(clients)) for each in own]
    waits, errors, different = zip(*seen, strict=True)
    return Outcome(list(waits), sum(errors), sum(different))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    seconds = parser.parse_args().seconds
    with running("serve") as (url, _):
        waits, errors, different = crowd(url, ("slt", "bdl"), seconds)
    print(
        f"{len(waits)} requests in {seconds:g} s: {errors} errors, {different} different; "
        f"median wait {median(waits):.2f} s, longest {max(waits):.2f} s"
    )
    return int(bool(errors or different))


if __name__ == "__main__":
    sys.exit(main())
