"""Intervals and tests of significance. Every interval is 95%, and every test two-sided."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats


class Share(NamedTuple):
    low: float
    high: float
    """Wilson's interval."""
    chi_squared: float
    p: float
    exact_p: float
    """From the binomial distribution, for counts too small for χ²."""


def share(count: int, total: int, chance: float = 0.5) -> Share:
    """`count` of `total` against guessing, by Pearson's χ² as in (16) of Hsu and Chen."""
    expected = [total * chance, total * (1 - chance)]
    pearson = stats.chisquare([count, total - count], expected)
    exact = stats.binomtest(count, total, chance)
    low, high = exact.proportion_ci(method="wilson")
    return Share(*map(float, (low, high, pearson.statistic, pearson.pvalue, exact.pvalue)))


def margin(scores: Sequence[float]) -> float | None:
    """Half the width of Student's interval for the mean. One score has none."""
    if len(scores) < 2:
        return None
    error = np.std(scores, ddof=1) / np.sqrt(len(scores))
    return float(stats.t.ppf(0.975, len(scores) - 1) * error)


def paired_p(differences: Sequence[float]) -> float | None:
    """Student's paired test. Differences that do not vary leave it nothing to go on."""
    if len(differences) < 2 or np.ptp(differences) < 1e-9:
        return None
    return float(stats.ttest_1samp(differences, 0).pvalue)


def holm(values: Sequence[float | None]) -> list[float | None]:
    """Correct p-values for there being several of them."""
    corrected: list[float | None] = [None] * len(values)
    ranked, largest = sorted((p, at) for at, p in enumerate(values) if p is not None), 0.0
    for rank, (p, at) in enumerate(ranked):
        corrected[at] = largest = min(max(largest, (len(ranked) - rank) * p), 1.0)
    return corrected
