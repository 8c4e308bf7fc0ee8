"""MLLR and constrained MLLR (Gales, 1998), with structural priors (Siohan and others, 2002).

Row i of a transform, w = [A b]ᵢ, maximises w·kᵢ − ½ wGᵢw'. In MLLR it maps the means. In CMLLR it
maps the observations, and each of them adds ln|A|.
"""

from dataclasses import dataclass

import numpy as np

from voicezoo.edits.transforms import Affine
from voicezoo.hsmm.acoustics import DURATION, SPECTRUM
from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.hsmm.states import Gaussians
from voicezoo.training.adaptation.regression_classes import ClassTree
from voicezoo.training.alignment.forward_backward import Posterior
from voicezoo.training.alignment.statistics import Moments, pool
from voicezoo.training.loops import compiled_loop

_BIAS_SHARE = 0.05
"""A bias has far fewer parameters than a matrix, so its prior is this much weaker."""
_LEAST_SHARE = 0.1
"""A node with less data than this share of the prior just takes its parent's transform."""
_SWEEPS = 20


def block_size(name: str, dimensions: int) -> int:
    """The spectrum has a full matrix for each of its three windows; other streams, a diagonal."""
    return dimensions // 3 if name == SPECTRUM else 1


def prior_weight(name: str, frames: float) -> float:
    """A prior's weight in a stream's own unit: durations are counted in phones."""
    return frames / 15 if name == DURATION else frames


@dataclass(frozen=True, eq=False)
class RegressionSums:
    count: Floats
    """(classes,)"""
    g: Floats
    """Classes × blocks × D × (D + 1) × (D + 1)."""
    k: Floats
    """Classes × blocks × D × (D + 1)."""

    def __add__(self, other: "RegressionSums") -> "RegressionSums":
        return RegressionSums(self.count + other.count, self.g + other.g, self.k + other.k)


def in_a_row(seen: Moments) -> Moments:
    """Phones × states as one axis."""
    return Moments(*(part.reshape(-1, *part.shape[2:]) for part in seen.parts()))


def mllr_sums(
    model: Gaussians, seen: Moments, classes: Ints, count: int, size: int
) -> RegressionSums:
    """From a row of Gaussians, what each one saw, and its class. `size` is D."""
    some = seen.count > 1e-6
    model, seen = model[some], seen[some]
    extended = _extended(model.mean.astype(float), np.ones(len(model.mean)), size)
    outer = (seen.count[:, None, None] * extended)[..., None] * extended[..., None, :]
    return _sums(model, seen, classes[some], count, outer, seen.total, extended)


def cmllr_sums(
    model: Gaussians, seen: Moments, classes: Ints, count: int, outer: Floats | None = None
) -> RegressionSums:
    """Likewise. `outer` comes from `outer_sums`; a diagonal transform needs none."""
    if outer is None:
        counts = np.broadcast_to(seen.count[:, None], seen.total.shape)
        parts = (seen.squares, seen.total, seen.total, counts)
        outer = np.stack(parts, axis=-1, dtype=float).reshape(*counts.shape, 2, 2)
    return _sums(model, seen, classes, count, outer, model.mean, outer[..., -1])


def outer_sums(observed: Floats, occupancy: Posterior, size: int) -> Floats:
    """Σγ [o 1]'[o 1] for each state: states × blocks × (D + 1) × (D + 1)."""
    extended = _extended(observed, np.ones(len(observed), np.float32), size).astype(np.float32)
    weight = occupancy.weight.astype(np.float32)
    return _outer(extended, occupancy.state, occupancy.frame, weight, len(occupancy.duration))


def _extended(values: Floats, last: Floats, size: int) -> Floats:
    split = values.reshape(len(values), values.shape[1] // size, size)
    return np.concatenate([split, np.broadcast_to(last[:, None, None], (*split.shape[:2], 1))], 2)


def _sums(
    model: Gaussians,
    seen: Moments,
    classes: Ints,
    count: int,
    outer: Floats,
    targets: Floats,
    inputs: Floats,
) -> RegressionSums:
    """Gᵢ = Σ outer / σᵢ² and kᵢ = Σ targetᵢ · input / σᵢ², for each class."""
    blocks, size = inputs.shape[1], inputs.shape[2] - 1
    precision = (1 / model.variance).reshape(-1, blocks, size).astype(outer.dtype)
    weighted = precision * targets.reshape(precision.shape)
    g, k = (
        np.zeros((count, blocks, size, (size + 1) ** 2)),
        np.zeros((count, blocks, size, size + 1)),
    )
    for number in np.unique(classes):
        own = np.flatnonzero(classes == number)
        flat = outer[own].reshape(len(own), blocks, -1)
        g[number] = precision[own].transpose(1, 2, 0) @ flat.swapaxes(0, 1)
        k[number] = weighted[own].transpose(1, 2, 0) @ inputs[own].swapaxes(0, 1)
    return RegressionSums(pool(seen.count, classes, count), g.reshape(*k.shape, -1), k)


def solve(sums: RegressionSums, tree: ClassTree, prior: float, constrained: bool) -> Affine:
    """Each class's transform. A node's prior is its parent's result; the root's, the identity.

    The prior on a matrix is as firm as `prior` observations would be.
    """
    _, blocks, size, _ = sums.k.shape
    found: dict[int, Floats] = {-1: np.tile(np.eye(size, size + 1), (blocks, 1, 1))}
    spread = np.pad(tree.spread.reshape(blocks, 1, size), ((0, 0), (0, 0), (0, 1)))
    for node, (parent, under) in enumerate(zip(tree.parents, tree.under(), strict=True)):
        count = float(sums.count[under].sum())
        found[node] = start = found[parent]
        if count < max(_LEAST_SHARE * prior if node else 0, 1):
            continue
        g, k = (part[under].sum(axis=0) for part in (sums.g, sums.k))
        # The bias is held at the centre of the data, where it does not trade with the matrix.
        centre, precision = g[..., -1], g[..., -1, -1:]
        held = prior / count * (_BIAS_SHARE if node else 1e-6) / precision
        firmness = (held * centre)[..., None] * centre[..., None, :]
        firmness[..., range(size + 1), range(size + 1)] += prior / count * precision * spread
        g, k = g + firmness, k + (firmness @ start[..., None])[..., 0]
        if constrained:
            inverse = np.linalg.inv(start[..., :-1])
            found[node] = _row_by_row(start.copy(), inverse, np.linalg.inv(g), k, count)
        else:
            found[node] = np.linalg.solve(g, k[..., None])[..., 0]
    rows = np.stack([found[tip] for tip in tree.tips])
    return Affine(rows[..., :-1], rows[..., -1])


@compiled_loop
def _outer(extended: Floats, state: Ints, frame: Ints, weight: Floats, states: int) -> Floats:
    _, blocks, size = extended.shape
    result = np.zeros((states, blocks, size, size), np.float32)
    for pair in range(len(state)):
        for block in range(blocks if weight[pair] > 1e-4 else 0):
            o, sums = extended[frame[pair], block], result[state[pair], block]
            for i in range(size):
                scaled = weight[pair] * o[i]
                for j in range(size):
                    sums[i, j] += scaled * o[j]
    return result


@compiled_loop
def _row_by_row(
    rows: Floats, inverse: Floats, g_inverse: Floats, k: Floats, count: float
) -> Floats:
    """Set each row to (αc + k)G⁻¹, where c holds its cofactors: a column of `inverse`, A⁻¹."""
    blocks, size, _ = rows.shape
    along, base, step = np.zeros(size + 1), np.zeros(size + 1), np.zeros(size)
    for b in range(blocks):
        for turn in range(_SWEEPS * size):
            i = turn % size
            cofactors = inverse[b, :, i].copy()
            square = linear = 0.0
            for m in range(size + 1):
                first, second = 0.0, g_inverse[b, i, m, size] * k[b, i, size]
                for n in range(size):
                    first += g_inverse[b, i, m, n] * cofactors[n]
                    second += g_inverse[b, i, m, n] * k[b, i, n]
                along[m], base[m] = first, second
                if m < size:
                    square += cofactors[m] * first
                    linear += cofactors[m] * second
            # The positive root keeps the sign of the determinant.
            alpha = (np.sqrt(linear * linear + 4 * square * count) - linear) / (2 * square)
            step.fill(0.0)
            for m in range(size + 1):
                change = alpha * along[m] + base[m] - rows[b, i, m]
                rows[b, i, m] += change
                for n in range(size if m < size else 0):
                    step[n] += change * inverse[b, m, n]
            for m in range(size):  # Sherman and Morrison's update
                factor = cofactors[m] / (1 + step[i])
                for n in range(size):
                    inverse[b, m, n] -= factor * step[n]
    return rows
