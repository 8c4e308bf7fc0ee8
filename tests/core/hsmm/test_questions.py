import pickle
import random
import re

import numpy as np
import pytest

import voicezoo
from voicezoo.formats.labelfiles import read_labels
from voicezoo.hsmm.labels import ENGLISH, ENGLISH_CARET, respell
from voicezoo.hsmm.questions import Questions


def globbed(patterns, labels):
    """Labels × questions, with `*` and `?` as the only special characters."""
    columns = []
    for alternatives in patterns.values():
        either = "|".join(map(re.escape, alternatives)).replace(r"\*", ".*").replace(r"\?", ".")
        matches = re.compile(either).fullmatch
        columns.append([bool(matches(label)) for label in labels])
    return np.array(columns).T


@pytest.mark.parametrize("seed", range(6))
def test_random_patterns_equal_plain_glob_matching(seed):
    draw = random.Random(seed)
    tokens = ["a", "b", "1", "1", "A", "-", "-", "+", "[", "/", ":", "/A:", "/A:", "/B:", "é"]
    labels = ["".join(draw.choices(tokens, k=draw.randrange(12))) for _ in range(150)]
    patterns = {"all": ["*"], "empty": [""], "stars": ["**"], "one": ["?"], "some": ["*?*"]}
    for number in range(1500):
        label = draw.choice(labels)
        start = draw.randrange(len(label) + 1)
        core = label[start : start + draw.randrange(1, 9)]
        core = "".join(draw.choices([c, "?", "*"], [30, 8, 1])[0] for c in core)
        patterns[str(number)] = [draw.choice(["*{}*", "*{}*", "{}*", "*{}", "{}"]).format(core)]
    np.testing.assert_array_equal(Questions(patterns).answers(labels), globbed(patterns, labels))


def test_real_voices_questions_equal_plain_glob_matching(shared, program):
    folder = shared / "htsvoices"
    debian = (
        "/usr/share/festival/voices/us/cmu_us_slt_arctic_hts/hts/cmu_us_slt_arctic_hts.htsvoice"
    )
    paths = [*sorted(folder.glob("*/*.htsvoice")), folder / "rhvoice-slt", program(debian), "slt"]
    by_dialect = {}
    for voice in map(voicezoo.load, paths):
        patterns = by_dialect.setdefault((voice.card.labels, voice.card.language), {})
        patterns |= {" ".join(each): each for each in voice.questions.patterns.values()}
    assert len(by_dialect) == 4
    for (dialect, language), patterns in by_dialect.items():
        files = sorted((folder / f"labels-{language}").glob("*.lab"))
        labels = [label for path in files for label in read_labels(path).labels]
        labels = random.Random(0).sample(labels, 60)
        expected = globbed(patterns, [respell(label, dialect) for label in labels])
        np.testing.assert_array_equal(Questions(patterns, dialect).answers(labels), expected)


def test_either_english_spelling_gets_the_same_answers():
    labels = ["a-b+c/H:3=2@1=2|L-L%/J:1", "a-b+c/H:3=2^1=2|L-L%/J:1"]
    assert Questions({"first": ["*^1=*"]}, ENGLISH_CARET).answers(labels).all()
    assert Questions({"first": ["*@1=*"]}, ENGLISH).answers(labels).all()
    assert Questions({"first": ["*@1=*"]}).answers(labels).tolist() == [[True], [False]]


def test_answers_stay_right_when_the_memory_of_them_fills():
    questions = Questions({str(n): [f"*-{n}+*"] for n in range(10)})
    answers = questions.answers([f"{n}-{n % 10}+x" for n in range(9000)])
    np.testing.assert_array_equal(answers, np.tile(np.eye(10, dtype=bool), (900, 1)))


def test_survives_storing_and_pickling():
    questions = Questions({"a": ["*-a+*"], "none": [], "b": ["*-b+*", "b^*"]}, ENGLISH)
    labels = ["b^x-a+x", "x^x-c+x"]
    stored = Questions.from_tensor(questions.tensor(), ENGLISH)
    for copy in (questions, stored, pickle.loads(pickle.dumps(questions))):
        assert copy.answers(labels).tolist() == [[True, False, True], [False, False, False]]
    assert questions.subset([2]).answers(labels).tolist() == [[True], [False]]
    assert questions.answers([]).shape == (0, 3)
