import math

import pytest

from voicezoo_web.listening.records import Answered, Question, Sound, Trial
from voicezoo_web.listening.report import tables
from voicezoo_web.listening.squares import graeco_latin, has_graeco_latin
from voicezoo_web.listening.statistics import holm, margin, paired_p, share
from voicezoo_web.listening.store import Results


@pytest.mark.parametrize("size", [n for n in range(1, 33) if has_graeco_latin(n)])
def test_graeco_latin_squares(size):
    rows = [[graeco_latin(size, row, column) for column in range(size)] for row in range(size)]
    for line in (*rows, *zip(*rows, strict=True)):
        assert all(sorted(symbols) == list(range(size)) for symbols in zip(*line, strict=True))
    assert len({pair for row in rows for pair in row}) == size**2


def test_the_interpolation_paper_s_figures():
    assert share(93, 150).chi_squared == pytest.approx(8.64)
    assert share(96, 150).p == pytest.approx(0.0006, abs=0.00001)


def test_against_figures_worked_by_hand():
    found = share(9, 10)
    assert found.exact_p == pytest.approx(2 * 11 / 1024)
    assert (found.low, found.high) == pytest.approx((0.596, 0.982), abs=0.001)
    assert share(20, 50, chance=0.2).chi_squared == pytest.approx(100 / 10 + 100 / 40)
    assert margin([2, 3, 4]) == pytest.approx(4.303 / math.sqrt(3), abs=0.001)
    assert paired_p([1, 3]) == pytest.approx(1 - 2 * math.atan(2) / math.pi)  # t is Cauchy here
    assert margin([3]) is paired_p([1, 1]) is None
    assert holm([0.04, None, 0.01, 0.03]) == pytest.approx([0.06, None, 0.03, 0.06])


def reported(kind, values, given):
    """The tables' rows, for (listener, system, answer) triples."""
    question = Question(name="q", values=values, texts=tuple(map(str, values)))
    answered = []
    for listener, system, answer in given:
        sound = Sound(**dict.fromkeys(Sound.model_fields, system))
        expected = system if kind == "identification" else None
        fields = {"sounds": [sound], "questions": [question], "expected": expected}
        trial = Trial(test="t", kind=kind, prompt="", **fields)
        about = {"listener": listener, "name": "", "number": 1, "time": ""}
        answered.append(Answered(trial=trial, answers={"q": answer}, **about))
    return [table.rows for table in tables(Results("", True, answered, 0))]


def test_the_report_s_tables():
    (rows,) = reported("abx", ("a", "b"), [(1, "x", "a")] * 54 + [(1, "x", "b")] * 96)
    assert rows == [("b", "a", 96, 150, "64%", "56% to 71%", "50%", "11.76", "0.0006", "0.0008")]
    matrix, right = reported("identification", tuple("abc"), [(1, *x) for x in ("aa", "ac", "bb")])
    assert matrix == [("a", 1, 0, 1), ("b", 0, 1, 0)]
    assert (*right[-1][:3], right[-1][5]) == ("(all)", 2, 3, "33%")
    scores = [(1, "a", 5), (1, "b", 4), (2, "a", 4), (2, "b", 1), (3, "a", 3)]
    means, pairs = reported("opinion", (1, 2, 3, 4, 5), scores)
    assert means[0] == ("a", 3, "4.00", "1.52 to 5.00")
    assert pairs == [("a", "b", 2, "+2.00", "0.2952", "0.2952")]
