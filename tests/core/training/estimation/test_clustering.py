import numpy as np
import pytest
from scipy.stats import norm

from voicezoo.training.alignment.statistics import Moments
from voicezoo.training.estimation.clustering import (
    gaussian_score,
    gaussian_statistics,
    grow,
    mdl_penalty,
)


def moments_of(frames):
    """Rows × frames × dimensions."""
    count = np.full(len(frames), float(frames.shape[1]))
    return Moments(count, count, frames.sum(axis=1), (frames**2).sum(axis=1))


@pytest.fixture
def planted():
    rng = np.random.default_rng(0)
    answers = rng.random((600, 30)) < 0.4
    truth = np.where(answers[:, 7], np.where(answers[:, 2], 0, 1), np.where(answers[:, 19], 2, 3))
    means = np.array([[9, 0, 0], [9, 2, 0], [5, 0, 0], [5, 0, 2]])
    frames = means[truth][:, None] + rng.normal(size=(600, 5, 3))
    return answers, truth, gaussian_statistics(moments_of(frames))


def test_a_planted_tree_is_recovered(planted):
    answers, truth, statistics = planted
    tree = grow(answers, statistics, gaussian_score, mdl_penalty(6, 3000))
    tree.check(30, 4)
    assert sorted(tree.question) == [2, 7, 19]
    assert len(set(zip(tree.leaves(answers)[:, 0], truth, strict=True))) == 4


def test_the_first_of_questions_that_split_alike_is_asked_whatever_the_rounding(planted):
    answers, _, statistics = planted
    nearly = answers.copy()
    nearly[np.random.default_rng(1).choice(600, 3)] ^= True
    rounding = np.random.default_rng(2)

    def score(sums):
        return gaussian_score(sums) + rounding.normal(0, 1e-3, len(sums))

    offered = np.hstack([nearly, ~answers, answers, ~answers, answers])
    tree = grow(offered, statistics, score, mdl_penalty(6, 3000))
    assert tree.question[0] == 30 + 7
    assert sorted(tree.question % 30) == [2, 7, 19]
    assert tree.question.max() < 60


def test_leaves_keep_their_least_occupancy(planted):
    answers, _, statistics = planted
    tree = grow(answers, statistics, gaussian_score, 0.0, least=100)
    assert tree.size > 4
    assert 5 * np.bincount(tree.leaves(answers)[:, 0]).min() >= 100


def test_a_veto_stops_every_split(planted):
    answers, _, statistics = planted
    assert grow(answers, statistics, gaussian_score, 0.0, allowed=lambda s: s[:, 0] > 2e3).size == 1


def test_the_gain_of_a_split_is_its_gain_in_likelihood():
    rng = np.random.default_rng(1)
    frames = rng.normal([[[0, 1]], [[2, 1]]], [[[1, 3]], [[2, 1]]], (2, 50, 2))
    rows = gaussian_statistics(moments_of(frames)).astype(float)

    def likelihood(values):
        return norm.logpdf(values, values.mean(axis=0), values.std(axis=0)).sum()

    expected = likelihood(frames[0]) + likelihood(frames[1]) - likelihood(frames.reshape(-1, 2))
    gain = gaussian_score(rows).sum() - gaussian_score(rows.sum(axis=0)[None])[0]
    assert gain == pytest.approx(expected, rel=1e-4)


def test_voicing_alone_is_reason_to_split():
    answers = np.random.default_rng(2).random((100, 5)) < 0.5
    voiced = np.where(answers[:, 3], 10.0, 1.0)
    moments = Moments(np.full(100, 10.0), voiced, np.zeros((100, 1)), voiced[:, None])
    tree = grow(answers, gaussian_statistics(moments), gaussian_score, 5.0)
    assert tree.question.tolist() == [3]
