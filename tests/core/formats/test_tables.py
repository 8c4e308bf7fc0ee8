import csv

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from voicezoo.errors import VoicezooError
from voicezoo.formats.tables import read_lexicon, read_pairs, read_table, write_table

CLEAN = 'speaker,note,age\n19,"low, soft",-0.862\n32,it’s fine,0.5\n40,,NA\n'


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return tmp_path / "t.csv"

    return save


@pytest.mark.parametrize("required", [(), ("speaker",)])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r\n"), "cp1252"),
        ("speaker\tnote\tage\n19\tlow, soft\t-0,862\n32\tit’s fine\t0,5\n40\t\t\n", "utf-16"),
        ("sep=;\nspeaker;note;age\n19;low, soft;−0,862\n32;it’s fine;,5\n40;;n/a\n", "utf-8"),
        ("Ratings, second round\n\n" + CLEAN, "utf-8"),
        ("Ratings,,\nSpeaker,all\n,,\n" + CLEAN + ",,\n\n", "utf-8"),
        (' Speaker , NOTE,Age ,\n19, "low, soft" ,-0.862,\n32,it’s fine, 0.5,\n40\n', "utf-8"),
        (
            "| speaker | note | age |\n|--|--|--|\n|19|low, soft|-.862|\n|32|it’s fine|.5|\n|40|",
            "utf-8",
        ),
        (CLEAN.replace("\n32", "\nspeaker,note,age\n32.0"), "utf-8"),
    ],
    ids=range(9),
)
def test_every_form_reads_as_the_clean_one(saved, text, encoding, required):
    table = read_table(saved(text, encoding), required)
    assert table.columns == ("speaker", "note", "age")
    assert [(row["speaker"], row["note"], row.number("age")) for row in table.rows] == [
        ("19", "low, soft", -0.862),
        ("32", "it’s fine", 0.5),
        ("40", "", None),
    ]


def test_aliases_and_lines(saved):
    path = saved('ID,File Name,Sentence\n\n1,a.wav,"two\nlines"\n2,b.wav,one\n')
    table = read_table(path, ["file_name"], {"file_name": ["id"], "text": ["sentence"]})
    assert table.columns == ("id", "file_name", "text")
    assert [(row.line, row["text"]) for row in table.rows] == [(3, "two\nlines"), (5, "one")]


def test_one_column(saved):
    assert [dict(row) for row in read_table(saved("Id\na\nb\n")).rows] == [{"id": "a"}, {"id": "b"}]


def test_quotes_between_tabs_may_be_text(saved):
    rows = read_table(saved('id\ttext\na\t"Go on\nb\tand stop."\n')).rows
    assert [row["text"] for row in rows] == ['"Go on', 'and stop."']


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("name,age\na,1\n", "no 'speaker' column; line 1 has: name, age"),
        ("speaker,age,Age\na,1,2\n", "line 1: two columns are 'age'"),
        ("speaker,age\na,1\nb,0,5\n", "line 3: 3 cells under 2 columns"),
        ("speaker,age\na,0,1\nb,0,5\n", "line 2: 3 cells under 2 columns"),
        ('speaker,age\na,"1\nb,2\n', "line 2: a double quote"),
        ("speaker,age\na,old\n", "line 2: age 'old' is not a number"),
        ("speaker,age\na,1e999\n", "not a number"),
        ('speaker,age\na,"1,200"\nb,0.5\n', "line 2: age '1,200' could be a decimal or thousands"),
        ("speaker;age\na;1.200\nb;0,5\n", "could be a decimal or thousands"),
    ],
)
def test_errors_name_the_cause(saved, text, cause):
    with pytest.raises(VoicezooError, match=f"t.csv.*{cause}"):
        [row.number("age") for row in read_table(saved(text), ["speaker"]).rows]


def test_the_table_settles_its_own_numbers(saved):
    rows = read_table(saved("a;b\nx;1,200\nx;1.234,5\nx;12 000\n")).rows
    assert [row.number("b") for row in rows] == [1.2, 1234.5, 12000]


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.text("=+-@'\",;|\t\n aé1").map(str.strip), max_size=4), st.sampled_from("ct"))
def test_written_text_is_inert_and_reads_back(tmp_path, texts, kind):
    path = tmp_path / f"out.{kind}sv"
    write_table(path, ["n", "text", "score"], [(i, text, -0.5) for i, text in enumerate(texts)])
    rows = read_table(path).rows
    texts = [text.replace("\t", " ") if kind == "t" and "\n" in text else text for text in texts]
    assert [(row["text"], row.number("score")) for row in rows] == [(text, -0.5) for text in texts]
    with path.open(encoding="utf-8-sig", newline="") as file:
        cells = [row[1] for row in csv.reader(file, delimiter="," if kind == "c" else "\t")]
    assert all(cell[1:].isdigit() for cell in cells if cell.startswith(tuple("=+-@")))


def test_rows_may_be_mappings(tmp_path):
    write_table(tmp_path / "a.csv", ["a", "b"], [{"b": 1, "a": "=x\0"}, {"a": "y"}])
    assert (tmp_path / "a.csv").read_text() == "a,b\n'=x,1\ny,\n"


def test_pairs(saved):
    text = (
        'ID|Text\n# a comment\na | "Go," he said\n\nb|Dr. X|Doctor X\nc|one|\nd|\n"e"|"A ""b"""\n'
    )
    expected = {"a": '"Go," he said', "b": "Doctor X", "c": "one", "d": "", "e": 'A "b"'}
    assert read_pairs(saved(text)) == expected
    assert read_pairs(saved("a\tone, two\r\n", "utf-16")) == {"a": "one, two"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a|x\nb|y\na|z\n", "line 3: the id 'a' is also on line 1"),
        ("a|x\nno bar\n", "line 2: expected id"),
        ("|x\n", "no id"),
        ("\n", "no id.text lines"),
    ],
)
def test_bad_pairs(saved, text, cause):
    with pytest.raises(VoicezooError, match=cause):
        read_pairs(saved(text))


@pytest.mark.parametrize("mark", ["\t", "|", " = ", ",", ";", "  "])
def test_lexicon(saved, mark):
    text = f"# mine\nWord{mark}Phones\nC#{mark}S IY1  SH AA1 R P # note\nC#(2){mark}S IY1\n"
    assert read_lexicon(saved(text)) == {"C#": "S IY1 SH AA1 R P"}


def test_a_word_needs_its_pronunciation(saved):
    with pytest.raises(VoicezooError, match="line 2: expected a word and its pronunciation"):
        read_lexicon(saved("New York\tn uw y ao r k\nalone\n"))
