"""Regression classes: a binary tree over Gaussians, in which like ones share a transform."""

from dataclasses import dataclass

import numpy as np

from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.states import Gaussians

_VOICING_WEIGHT = 4.0
"""Voiced and unvoiced states lie this many standard deviations apart."""


@dataclass(frozen=True, eq=False)
class ClassTree:
    parents: Ints
    """(nodes,): the root comes first, with −1, and every node comes after its parent."""
    tips: Ints
    """(classes,): the node of each class."""
    members: Ints
    """The class of each Gaussian that the tree was grown on, shaped as they were."""
    followers: Ints
    """The class of each Gaussian that only followed the splits, in a row."""
    spread: Floats
    """The variance of each dimension over all the Gaussians."""

    def under(self) -> Bools:
        """Nodes × classes: which classes lie under each node."""
        result = np.arange(len(self.parents))[:, None] == self.tips
        for node in reversed(range(1, len(self.parents))):
            result[self.parents[node]] |= result[node]
        return result


def class_tree(gaussians: Gaussians, classes: int, followers: Gaussians | None = None) -> ClassTree:
    """Split the most scattered class by two-means, until there are `classes` of them."""
    size = gaussians.mean.shape[-1]
    mean, variance = (
        p.reshape(-1, size).astype(float) for p in (gaussians.mean, gaussians.variance)
    )
    weight = np.ones(len(mean)) if gaussians.occupancy is None else gaussians.occupancy.ravel()
    weight = weight.astype(float) + 1e-6
    within = np.average(variance, 0, weight) + 1e-12
    spread = within + np.average((mean - np.average(mean, 0, weight)) ** 2, 0, weight)

    def place(some: Gaussians) -> Floats:
        points = some.mean.reshape(-1, size) / np.sqrt(within)
        if some.voiced is None:
            return points
        voiced = some.voiced.reshape(-1, 1)
        centred = points - np.average(mean, 0, weight) / np.sqrt(within)
        return np.hstack([voiced * centred, _VOICING_WEIGHT * voiced])

    points = np.vstack([place(some) for some in (gaussians, followers) if some is not None])
    weight = np.pad(weight, (0, len(points) - len(weight)))
    nodes, parents = np.zeros(len(points), int), [-1]
    splits = {0: _split(points, weight)}
    while len(splits) < classes:
        node = max(splits, key=lambda tip: splits[tip][0])
        if not splits[node][0] > 0:
            break
        own, side = np.flatnonzero(nodes == node), splits.pop(node)[1]
        for half in (own[~side], own[side]):
            nodes[half], splits[len(parents)] = len(parents), _split(points[half], weight[half])
            parents.append(node)
    tips, numbers = np.unique(nodes, return_inverse=True)
    members = numbers[: len(mean)].reshape(gaussians.mean.shape[:-1])
    return ClassTree(np.array(parents), tips, members, numbers[len(mean) :], spread)


def _split(points: Floats, weight: Floats) -> tuple[float, Bools]:
    """The points' scatter, or 0 if they cannot be parted, and each one's side."""
    centred = points - np.average(points, 0, weight)
    scatter = (centred.T * weight) @ centred
    axis = np.linalg.eigh(scatter)[1][:, -1]
    side = centred @ (axis * np.sign(axis[np.abs(axis).argmax()])) > 0
    for _ in range(6):
        if not (weight[side].any() and weight[~side].any()):
            break
        no, yes = (np.average(centred[half], 0, weight[half]) for half in (~side, side))
        side = (centred - (no + yes) / 2) @ (yes - no) > 0
    return float(scatter.trace()) * bool(weight[side].any() and weight[~side].any()), side
