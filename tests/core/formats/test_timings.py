import json
import re

import pytest

from voicezoo.errors import VoicezooError
from voicezoo.formats.timings import Timing, check_timings_path, write_timings

WORDS = [Timing('"Zoë"', 0.2, 0.5), Timing("<b>", 0.5, 0.9), Timing("later", 3601.5, 3602)]
PHONES = [Timing("z", 0.2, 0.3), Timing("none", 0.3, 0.3), Timing("ow", 0.3, 0.5)]


def written(path, words=WORDS):
    write_timings(path, words, PHONES, 3603)
    return path.read_text(encoding="utf-8")


def test_json(tmp_path):
    content = json.loads(written(tmp_path / "a.json"))
    assert [Timing(**word) for word in content["words"]] == WORDS
    assert [Timing(**phone) for phone in content["phones"]] == PHONES


def test_textgrid_tiers_tile_the_time(tmp_path):
    found = re.findall(r"xmin = (.*)\s+xmax = (.*)\s+text = (.*)", written(tmp_path / "a.TextGrid"))
    assert [(float(start), float(end), text) for start, end, text in found] == [
        *[(0, 0.2, '""'), (0.2, 0.5, '"""Zoë"""'), (0.5, 0.9, '"<b>"'), (0.9, 3601.5, '""')],
        *[(3601.5, 3602, '"later"'), (3602, 3603, '""')],
        *[(0, 0.2, '""'), (0.2, 0.3, '"z"'), (0.3, 0.5, '"ow"'), (0.5, 3603, '""')],
    ]


def test_subtitles_break_at_pauses(tmp_path):
    assert written(tmp_path / "a.SRT") == (
        '1\n00:00:00,200 --> 00:00:00,900\n"Zoë" ‹b›\n\n2\n01:00:01,500 --> 01:00:02,000\nlater\n\n'
    )


def test_a_long_phrase_is_shared_evenly(tmp_path):
    words = [Timing("word", i / 4, (i + 1) / 4) for i in range(17)]
    lines = written(tmp_path / "a.srt", words).split("\n")[2::4]
    assert [line.count("word") for line in lines] == [8, 4, 5]


def test_unknown_suffix():
    with pytest.raises(VoicezooError, match="TextGrid"):
        check_timings_path("a.txt")
