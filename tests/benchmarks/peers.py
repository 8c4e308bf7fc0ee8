"""voicezoo against other synthesisers, on one core."""

from pathlib import Path

import numpy as np
import soundfile
from bench import VOICEZOO, Result, data, prompts, require, seconds_of_speech

import voicezoo
from voicezoo.formats.labelfiles import read_labels
from voicezoo.formats.wav import pcm
from voicezoo.hsmm.utterance import Utterance

DEBIAN_SLT = Path(
    "/usr/share/festival/voices/us/cmu_us_slt_arctic_hts/hts/cmu_us_slt_arctic_hts.htsvoice"
)


def third_octaves(path):
    samples, rate = soundfile.read(path)
    edges = (160 * 2 ** (np.arange(20) / 3) * len(samples) / rate).astype(int)
    return 10 * np.log10(np.add.reduceat(np.abs(np.fft.rfft(samples)) ** 2, edges))


def hts_engine(bench):
    require(DEBIAN_SLT.exists(), "festvox-us-slt-hts is not installed")
    files = sorted(data("htsvoices/labels-en").glob("*.lab"))
    labels = bench.write("all.lab", "".join(path.read_text() for path in files))
    common = ("hts_engine", "-m", DEBIAN_SLT, labels, "-ow", "theirs.wav")
    bench.process(*common, "-om", "spectrum", "-of", "pitch")()
    say = bench.process(*VOICEZOO, "say", "-v", DEBIAN_SLT, "--labels", labels, "-o", "ours.wav")
    say()
    voice = voicezoo.load(DEBIAN_SLT)
    utterance = Utterance(read_labels(bench.folder / labels).labels)
    speech = voice.say(utterance)
    for name in ("spectrum", "pitch"):
        ours = np.nan_to_num(speech.streams[name].ravel(), nan=-1e10)
        theirs = np.fromfile(bench.folder / name, np.float32)
        require(ours.shape == theirs.shape, "the durations differ from hts_engine's")
        require(np.abs(ours - theirs).max() < 1e-3, f"the {name} differs from hts_engine's")
    levels = [third_octaves(bench.folder / name) for name in ("ours.wav", "theirs.wav")]
    require(np.abs(levels[0] - levels[1]).max() < 1, "the sound differs from hts_engine's")

    theirs, whole, stand_in, loaded = bench.race(
        bench.process(*common),
        say,
        bench.process(*VOICEZOO, "hts-engine", *common[1:-1], "ours.wav"),
        bench.call(lambda: pcm(voice.say(utterance).samples)),
    )
    for name, cost, target in [
        ("say, whole process", whole, 4),
        ("hts-engine, whole process", stand_in, 4),
        ("once loaded", loaded, 8),
    ]:
        detail = (
            f"{cost.cpu:.2f} s against {theirs.cpu:.2f} s, for {speech.seconds:.0f} s of speech"
        )
        yield Result(f"Speed over hts_engine: {name}", theirs.cpu / cost.cpu, detail, target)


def from_text(bench, text, ours, *theirs, more=1):
    """Both costs of speaking a text, and its length as we say it."""
    name = bench.write("text.txt", text)
    rivals = (
        bench.process(*VOICEZOO, "say", *ours, "-f", name, "-o", "ours.wav"),
        bench.process(*theirs, name, "-o", "theirs.wav"),
    )
    for run in rivals:
        run()
    lengths = [seconds_of_speech(bench.folder / name) for name in ("ours.wav", "theirs.wav")]
    require(0.7 < lengths[0] / lengths[1] < 1.4, f"the lengths differ: {lengths}")
    ours, other = (cost.cpu for cost in bench.race(*rivals, more=more))
    return ours, other, f"{ours:.2f} s against {other:.2f} s, for {lengths[0]:.0f} s of speech"


def flite(bench):
    for name, options, target in [
        ("slt's trees alone", ("-v", "slt", "-c", "refiner.amount=0"), 3),
        ("slt", ("-v", "slt"), 0),
        ("lark", ("-v", "lark"), 0),
    ]:
        ours, theirs, detail = from_text(
            bench, prompts(100), options, "flite", "-voice", "slt", "-f"
        )
        yield Result(f"Speed over Flite, five minutes: {name}", theirs / ours, detail, target)


def cold_start(bench):
    ours, theirs, detail = from_text(bench, prompts(1), ("-v", "slt"), "text2wave", more=3)
    yield Result("Time over text2wave's: one sentence, cold", ours / theirs, detail, at_most=1.4)
