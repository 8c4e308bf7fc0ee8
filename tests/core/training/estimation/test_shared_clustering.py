import numpy as np
import pytest

from voicezoo.training.alignment.statistics import Moments
from voicezoo.training.estimation.clustering import gaussian_score, gaussian_statistics
from voicezoo.training.estimation.shared_clustering import grow_shared


@pytest.mark.parametrize(
    ("share", "asked"), [(0, {0, 1, 2}), (0.01, {0, 1}), (0.5, {0, 1}), (0.6, {0}), (1, {0})]
)
def test_a_split_needs_its_share_of_the_speakers(share, asked):
    """All three questions matter; every speaker, half of them and one of them say yes to each."""
    rng = np.random.default_rng(0)
    speakers = np.arange(1200) % 6
    answers = (rng.random((1200, 3)) < 0.5) & (speakers[:, None] < [6, 3, 1])
    values = (answers @ [4.0, 2.0, 3.0] + rng.normal(0, 0.5, 1200))[:, None]
    ones = np.ones(1200)
    statistics = gaussian_statistics(Moments(ones, ones, values, values**2))
    forest = grow_shared(answers, statistics, gaussian_score, 20, 5, speakers=speakers, share=share)
    assert set(forest.question) == asked
