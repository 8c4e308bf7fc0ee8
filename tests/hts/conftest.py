import subprocess

import numpy as np
import pytest

from voicezoo.cli import run
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo_hts.contents import Contents, Stream
from voicezoo_hts.writer import serialise

DEBIAN_SLT = (
    "/usr/share/festival/voices/us/cmu_us_slt_arctic_hts/hts/cmu_us_slt_arctic_hts.htsvoice"
)


@pytest.fixture(scope="session")
def voice_path(shared, program):
    """The path of a real voice, by the end of its name."""

    def find(name):
        if name == "debian":
            return program(DEBIAN_SLT)
        (path,) = (shared / "htsvoices").glob(f"*/*{name}" + ".htsvoice" * (name != "voice.data"))
        return str(path)

    return find


@pytest.fixture
def both(program, tmp_path):
    """Run hts_engine and ours, check that text and tracks agree, and return each output's paths."""

    def compare(*flags, outputs=("d", "m", "f", "t")):
        def writing(who):
            named = [(f"-o{kind}", tmp_path / f"{who}.{kind}") for kind in outputs]
            return [str(word) for word in (*flags, *(w for pair in named for w in pair))]

        subprocess.run([program("hts_engine"), *writing("theirs")], check=True)
        assert run(["hts-engine", *writing("ours")]) == 0
        found = {k: [tmp_path / f"{who}.{k}" for who in ("ours", "theirs")] for k in outputs}
        for kind, (ours, theirs) in found.items():
            if kind in "dt":
                assert ours.read_text().splitlines() == theirs.read_text().splitlines()
            elif kind in "mfl":
                tracks = (np.fromfile(path, np.float32) for path in (ours, theirs))
                np.testing.assert_allclose(*tracks, atol=1e-3, rtol=0)
        return found

    return compare


@pytest.fixture(scope="session")
def toy():
    """Makes the contents of a tiny voice with the phones a and sil."""

    def make(states=2, windows=((1.0,), (-0.5, 0.0, 0.5)), order=3, rate=8000):
        random = np.random.default_rng(0)
        one = Forest(np.array([0]), np.array([0, 1]), np.array([[1, ~0], [~1, ~2]]))

        def tied(trees, statics, spread, count=1, voiced=None):
            centre = np.pad(statics, (0, len(statics) * (count - 1)))
            mean = centre + spread * random.uniform(-1, 1, (3 * trees, len(centre)))
            leaves = Gaussians(mean, random.uniform(0.01, 0.1, mean.shape), voiced)
            return Tied(Forest.join([one] * trees), leaves)

        count, voiced = len(windows), np.tile([0.1, 0.9, 0.6], states)
        spectrum = tied(states, [6.0] + [0.1] * order, 0.2, count)
        pitch = tied(states, [5.0], 0.1, count, voiced)
        streams = (
            Stream("MCP", windows, spectrum, tied(1, [0.05] * (order + 1), 0.01), {"ALPHA": "0.3"}),
            Stream("LF0", windows, pitch, tied(1, [0.02], 0.01), {}),
            Stream("LPF", ((1.0,),), tied(states, [0.2, 0.6, 0.2], 0.01), None, {}),
        )
        questions = {"C-sil": ("*-sil+*",), "L-a": ("a-*", "*^a-*")}
        duration = tied(1, [6.0] * states, 3)
        return Contents(rate, rate // 200, "TOY", ("*-sil+*",), "", questions, duration, streams)

    return make


@pytest.fixture
def toy_path(toy, tmp_path):
    (tmp_path / "toy.htsvoice").write_bytes(serialise(toy()))
    return tmp_path / "toy.htsvoice"


@pytest.fixture
def toy_labels(tmp_path):
    (tmp_path / "toy.lab").write_text("x-sil+a\nsil-a+a\na-a+sil\na-sil+a\nsil-a+sil\na-sil+x\n")
    return tmp_path / "toy.lab"
