"""Estimating tree-tied offsets: a regression of what a model leaves unexplained on known weights.

A row is one context in one group of recordings (a speaker, a style), with a weight for each axis.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from voicezoo.edits.offsets import Term
from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Forest
from voicezoo.training.alignment.statistics import Moments, pool
from voicezoo.training.estimation.clustering import grow, mdl_penalty
from voicezoo.training.run import Run

_RIDGE = 1e-4
"""Frames of zero offset, so that an axis with no data has an answer."""


@dataclass(frozen=True, eq=False)
class Residuals:
    """One stream's data, less its fixed means."""

    count: Floats
    """Rows × trees: Σγ."""
    total: Floats
    """Rows × trees × dimensions: Σγ(o − μ)."""
    precision: Floats
    """Shaped as `total`; or just dimensions, which makes the sums of several axes far smaller."""

    @classmethod
    def of(cls, moments: Moments, bias: Gaussians) -> Self:
        total = moments.total - moments.count[..., None] * bias.mean
        return cls(moments.count, total, 1 / bias.variance)

    def less(self, offset: Floats) -> Self:
        """What is left once `offset`, such as `Term.at` gives, is added to the means."""
        return replace(self, total=self.total - self.count[..., None] * offset)


@dataclass(frozen=True, eq=False)
class Regression:
    """The normal equations G h = k of some axes that share their trees."""

    residuals: Residuals
    weights: Floats
    """Rows × all axes."""
    axes: Ints
    """The axes to estimate. The others' offsets must have been taken from the residuals."""
    answers: Bools
    """Contexts × questions."""
    context: Ints
    """Each row's index in `answers`."""

    def sums(self, tree: int) -> Floats:
        """Contexts × (Σγ, G = Σγ w w'Σ⁻¹, k = Σγ w Σ⁻¹(o − μ)), flattened."""
        data, weights = self.residuals, self.weights[:, self.axes].astype(np.float32)
        count, shared = data.count[:, tree], data.precision.ndim == 1
        precision = data.precision if shared else data.precision[:, tree]
        scale = count[:, None] if shared else count[:, None] * precision
        gram = scale[:, :, None, None] * (weights[:, :, None] * weights[:, None])[:, None]
        right = (data.total[:, tree] * precision)[:, :, None] * weights[:, None]
        parts = (pool(each, self.context, len(self.answers)) for each in (count, gram, right))
        return np.hstack([each.reshape(len(self.answers), -1) for each in parts])

    def _equations(self, sums: Floats) -> tuple[Floats, Floats]:
        """Nodes × (1 or dimensions) × axes × axes, and nodes × dimensions × axes."""
        axes, size = len(self.axes), self.residuals.total.shape[-1]
        depth = 1 if self.residuals.precision.ndim == 1 else size
        end = 1 + depth * axes**2
        gram = sums[:, 1:end].reshape(-1, depth, axes, axes)
        return gram, sums[:, end : end + size * axes].reshape(-1, size, axes)

    def _per_frame(self, sums: Floats) -> Floats:
        """The G of one average frame, with the axes taken as unrelated: the shape of a prior."""
        whole = sums.sum(axis=0, keepdims=True)
        gram = self._equations(whole)[0] / max(whole[0, 0], 1e-9)
        return np.maximum(gram, 1e-12) * np.eye(len(self.axes))

    def _solve(self, gram: Floats, right: Floats) -> Floats:
        """G⁻¹k: nodes × dimensions × axes. A shared precision has been left out of G."""
        if len(self.axes) == 1:
            solved: Floats = right / gram[..., 0]
        elif gram.shape[1] == 1:
            solved = right @ np.linalg.inv(gram[:, 0])
        else:
            solved = np.linalg.solve(gram, right[..., None])[..., 0]
        precision = self.residuals.precision
        return solved / precision[:, None] if precision.ndim == 1 else solved

    def grow(
        self,
        run: Run,
        factor: float = 1.0,
        least: float = 20.0,
        groups: Ints | None = None,
        share: float = 1.0,
    ) -> Forest:
        """Split where the regression's likelihood, ½ k'G⁻¹k, gains more than MDL asks.

        With each row's group (a speaker, say), `share` of the groups must have data on both sides
        of a split: shared context clustering.
        """

        def tree(number: int) -> Forest:
            sums, count = self.sums(number), self.residuals.count[:, number]
            ridge, width = 1e-3 * least * self._per_frame(sums), sums.shape[1]

            def score(nodes: Floats) -> Floats:
                gram, right = self._equations(nodes)
                return 0.5 * (right * self._solve(gram + ridge, right)).sum(axis=(1, 2))

            def allowed(nodes: Floats) -> Bools:
                return (nodes[:, width:] > 0.5).sum(axis=1) >= needed

            needed = 0.0
            if groups is not None:
                seen = np.zeros((len(sums), groups.max() + 1))
                np.add.at(seen, (self.context, groups), count >= 0.5)
                sums, needed = np.hstack([sums, seen]), share * seen.any(axis=0).sum() - 1e-9
            parameters = len(self.axes) * self.residuals.total.shape[-1]
            penalty = mdl_penalty(parameters, float(count.sum()), factor)
            return grow(self.answers, sums, score, penalty, least, allowed)

        return Forest.join(run.threads(tree, range(self.residuals.count.shape[1])))

    def fit(self, forest: Forest, prior: float = 0.0, typical: Bools | None = None) -> Term:
        """The likeliest offsets, where each node borrows `prior` frames from its parent.

        The context-free average is over the `typical` contexts (speech, not pauses), or else all.
        """
        leaves, nodes = forest.leaves(self.answers), len(forest.question)
        sums = [self.sums(tree) for tree in range(len(forest.roots))]
        table = np.zeros((nodes + forest.size, sums[0].shape[1]))
        for tree, own in enumerate(sums):  # leaves go last, so that a reference indexes the table
            table[nodes:] += pool(own, leaves[:, tree], forest.size)[::-1]
        for node in reversed(range(nodes)):
            table[node] = table[forest.children[node]].sum(axis=0)
        gram, right = self._equations(table)
        frame, precision = self._per_frame(table[nodes:]), self.residuals.precision
        pull = frame.diagonal(axis1=2, axis2=3) * (precision[:, None] if precision.ndim == 1 else 1)
        values, level, weight = np.zeros(right.shape), forest.roots, _RIDGE
        parents = values[level]
        while len(level):
            target = right[level] + weight * pull * parents
            values[level] = self._solve(gram[level] + weight * frame, target)
            inner, weight = level[level >= 0], prior + _RIDGE
            level, parents = forest.children[inner].ravel(), values[np.repeat(inner, 2)]
        values = values[~np.arange(forest.size)].transpose(0, 2, 1)
        counts = np.column_stack([own[:, 0] for own in sums])
        counts = counts * (1 if typical is None else typical[:, None]) + 1e-9
        average = [
            np.tensordot(np.bincount(at, own / own.sum(), forest.size), values, 1)
            for at, own in zip(leaves.T, counts.T, strict=True)
        ]
        return Term(forest, self.axes, values.astype(np.float32), np.array(average, np.float32))
