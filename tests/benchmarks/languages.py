"""CPU time for each second of speech, by voice: `python languages.py VOICE=SENTENCES...`.

SENTENCES has `id|text` lines. The voices take turns, five sentences at a time, so that the
machine's load falls on all alike. The first voice is the one to compare with.
"""

import sys
import time
from pathlib import Path

import numpy as np

import voicezoo
from voicezoo.plugin import parse_pairs, read_pairs

if __name__ == "__main__":
    given = parse_pairs(sys.argv[1:], "a voice")
    texts = {name: list(read_pairs(Path(file)).values())[:40] for name, file in given.items()}
    voices = {name: voicezoo.load(name) for name in texts}
    totals = {name: np.zeros(2) for name in texts}
    for name, voice in voices.items():
        voice.say(texts[name][0])
    for start in list(range(0, 40, 5)) * 3:
        for name, voice in voices.items():
            began = time.process_time()
            seconds = sum(voice.say(text).seconds for text in texts[name][start : start + 5])
            totals[name] += time.process_time() - began, seconds
    costs = {name: 1000 * cpu / seconds for name, (cpu, seconds) in totals.items()}
    for name, cost in costs.items():
        print(f"{name}: {cost:.2f} ms a second, {cost / next(iter(costs.values())):.2f} times")
