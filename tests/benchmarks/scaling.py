"""A book against a page, and all cores against one."""

import filecmp
import os

from bench import VOICEZOO, Result, prompts, require, seconds_of_speech


def reading(bench, sentences, output, **where):
    text = bench.write(f"{sentences}.txt", prompts(sentences))
    return bench.process(*VOICEZOO, "say", "-f", text, "-o", output, **where)


def ten_times(bench):
    rivals = reading(bench, 100, "page.wav"), reading(bench, 1000, "book.wav")
    for run in rivals:
        run()
    short, long = (seconds_of_speech(bench.folder / name) for name in ("page.wav", "book.wav"))
    require(9 < long / short < 11, f"ten times the text lasts {long / short:.1f} times as long")
    page, book = bench.race(*rivals)
    detail = f"{book.cpu:.2f} s against {page.cpu:.2f} s; {long / book.cpu:.0f} times real time"
    yield Result("Ten times the text: time", book.cpu / page.cpu, detail, at_most=11)
    detail = f"{book.megabytes:.0f} MB against {page.megabytes:.0f} MB"
    yield Result("Ten times the text: memory", book.megabytes / page.megabytes, detail, at_most=1.3)


def all_cores(bench):
    rivals = reading(bench, 1000, "one.wav"), reading(bench, 1000, "all.wav", cores="all")
    for run in rivals:
        run()
    same = filecmp.cmp(bench.folder / "one.wav", bench.folder / "all.wav", shallow=False)
    require(same, "the samples depend on the number of cores")
    one, every = bench.race(*rivals)
    detail = f"{every.wall:.2f} s against {one.wall:.2f} s by the clock"
    cores = len(os.sched_getaffinity(0))
    yield Result(f"Speed of a book on {cores} cores over one", one.wall / every.wall, detail)
