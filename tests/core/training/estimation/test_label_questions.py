from fnmatch import fnmatchcase

import pytest

from voicezoo.errors import VoicezooError
from voicezoo.formats.labelfiles import phone_contexts, read_labels
from voicezoo.hsmm.questions import Questions
from voicezoo.training.estimation.label_questions import questions_for, read_questions

PHONES = ["h#", "a", "4", "x", "a:", "pau", "1", "a", "pau"]


def yes(patterns, labels):
    return [i for i, label in enumerate(labels) if any(fnmatchcase(label, p) for p in patterns)]


def test_each_phone_question_sees_its_own_position():
    labels = phone_contexts(PHONES)
    questions = questions_for(labels, {"Odd": ["4", "1", "x"]})
    for shift, position in enumerate(["LL", "L", "C", "R", "RR"], -2):
        for name, members in ("Phone_a", ["a"]), ("Odd", list("41x")), ("Pause", ["h#", "pau"]):
            expected = [
                i - shift for i, p in enumerate(PHONES) if p in members and 0 <= i - shift < 9
            ]
            assert yes(questions[f"{position}-{name}"], labels) == expected


def test_numbers():
    labels = phone_contexts(PHONES)
    questions = questions_for(labels)
    assert yes(questions["P1==1"], labels) == [1, 6]
    assert yes(questions["P2<=2"], labels) == [3, 4, 6, 7]
    assert questions["U2<=2"] == ("*!0", "*!1", "*!2")
    assert list(questions.items()) == list(questions_for(reversed(labels)).items())


def test_an_unknown_dialect_with_negative_numbers_and_unseen_values():
    labels = [f"a-b+c/T:{tone}~{n}" for tone, n in (("hi", -3), ("lo", 0), ("hi", 5), ("lo", 900))]
    questions = questions_for(labels[:3])
    assert yes(questions["T1==lo"], labels) == [1, 3]
    assert yes(questions["T2<=0"], [*labels, "a-b+c/T:hi~-1"]) == [0, 1, 4]
    assert questions["L-Phone_a"] == ("a-*",)


@pytest.mark.parametrize("folder", ["htsvoices/labels-ja", "htsvoices/labels-en"])
def test_questions_tell_real_labels_apart(shared, folder):
    files = sorted((shared / folder).glob("*.lab"))[:5]
    labels = sorted({label for file in files for label in read_labels(file).labels})
    answers = Questions(questions_for(labels)).answers(labels)
    assert len({row.tobytes() for row in answers}) == len(labels)
    assert answers.any(axis=0).all()


def test_question_files(tmp_path):
    path = tmp_path / "q.hed"
    path.write_text(
        '// mine\nQS "C-Vowel"\t{*-a+*, "*-e+*"}\nTR 2\nQS LL-a {a^}\nQS \'R-a\' {+a=}\n'
    )
    assert read_questions(path) == {
        "C-Vowel": ("*-a+*", "*-e+*"),
        "LL-a": ("a^*",),
        "R-a": ("*+a=*",),
    }
    for text, cause in (
        ('QS "a" {*-a', "line 1"),
        ("TR 2", "no QS"),
        ("QS a {*b}\nQS a {*c}", "twice"),
    ):
        path.write_text(text)
        with pytest.raises(VoicezooError, match=cause):
            read_questions(path)
