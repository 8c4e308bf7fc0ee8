"""Running rivals in turn, and what each run cost."""

import math
import os
import re
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

DATA = Path(os.environ.get("VOICEZOO_DATA", Path(__file__).parents[3] / "shared"))
VOICEZOO = (sys.executable, "-m", "voicezoo")

# A child's peak memory starts at its parent's, so a small process does the measuring.
_METER = """
import os, sys, time
if sys.argv[1] == "pinned":
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
start = time.perf_counter()
_, status, used = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
print(used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss / 1024)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float = math.nan


@dataclass
class Result:
    name: str
    ratio: float
    detail: str
    at_least: float = 0
    at_most: float = math.inf

    @property
    def met(self):
        return self.at_least <= self.ratio <= self.at_most

    def __str__(self):
        target = f">= {self.at_least:g}" if self.at_least else f"<= {self.at_most:g}"
        if math.isnan(self.ratio):
            return f"{self.name:50}FAILED: {self.detail}"
        target = "" if target == "<= inf" else f"{target:8}{'met' if self.met else 'MISSED'}"
        return f"{self.name:50}{self.ratio:8.2f}x  {target:16}{self.detail}"


def require(condition, message):
    if not condition:
        sys.exit(f"cannot benchmark: {message}")


def data(name):
    require((DATA / name).exists(), f"{DATA / name} is missing; set VOICEZOO_DATA")
    return DATA / name


def prompts(count):
    """CMU ARCTIC's first sentences: none repeats, so no cache is flattered. 100 last 5 minutes."""
    lines = data("corpora/arctic-slt/etc/txt.done.data").read_text()
    return "".join(f"{text}\n" for text in re.findall(r'"(.*)"', lines)[:count])


def seconds_of_speech(path):
    """The length of a sound file, once it is seen to rise and fall as speech does."""
    sound = soundfile.info(path)
    blocks = soundfile.blocks(path, sound.samplerate // 20)
    quiet, loud = np.percentile([block.std() for block in blocks], [10, 80])
    require(loud > max(0.01, 3 * quiet), f"{path.name} does not hold speech")
    return sound.duration


class Bench:
    def __init__(self, folder, rounds):
        self.folder, self.rounds = folder, rounds
        # An installed package has its bytecode compiled, whatever this shell's settings are.
        self.environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def process(self, *command, cores="pinned"):
        """A function that runs a whole process in the scratch folder, by default on one core."""
        require(shutil.which(command[0]), f"{command[0]} is not installed")
        meter = [sys.executable, "-S", "-c", _METER, cores, *map(str, command)]

        def run():
            done = subprocess.run(
                meter, cwd=self.folder, env=self.environment, capture_output=True, text=True
            )
            require(done.returncode == 0, f"{command[0]} failed: {done.stderr}")
            return Cost(*map(float, done.stdout.split()[-3:]))

        return run

    def call(self, function):
        """A function that runs `function` in this process."""

        def run():
            cpu, wall = time.process_time(), time.perf_counter()
            function()
            return Cost(time.process_time() - cpu, time.perf_counter() - wall)

        return run

    def race(self, *rivals, more=1):
        """Each rival's best cost. They take turns, so that a busy spell hurts them alike."""
        rounds = [[run() for run in rivals] for _ in range(self.rounds * more)]
        return [Cost(*best) for best in np.min(rounds, axis=0).tolist()]
