"""`voicezoo hts-engine` against the real one."""

import numpy as np
import pytest
import soundfile

from voicezoo.cli import run
from voicezoo_hts.writer import serialise

JAPANESE = [
    *(f"mei_{style}" for style in ("normal", "happy", "angry", "sad")),
    *(f"f01-{style}" for style in ("neutral", "happy", "angry", "sad")),
    "m001",
]


def labels_for(shared, name):
    return (
        shared / "htsvoices" / ("labels-ja/ja4.lab" if name in JAPANESE else "labels-en/h001.lab")
    )


@pytest.mark.parametrize("name", [*JAPANESE, "debian", "arctic_slt", "voice.data"])
def test_every_voice_has_hts_engines_tracks(both, voice_path, shared, name):
    outputs = "dmft" if name == "debian" else "dmftl"
    if name == "voice.data":
        outputs = "dmfl"
    # The frame period does not alter the tracks, and a short one saves hts_engine's time.
    both("-m", voice_path(name), "-p", 8, labels_for(shared, name), outputs=outputs)


@pytest.mark.parametrize(
    "flags",
    [
        "-r 1.7 -fm -3 -u 0.9",
        "-r 0.6 -jm 0.5 -jf 2",
        "-r 30 -b 7 -a 0.3",
        "-vp -b 0.4 -s 4000 -p 9 -z 0",
    ],
)
def test_flags_do_what_hts_engines_do(both, voice_path, shared, flags):
    both("-m", voice_path("debian"), "-p", 8, *flags.split(), labels_for(shared, "debian"))


@pytest.mark.parametrize(
    ("voices", "weights"),
    [(["mei_happy", "m001"], "-i 2 1 3"), (["f01-sad", "f01-angry", "f01-happy"], "")],
)
def test_interpolation_equals_hts_engines(both, voice_path, shared, voices, weights):
    flags = [word for name in voices for word in ("-m", voice_path(name))]
    both(*flags, *weights.split(), "-p", 8, labels_for(shared, voices[0]), outputs="dmftl")


@pytest.mark.parametrize(
    "shape",
    [
        {"windows": ((1.0,),), "states": 1},
        {"windows": ((1.0,), (-0.2, -0.1, 0.0, 0.1, 0.2), (1.0, -2.0, 1.0)), "states": 7},
        {"windows": ((1.0,), (-1.0, 1.0, 0.0)), "order": 12, "rate": 44000},
    ],
)
def test_any_windows_states_order_and_rate(both, toy, toy_labels, tmp_path, shape):
    (tmp_path / "odd.htsvoice").write_bytes(serialise(toy(**shape)))
    both("-m", tmp_path / "odd.htsvoice", toy_labels, outputs="dmftl")


@pytest.mark.parametrize(("name", "pattern"), [("debian", "h00[1-4]"), ("m001", "ja[12]")])
def test_the_long_term_spectrum_is_within_a_decibel(
    both, voice_path, shared, tmp_path, name, pattern
):
    paths = sorted((shared / "htsvoices").glob(f"labels-*/{pattern}.lab"))
    (tmp_path / "all.lab").write_text("".join(path.read_text() for path in paths))
    files = both("-m", voice_path(name), "-g", -3, tmp_path / "all.lab", outputs="wr")
    levels = []
    for wav, raw in zip(files["w"], files["r"], strict=True):
        assert wav.read_bytes() == files["w"][1].read_bytes()[:44] + raw.read_bytes()
        samples, rate = soundfile.read(wav)
        octaves = np.array([125, 250, 500, 1000, 2000, 4000, 8000]) * len(samples) // rate
        levels.append(10 * np.log10(np.add.reduceat(np.abs(np.fft.rfft(samples)) ** 2, octaves)))
    np.testing.assert_allclose(*levels, atol=1)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-z 1600", "-z, playing aloud, is not supported"),
        ("-fn 2", "unknown flag '-fn'"),
        ("-r fast", "-r takes a number, not 'fast'"),
        ("-r nan", "-r takes a number"),
        ("-r", "-r lacks its value"),
        ("-r 0", "would last over"),
        ("-s 1", "-s must be from 4000"),
        ("-i 2 1 1", "2 weights for 1 voices"),
        ("-i 1 0", "add up to 0"),
        ("-i 1e12 1", "-i lacks its value"),
        ("-m slt", "cannot be interpolated"),
        ("-od /no/such/folder/a.lab", "cannot write"),
    ],
)
def test_mistakes_are_named_and_nothing_is_written(toy_path, toy_labels, capsys, flags, message):
    wav = toy_path.with_suffix(".wav")
    start = ["hts-engine", "-m", str(toy_path), "-ow", str(wav), str(toy_labels)]
    assert run([*start, *flags.split()]) == 1
    assert message in capsys.readouterr().err
    assert sorted(path.name for path in wav.parent.iterdir()) == ["toy.htsvoice", "toy.lab"]
