"""Multidimensional scaling, and the distance that it is given.

Equation numbers in this package are those of Chen, Wu and Huang, "Generation of emotion control
vector using MDS-based space transformation for expressive speech synthesis".
"""

import numpy as np

from voicezoo.plugin import Floats, principal_coordinates


def classical_scaling(distances: Floats) -> Floats:
    """Centred points with about these distances (6, 7): N × N → N × 2."""
    return principal_coordinates(distances**2)[:, :2]


def placed(distances: Floats, points: Floats) -> Floats:
    """Further points in a scaled space (Gower, 1968), from their … × N distances to its own."""
    return 0.5 * ((points**2).sum(axis=1) - distances**2) @ np.linalg.pinv(points, 1e-4).T


def turned_towards(points: Floats, target: Floats) -> Floats:
    """Rotate or reflect centred points to match `target`, which scaling leaves free to do."""
    left, _, right = np.linalg.svd(points.T @ target)
    return points @ left @ right


def symmetric_divergence(
    mean: Floats, variance: Floats, other_mean: Floats, other_variance: Floats
) -> Floats:
    """KL(p‖q) + KL(q‖p) of diagonal Gaussians, as in (10), summed over the last axis."""
    gap = (mean - other_mean) ** 2
    both_ways = (variance + gap) / other_variance + (other_variance + gap) / variance
    return 0.5 * (both_ways - 2).sum(axis=-1)
