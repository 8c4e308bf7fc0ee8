import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicezoo import VoicezooError
from voicezoo_articulation.ema.files import read_ema
from voicezoo_articulation.ema.sensors import EmaOptions, read_sensors

PLACES = {"td": (-4, 0.5), "tt": (-1, -0.5), "li": (0, -2), "ul": (1, 1)}
NAMES = [f"{name}_{axis}" for name in PLACES for axis in "xy"]


def motion(times):
    return np.ravel(list(PLACES.values())) + 0.3 * np.sin(np.outer(times, np.arange(10, 18)))


def table(rate=100, names=NAMES, factor=1, mark=","):
    times = np.arange(rate) / rate
    rows = np.column_stack([times, motion(times) * factor])
    return [mark.join(["time", *names]), *(mark.join(f"{v:.6f}" for v in row) for row in rows)]


def write(folder, lines, encoding="utf-8"):
    (path := folder / "a.csv").write_text("\n".join(lines) + "\n", encoding)
    return path


def assert_right(path, atol=0.005, **options):
    sensors, times = read_sensors(path, EmaOptions(**options)), np.arange(10, 190) / 200
    np.testing.assert_allclose(sensors.at(tuple(PLACES), times), motion(times), atol=atol)
    return sensors


@pytest.mark.parametrize(
    ("file", "dump", "step"),
    [
        ("ag500.pos", "ag500.txt", 0.005),
        ("ag501.pos", "ag501.txt", 0.004),
        ("esttrack.bin", "ag500.txt", 0.005),
        ("esttrack.txt", "ag500.txt", 0.005),
    ],
)
def test_samples_match_their_text_dumps(shared, file, dump, step):
    folder = shared / "ema-samples/formats"
    for channels in (read_ema(folder / dump), read_ema(folder / file)):
        np.testing.assert_array_equal(channels.values, np.loadtxt(folder / dump, skiprows=1))
        assert list(channels.names) == (folder / dump).read_text().split("\n")[0].split()
    np.testing.assert_allclose(np.diff(channels.times), step, rtol=1e-4)


@pytest.mark.parametrize(
    ("file", "reading", "tip"),
    [
        ("mocha/fsew0_001.ema", "units=10um axes=-x,y", (-1.146, -1.189)),
        ("haskins/F01_B01_S01_R01_N.mat", "units=mm axes=x,z", (-1.64, -0.85)),
    ],
)
def test_recorded_corpora_need_no_options(shared, file, reading, tip):
    sensors = read_sensors(shared / "ema-samples" / file, EmaOptions())
    assert (sensors.reading, len(sensors.tracks)) == (reading, 6)
    np.testing.assert_allclose(sensors.tracks["tt"].mean(axis=0), tip, atol=0.01)


@pytest.mark.parametrize("order", ["<", ">"])
def test_binary_est_in_either_byte_order_with_a_break(tmp_path, order):
    times = np.arange(200) / 200
    rows = np.column_stack([times, times != 0.5, motion(times)])
    rows[100, 2:] = 99
    head = ["EST_File Track", "DataType binary", f"ByteOrder {'01' if order == '<' else '10'}"]
    head += ["NumFrames 200", "NumChannels 8", "BreaksPresent true"]
    head += [*(f"Channel_{n} {name}" for n, name in enumerate(NAMES)), "EST_Header_End\n"]
    data = "\n".join(head).encode() + rows.astype(f"{order}f4").tobytes()
    (path := tmp_path / "a.ema").write_bytes(data)
    assert assert_right(path).filled["tt"] == pytest.approx(0.005)
    path.write_bytes(data[:-8])
    with pytest.raises(VoicezooError, match=r"a\.ema is cut short"):
        read_ema(path)


@pytest.mark.parametrize(("rate", "factor"), [(100, 1), (250, 10), (1250, 0.01), (500, 1000)])
def test_any_rate_and_units(tmp_path, rate, factor):
    assert_right(write(tmp_path, table(rate, factor=factor)))


def test_other_names_and_a_backward_axis(tmp_path):
    names = [f"{name}_p{axis}" for name in ("T3", "T1", "jaw", "upperlip") for axis in "yz"]
    assert_right(write(tmp_path, table(names=names, factor=np.tile([-1, 1], 4))))
    path = write(tmp_path, table(names=[f"Ch{n} {axis} (cm)" for n in range(4) for axis in "XZ"]))
    assert_right(path, sensors="td=Ch0, tt=ch1,li=Ch2,ul=Ch3", units="cm", axes="x,z")
    with pytest.raises(VoicezooError, match="-p sensors="):
        read_sensors(path, EmaOptions())


def test_bare_columns_need_a_rate_only_without_times(tmp_path):
    lines = table(mark=" ")[1:]
    assert_right(write(tmp_path, lines), sensors="td=2/3,tt=4/5,li=6/7,ul=8/9")
    path = write(tmp_path, [line.split(" ", 1)[1] for line in lines])
    assert_right(path, sensors="td=1/2,tt=3/4,li=5/6,ul=7/8", ema_rate=100)
    with pytest.raises(VoicezooError, match="ema_rate"):
        read_sensors(path, EmaOptions())


def test_as_a_european_spreadsheet_saves_it(tmp_path):
    lines = ["Session 1;;", "", *(line.replace(".", ",") for line in table(mark=";")), ";;;"]
    assert_right(write(tmp_path, lines, "utf-16"))


def test_a_column_of_labels_is_passed_over(tmp_path):
    lines = zip(table(), ["phone", *["aa1"] * 100], strict=True)
    assert_right(write(tmp_path, map(",".join, lines)))


def test_gaps_are_filled_and_a_dead_sensor_is_dropped(tmp_path):
    rows = [line.split(",") for line in table()]
    rows[30][1], rows[31][2], rows[60][3:5] = "", "NaN", ["0", "0"]
    sensors = assert_right(write(tmp_path, map(",".join, rows)), atol=0.01)
    assert sensors.filled == pytest.approx({"td": 0.02, "tt": 0.01})
    for row in rows[40:]:
        row[1] = "NA"
    path = write(tmp_path, map(",".join, rows))
    assert list(read_sensors(path, EmaOptions()).tracks) == ["tt", "li", "ul"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("0.04,1,2", "line 6: 3 values where 9"),
        ("0.04,1,2,3,oops,5,6,7,8", "line 6: 'oops' is not a number"),
        ("0.01,1,2,3,4,5,6,7,8", "time of sample 5"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, message):
    lines = table()
    lines[5] = row
    with pytest.raises(VoicezooError, match=message):
        read_ema(write(tmp_path, lines))


@given(
    st.sampled_from(
        [b"", b"AG50xDATA_V002\n", b"MATLAB 5.0", b"EST_File Track\nDataType binary\n"]
    ),
    st.binary(max_size=200) | st.text('0123456789.,;\t\n" e-#t').map(str.encode),
)
def test_junk_gets_a_plain_error(tmp_path_factory, start, rest):
    (path := tmp_path_factory.getbasetemp() / "junk.ema").write_bytes(start + rest)
    with pytest.raises(VoicezooError, match="junk"):
        read_sensors(path, EmaOptions())
