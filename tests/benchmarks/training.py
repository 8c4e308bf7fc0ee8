"""Time `train hsmm` beside WORLD's analysis alone: `python tests/benchmarks/training.py CORPUS`.

Both use all cores, and training starts with an empty cache. The exit status is 1 if it takes more
than four times as long, or 4 GB.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress

import psutil
import pyworld

import voicezoo
from voicezoo.training.corpus.audio import read_audio
from voicezoo.training.corpus.reading import read_corpus


def analyse(path):
    samples = read_audio(path, 16000)
    f0, times = pyworld.dio(samples, 16000)
    f0 = pyworld.stonemask(samples, f0, times, 16000)
    pyworld.cheaptrick(samples, f0, times, 16000)
    pyworld.d4c(samples, f0, times, 16000)


def clocks():
    """Wall time, and the CPU time of finished children."""
    times = os.times()
    return times.elapsed, times.children_user + times.children_system


def train(corpus, limit, output, cache):
    """The peak of the resident memory of all its processes together, in GB."""
    command = [sys.executable, "-m", "voicezoo", "train", "hsmm", corpus, "-o", output]
    environment = os.environ | {"VOICEZOO_CACHE": cache}
    process = subprocess.Popen([*command, "-p", f"limit={limit}"], env=environment)
    watched, peak = psutil.Process(process.pid), 0
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [watched, *watched.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.2)
    assert process.returncode == 0
    assert voicezoo.load(output).say("It speaks.").seconds > 0.5
    return peak / 1e9


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus")
    parser.add_argument("--limit", type=int, default=1000, help="how many recordings")
    parser.add_argument("--keep", help="a folder to leave the voice in")
    arguments = parser.parse_args()
    audio = [each.audio for each in read_corpus(arguments.corpus).recordings][: arguments.limit]
    marks = [clocks()]
    with ProcessPoolExecutor() as pool:
        list(pool.map(analyse, audio, chunksize=4))
    marks.append(clocks())
    with tempfile.TemporaryDirectory() as folder:
        peak = train(arguments.corpus, arguments.limit, arguments.keep or f"{folder}/v", folder)
    marks.append(clocks())
    ratios = []
    for name, (start, middle, end) in zip(("wall", "CPU"), zip(*marks, strict=True), strict=True):
        ratios.append((end - middle) / (middle - start))
        print(
            f"{name}: {end - middle:.0f} s, {ratios[-1]:.2f} times WORLD's {middle - start:.0f} s"
        )
    print(f"peak memory: {peak:.2f} GB")
    return int(ratios[0] > 4 or peak > 4)


if __name__ == "__main__":
    sys.exit(main())
