import numpy as np
import pytest

from voicezoo.hsmm.trees import Forest
from voicezoo.training.estimation.offsets import Regression, Residuals
from voicezoo.training.run import Run

ROWS = 600
ONE_SPLIT = Forest(np.array([0]), np.array([2]), np.array([[~0, ~1]]))


def planted(shared, axes=(0, 1)):
    random = np.random.default_rng(0)
    answers, context = random.random((60, 6)) < 0.5, np.arange(ROWS) % 60
    weights, truth = random.normal(size=(ROWS, 2)), random.normal(size=(2, 2, 3))
    count = random.uniform(1, 5, (ROWS, 1))
    precision = random.uniform(20, 90, 3 if shared else (ROWS, 1, 3))
    mean = weights[:, None, axes] @ truth[answers[context, 2].astype(int)][:, axes]
    total = count[..., None] * mean + random.normal(size=mean.shape) * 0.1
    residuals = Residuals(count, total, precision)
    return Regression(residuals, weights, np.array(axes), answers, context), truth[:, axes]


@pytest.mark.parametrize("axes", [(0, 1), (1,)])
@pytest.mark.parametrize("shared", [True, False])
def test_a_planted_tree_and_its_offsets_are_recovered(shared, axes):
    regression, truth = planted(shared, axes)
    term = regression.fit(regression.grow(Run()))
    assert term.forest.question.tolist() == [2]
    assert term.values[term.forest.leaves(np.eye(6, dtype=bool)[[0, 2]])[:, 0]] == pytest.approx(
        truth, abs=0.02
    )


def test_leaves_equal_dense_weighted_least_squares():
    regression, _ = planted(False)
    data, yes = regression.residuals, regression.answers[regression.context, 2]
    root = np.sqrt(data.count * data.precision[:, :, 1])[yes]
    means = (data.total[:, :, 1] / data.count)[yes]
    expected = np.linalg.lstsq(root * regression.weights[yes], root * means)[0][:, 0]
    assert regression.fit(ONE_SPLIT).values[1, :, 1] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("shared", [True, False])
def test_a_strong_prior_gives_every_leaf_the_roots_offsets(shared):
    regression, _ = planted(shared)
    term, root = regression.fit(ONE_SPLIT, prior=1e9), regression.fit(Forest.stumps(1)).values
    assert term.values == pytest.approx(np.tile(root, (2, 1, 1)), abs=1e-4)
    assert term.average == pytest.approx(root, abs=1e-4)


def test_shared_clustering_refuses_a_split_that_parts_the_groups():
    regression, _ = planted(True)
    groups = regression.answers[regression.context, 2].astype(int)
    assert 2 not in regression.grow(Run(), groups=groups).question
    assert 2 in regression.grow(Run(), groups=groups, share=0.5).question
