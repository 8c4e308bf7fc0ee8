"""Maximum a posteriori estimates (Gauvain and Lee, 1994): moving Gaussians towards new data."""

import numpy as np

from voicezoo.hsmm.arrays import Floats
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.training.alignment.statistics import Moments


def residuals(model: Gaussians, seen: Moments) -> tuple[Floats, Floats]:
    """Σγ(o − μ) and Σγ(o − μ)² for each Gaussian."""
    mean = model.mean.astype(float)
    first = seen.total - seen.count[..., None] * mean
    return first, np.maximum(seen.squares - mean * (seen.total + first), 0)


def map_gaussians(prior: Gaussians, seen: Moments, weight: float) -> Gaussians:
    """Each Gaussian on its own, with its prior worth `weight` observations."""
    offset = residuals(prior, seen)[0] / (seen.count[..., None] + weight)
    return _moved(prior, seen, offset, weight)


def map_leaves(prior: Tied, seen: Moments, weight: float) -> Tied:
    """Like `map_gaussians`, but leaves with little or no data follow their neighbours."""
    offset = tree_offsets(prior.forest, seen.count, residuals(prior.leaves, seen)[0], weight)
    return Tied(prior.forest, _moved(prior.leaves, seen, offset, weight))


def tree_offsets(forest: Forest, count: Floats, total: Floats, weight: float) -> Floats:
    """Each leaf's posterior offset, if every node's is its parent's plus noise of σ² / `weight`.

    `count` and `total` are the leaves' Σγ and Σγ(o − μ). One pass up and one down are exact.
    """
    nodes = len(forest.question)
    sums = np.zeros((nodes + len(count), 1 + total.shape[1]))
    sums[nodes:] = np.column_stack([count, total])[::-1]  # so that a reference indexes it
    for node in reversed(range(nodes)):
        below = sums[forest.children[node]]
        sums[node] = (weight / (below[:, :1] + weight) * below).sum(axis=0)
    offsets = np.zeros((len(sums), total.shape[1]))
    level, above = forest.roots, offsets[forest.roots]
    while len(level):
        offsets[level] = (sums[level, 1:] + weight * above) / (sums[level, :1] + weight)
        inner = level[level >= 0]
        level, above = forest.children[inner].ravel(), offsets[np.repeat(inner, 2)]
    return offsets[~np.arange(len(count))]


def _moved(prior: Gaussians, seen: Moments, offset: Floats, weight: float) -> Gaussians:
    moved = prior.shifted(offset)
    scatter = residuals(moved, seen)[1]
    variance = (weight * prior.variance + scatter) / (weight + seen.count[..., None])
    voiced = prior.voiced
    if voiced is not None:
        voiced = ((weight * voiced + seen.count) / (weight + seen.frames)).clip(0, 1)
    return Gaussians(moved.mean, variance, voiced, prior.occupancy)
