"""A planted sum of left and right effects, which a tree must learn cell by cell."""

from dataclasses import replace

import numpy as np

from voicezoo.hsmm.labels import centre_phone
from voicezoo.hsmm.questions import Questions
from voicezoo.models.voice import Voice
from voicezoo.testing import tiny_voice
from voicezoo.training.alignment.statistics import Moments, Statistics
from voicezoo.training.estimation.maximisation import cluster, tie
from voicezoo.training.run import Run
from voicezoo_hsmm import teacher
from voicezoo_hsmm.contexts import more_contexts
from voicezoo_hsmm.distil import distil

SHAPES = {"spectrum": (5, 120), "pitch": (5, 3), "duration": (1, 5)}


def label(left, centre, right):
    return f"xx^p{left}-p{centre}+p{right}=xx/P:1"


def test_distilled_trees_are_nearer_the_truth_and_survive_saving(monkeypatch):
    monkeypatch.setattr(teacher, "_LEAST_DRAWS", 40_000)
    rng = np.random.default_rng(0)
    effects = {name: rng.normal(size=(3, 12, *shape)) for name, shape in SHAPES.items()}

    def truth(name, contexts):
        return 9 + sum(effects[name][place, contexts[:, place]] for place in range(3))

    seen, unseen = rng.integers(0, 12, (2, 2600, 3))
    streams = {}
    for name, shape in SHAPES.items():
        values, count = rng.normal(truth(name, seen), 1), np.full((2600, shape[0]), 3.0)
        parts = count, count, 3 * values, 3 * values**2 + 1
        streams[name] = Moments(*(part.astype("f4") for part in parts))
    labels = tuple(label(*each) for each in seen)
    patterns = [form.format(n) for form in ("*^p{}-*", "*-p{}+*", "*+p{}=*") for n in range(12)]
    questions = Questions({pattern: [pattern] for pattern in patterns})
    answers = questions.answers(labels)
    forests = cluster(Run(), answers, streams)
    card = tiny_voice().card
    card = card.model_copy(update={"streams": {n: card.streams[n] for n in ("spectrum", "pitch")}})
    plain = Voice(card, questions, {n: tie(n, forests[n], answers, streams[n]) for n in streams})
    statistics = Statistics(labels, (None,), np.zeros(2600, int), streams, (), 0.0)

    deep = distil(Run(), plain, statistics)

    def error(voice, name):
        picked = voice.streams[name].pick(questions.answers([label(*each) for each in unseen]))
        return np.mean((picked.mean - truth(name, unseen)) ** 2)

    assert error(deep, "spectrum") < 0.5 * error(plain, "spectrum")
    assert error(deep, "pitch") < error(plain, "pitch")
    assert error(deep, "duration") < error(plain, "duration")
    tensors = deep.tensors()
    assert tensors["streams/spectrum/mean"].dtype == np.float16
    assert len(tensors["streams/spectrum/variance"]) == plain.streams["spectrum"].forest.size
    stored, made = Voice.from_tensors(card, tensors).streams["spectrum"], deep.streams["spectrum"]
    np.testing.assert_array_equal(stored.leaves.mean, made.leaves.mean)
    np.testing.assert_allclose(stored.leaves.variance, made.leaves.variance, rtol=1e-6)
    assert distil(Run(), plain, replace(statistics, labels=labels[:99])) is plain


def test_new_contexts_keep_the_phone_and_its_pauses():
    seen = ["a^b-c+d=e/X", "f^g-c+h=i/Y", "x^pau-c+d=e/Z"]
    more = more_contexts(seen, 300)
    assert more[:3] == seen
    assert {"a^b-c+h=i/X", "f^g-c+d=e/X"} <= set(more)
    assert {centre_phone(each) for each in more} == {"c"}
    assert all(("pau" in each) == each.endswith("Z") for each in more)
