"""The estimators, on statistics with known clusters in them."""

from dataclasses import replace

import numpy as np
import pytest

from voicezoo.edits.offsets import Term
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.training.estimation.offsets import Residuals
from voicezoo.training.run import Run
from voicezoo_quality.controller import share_within
from voicezoo_quality.training.evidence import Clusters, Contexts, Evidence
from voicezoo_quality.training.means import Equations, likeliest_means
from voicezoo_quality.training.trees import rebuild_trees
from voicezoo_quality.training.weights import likeliest_weights, span, steered_by

SPEAKERS, ROWS, QUESTIONS, SIZE = 12, 2400, 7, 3
ASKED = [(0,), (1, 2), (3, 4, 5)]


def chain(*questions):
    """A tree in which each yes is a leaf."""
    children = [[n + 1, ~n] for n in range(len(questions))]
    children[-1][0] = ~len(questions)
    return Forest(np.array([0]), np.array(questions), np.array(children))


def term(forest, axis, values):
    values = np.asarray(values, np.float32)
    return Term(forest, np.array([axis]), values, values[:1])


def planted(noise=1.0):
    """Three clusters with different trees, and scores that go together."""
    random = np.random.default_rng(0)
    scores = random.uniform(-0.7, 0.7, (SPEAKERS, 3)) + random.uniform(-0.4, 0.4, (SPEAKERS, 1))
    terms = [
        term(chain(*asked), axis, random.normal(0, 1, (len(asked) + 1, 1, SIZE)))
        for axis, asked in enumerate(ASKED)
    ]
    answers, speaker = random.random((ROWS, QUESTIONS)) < 0.4, np.arange(ROWS) % SPEAKERS
    answers[speaker > 1, -1] = False  # a context that only two speakers have
    variance = random.uniform(0.3, 2, (QUESTIONS + 1, SIZE))
    bias = Tied(chain(*range(QUESTIONS)), Gaussians(0 * variance, variance))
    own, count = bias.pick(answers).variance, random.uniform(1, 8, (ROWS, 1))
    offset = sum(each.at(answers, scores[speaker]) for each in terms)
    total = count[..., None] * offset + noise * random.normal(0, np.sqrt(count[..., None] * own))
    contexts = Contexts(answers, speaker, np.ones(ROWS, bool))
    return Evidence(contexts, bias, Residuals(count, total, 1 / own)), Clusters(terms, scores)


def emptied(clusters):
    return replace(clusters, terms=[replace(t, values=0 * t.values) for t in clusters.terms])


def dense_solution(evidence, clusters):
    """Weighted least squares on all the leaves at once."""
    rows, data = evidence.contexts, evidence.residuals
    design = np.hstack(
        [
            np.eye(len(t.values))[t.forest.leaves(rows.answers)[:, 0]]
            * clusters.weights[rows.speaker][:, t.axes]
            for t in clusters.terms
        ]
    )
    roots = np.sqrt(data.count * data.precision[:, 0]).T
    means = (data.total[:, 0] / data.count).T
    return np.transpose(
        [np.linalg.lstsq(design * r[:, None], m * r)[0] for r, m in zip(roots, means, strict=True)]
    )


def test_repeating_equation_8_reaches_the_dense_joint_solution():
    evidence, truth = planted()
    expected, start = dense_solution(evidence, truth), emptied(truth)
    found = likeliest_means(evidence, start, tolerance=1e-14)
    assert np.vstack([t.values[:, 0] for t in found.terms]) == pytest.approx(expected, abs=1e-5)
    once = Equations(evidence, start).cluster_mean(0, [t.values[:, 0] for t in start.terms])
    assert np.abs(once - expected[:2]).max() > 0.05


def with_the_bias_trees(evidence, truth):
    forest = evidence.bias.forest
    terms = [term(forest, axis, np.zeros((forest.size, 1, SIZE))) for axis in range(3)]
    return likeliest_means(evidence, replace(truth, terms=terms))


def test_clusters_with_different_trees_are_recovered():
    evidence, truth = planted()
    found = with_the_bias_trees(evidence, truth)
    for _ in range(3):
        found = likeliest_means(evidence, rebuild_trees(Run(), evidence, found, 1, 20, 1))
    assert [tuple(np.unique(t.forest.question)) for t in found.terms] == ASKED
    answers, ones = evidence.contexts.answers, np.ones((ROWS, 3))
    for own, true in zip(found.terms, truth.terms, strict=True):
        assert np.abs(own.at(answers, ones) - true.at(answers, ones)).mean() < 0.06


@pytest.mark.parametrize(("share", "splits"), [(0.1, True), (0.5, False)])
def test_a_context_that_few_speakers_have_gets_no_leaf(share, splits):
    evidence, truth = planted()
    quirk = Clusters([term(chain(QUESTIONS - 1), 0, [[[9] * SIZE], [[0] * SIZE]])], truth.weights)
    found = rebuild_trees(Run(), evidence.less(quirk), truth, 1, 20, share)
    assert any(QUESTIONS - 1 in t.forest.question for t in found.terms) == splits


def test_traditional_cat_finds_each_speakers_weights():
    evidence, truth = planted(noise=0)
    found = likeliest_weights(evidence, replace(truth, weights=0 * truth.weights))
    assert found.weights == pytest.approx(truth.weights, abs=1e-4)


def test_the_regression_from_scores_to_weights_is_folded_into_the_clusters():
    evidence, truth = planted()
    scores = truth.weights @ np.array([[1, 2, 0], [0, 1, 0], [1, 0, -1]])
    rows = evidence.contexts.answers, evidence.contexts.speaker
    assert steered_by(scores, truth).at(*rows) == pytest.approx(truth.at(*rows), abs=1e-4)


def test_the_span_is_that_of_the_median_speaker_or_of_one_slider():
    evidence, truth = planted()
    matrix, data = span(evidence, truth), evidence.residuals

    def size(scores):
        offset = replace(truth, weights=scores[None]).at(evidence.contexts.answers, [0] * ROWS)
        return (data.count[..., None] * data.precision * offset**2).sum()

    assert share_within(matrix, np.eye(3)) == pytest.approx(1, abs=1e-5)
    most = max(np.median(list(map(size, truth.weights))), *map(size, np.eye(3)))
    far = np.array([3.0, -2, 3])
    assert size(far * share_within(matrix, far)) == pytest.approx(most, rel=1e-3)
