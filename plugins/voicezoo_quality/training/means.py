"""The likeliest means (6) of clusters that each have their own trees."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.sparse import coo_array, csr_array

from voicezoo.plugin import Floats, Ints
from voicezoo_quality.training.evidence import Clusters, Evidence

_MOST_SWEEPS = 200
_RIDGE = 1e-3
"""Frames that hold a mean where it is, so that one with no data has an answer."""


@dataclass(frozen=True, eq=False)
class _Overlap:
    """Gᵢⱼ (9), for the pairs of leaves that share any frames."""

    into: csr_array
    """Leaves of i × pairs: sums the pairs of each leaf."""
    other: Ints
    """Each pair's leaf of j."""
    gram: Floats
    """Pairs × dimensions."""


def _summing(groups: Ints, size: int, weights: Floats) -> csr_array:
    return csr_array((weights, (groups, np.arange(len(groups)))), (size, len(groups)))


class Equations:
    """G μ = k. They are sparse, as a leaf of one cluster meets few of another's."""

    def __init__(self, evidence: Evidence, clusters: Clusters) -> None:
        rows, data = evidence.contexts, evidence.residuals
        count, trees = data.count.ravel().astype(float), data.count.shape[1]
        bias = evidence.bias.forest.leaves(rows.answers).ravel()
        precision = 1 / evidence.bias.leaves.variance
        leaves = [term.forest.leaves(rows.answers).ravel() for term in clusters.terms]
        sizes = [len(term.values) for term in clusters.terms]
        weights = [clusters.weights[rows.speaker, t.axes[0]].repeat(trees) for t in clusters.terms]

        def gram(groups: Ints, size: int, product: Floats) -> Floats:
            """Σ γ ωᵢ Σ⁻¹ ωⱼ (9) in each group."""
            return coo_array((count * product, (groups, bias)), (size, len(precision))) @ precision

        scaled = (data.total * data.precision).reshape(len(count), -1)
        self.ridge = _RIDGE * precision.mean(axis=0)
        self.own, self.right = [], []
        for at, size, weight in zip(leaves, sizes, weights, strict=True):
            self.own.append(gram(at, size, weight**2))
            self.right.append(_summing(at, size, weight.astype(scaled.dtype)) @ scaled)  # (10)
        self.overlaps: list[dict[int, _Overlap]] = [{} for _ in leaves]
        for i, j in combinations(range(len(leaves)), 2):
            pairs, pair = np.unique(leaves[i] * sizes[j] + leaves[j], return_inverse=True)
            first, second = np.divmod(pairs, sizes[j])
            shared, ones = gram(pair, len(pairs), weights[i] * weights[j]), np.ones(len(pairs))
            self.overlaps[i][j] = _Overlap(_summing(first, sizes[i], ones), second, shared)
            self.overlaps[j][i] = _Overlap(_summing(second, sizes[j], ones), first, shared)

    def cluster_mean(self, i: int, means: Sequence[Floats]) -> Floats:
        """Gᵢᵢ⁻¹(kᵢ − Σⱼ Gᵢⱼ μⱼ) (8): leaves × dimensions, with the other clusters held."""
        others = sum(o.into @ (o.gram * means[j][o.other]) for j, o in self.overlaps[i].items())
        return (self.right[i] - others + self.ridge * means[i]) / (self.own[i] + self.ridge)


def likeliest_means(evidence: Evidence, clusters: Clusters, tolerance: float = 1e-7) -> Clusters:
    """Repeat (8), a Gauss–Seidel step, until a sweep gains under `tolerance` nats a frame."""
    equations = Equations(evidence, clusters)
    means = [term.values[:, 0].astype(float) for term in clusters.terms]
    for _ in range(_MOST_SWEEPS):
        gain = 0.0
        for i, old in enumerate(means):
            means[i] = equations.cluster_mean(i, means)
            gain += 0.5 * (equations.own[i] * (means[i] - old) ** 2).sum()
        if gain <= tolerance * evidence.residuals.count.sum():
            break
    terms = (
        evidence.term(term.forest, term.axes, mean[:, None])
        for term, mean in zip(clusters.terms, means, strict=True)
    )
    return Clusters(tuple(terms), clusters.weights)
