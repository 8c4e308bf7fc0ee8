"""Estimating and tying the transforms (Ling and others, 2008, equations 12–14).

(12) and (13) need each other, and A is tied across states while μx is not. Putting (13) into (12)
leaves a regression of x on y with both centred within each state, and pooled over the class.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from voicezoo.plugin import Floats, Forest, Gaussians, Ints


def products(x: Floats, y: Floats, weight: Floats) -> Floats:
    """Σγ [1, y, x][1, y]' for each window: 3 × (1 + Dy + Dx) × (1 + Dy), from frames × (3 · D)."""
    x, y = (values.reshape(len(values), 3, -1).swapaxes(0, 1) for values in (x, y))
    given = np.concatenate([np.ones((3, len(weight), 1), y.dtype), y], axis=2)
    return np.concatenate([given, x], axis=2).mT @ (given * weight[:, None].astype(y.dtype))


@dataclass(frozen=True, eq=False)
class Scatter:
    """Sums about each state's own means, for leaves or groups of them."""

    frames: Floats
    """(n,)"""
    yy: Floats
    """n × 3 × Dy × Dy"""
    xy: Floats
    """n × 3 × Dx × Dy"""
    xx: Floats
    """n × 3 × Dx"""

    def total(self, members: Ints) -> "Scatter":
        return Scatter(*(part[members].sum(axis=0, keepdims=True) for part in vars(self).values()))

    def transform(self, noise: Floats) -> Floats:
        """A of (12), with a ridge: as if y had noise of these variances, one for each window."""
        ridge = (self.frames[:, None] + 1) * noise
        damped = self.yy + ridge[..., None, None] * np.eye(self.yy.shape[-1])
        return np.linalg.solve(damped, self.xy.mT).mT

    def residual(self, transform: Floats) -> Floats:
        """The numerator of (14): n × 3 × Dx."""
        return self.xx + (transform * (transform @ self.yy - 2 * self.xy)).sum(axis=-1)


class LeafSums:
    """The statistics of each of the spectrum's leaves, from which A is tied and estimated."""

    def __init__(self, sums: Floats, squares: Floats, ridge: float) -> None:
        """`sums` is each leaf's `products`, `squares` its Σγx², and `ridge` is in cm."""
        size, frames = sums.shape[-1], np.maximum(sums[:, 0, 0, 0], 1e-9)
        mean = sums[..., 0] / frames[:, None, None]
        self.y_mean, self.x_mean = mean[..., 1:size], mean[..., size:]
        centred = (sums - mean[..., None] * sums[..., :1, :])[..., 1:]
        xx = squares.reshape(self.x_mean.shape) - frames[:, None, None] * self.x_mean**2
        self.scatter = Scatter(frames, centred[..., 1:size, :], centred[..., size:, :], xx)
        spread = np.einsum("nwii->w", self.scatter.yy) + 1e-12
        self.noise = ridge**2 * spread / spread[0] + 1e-12

    def _likelihood(self, leaves: Ints) -> float:
        """Of these leaves under one transform, less what no split changes."""
        pooled = self.scatter.total(leaves)
        left = np.maximum(pooled.residual(pooled.transform(self.noise)), 1e-12)
        return float(-0.5 * pooled.frames[0] * np.log(left / np.maximum(pooled.xx, 1e-12)).sum())

    def tie(self, forest: Forest, classes: int, least: float) -> Ints:
        """Each leaf's class. The trees are opened from the roots, the likeliest split first.

        Cutting the spectrum's own trees gives every μx just one A. No class has under `least`
        frames, so a small corpus gets fewer than it asks for.
        """
        under = {~leaf: np.array([leaf]) for leaf in range(forest.size)}
        for node in reversed(range(len(forest.question))):
            under[node] = np.concatenate([under[child] for child in forest.children[node]])
        result, trees = np.zeros(forest.size, int), len(forest.roots)
        splits: list[tuple[float, int, int, int]] = []

        def frames(node: int) -> float:
            return float(self.scatter.frames[under[node]].sum())

        def offer(node: int, members: Ints) -> None:
            """A branch too small to be a class stays with the rest, and the search goes on."""
            while node >= 0:
                small, node = sorted(forest.children[node].tolist(), key=frames)
                if frames(small) >= least:
                    sides = under[small], np.setdiff1d(members, under[small])
                    gain = sum(map(self._likelihood, sides)) - self._likelihood(members)
                    heapq.heappush(splits, (-gain, small, node, result[members[0]]))
                    return

        for state, root in enumerate(forest.roots.tolist()):
            result[under[root]] = state * min(classes, trees) // trees
            offer(root, under[root])
        for number in range(trees, classes):
            if not splits:
                break
            _, small, large, old = heapq.heappop(splits)
            result[under[small]] = number
            offer(small, under[small])
            offer(large, np.flatnonzero(result == old))
        return result

    def estimate(self, classes: Ints, floor: Floats) -> tuple[Floats, Gaussians]:
        """Each class's A, and each leaf's μx and Σx."""
        members = (np.flatnonzero(classes == number) for number in range(classes.max() + 1))
        transforms = np.concatenate([self.scatter.total(m).transform(self.noise) for m in members])
        own, frames = transforms[classes], self.scatter.frames
        mean = self.x_mean - (own @ self.y_mean[..., None])[..., 0]
        variance = self.scatter.residual(own).reshape(len(own), -1) / frames[:, None]
        return transforms, Gaussians(mean.reshape(len(own), -1), np.maximum(variance, floor))
