"""The initial model: a regression of adapted speakers on their scores, with the base's trees."""

from collections.abc import Sequence

import numpy as np

from voicezoo.arrays import Floats
from voicezoo.offsets import Term
from voicezoo.transforms import Transforms
from voicezoo.voice import Voice
from voicezoo_quality.training.evidence import Clusters
from voicezoo_quality.training.scores import Scores


def initial_clusters(
    base: Voice, speakers: Sequence[Transforms], scores: Scores
) -> dict[str, Clusters]:
    """The least-squares H (5), summed a speaker at a time, as supervectors are large."""
    found = {}
    for name, weights in scores.streams.items():
        tied, axes = base.streams[name], scores.axes(name)
        mean = tied.leaves.mean
        values = np.zeros((len(mean), len(axes), mean.shape[1]), np.float32)
        for shares, own in zip(np.linalg.pinv(weights[:, axes]).T, speakers, strict=True):
            change = own.streams[name]
            difference = change.affine(mean, change.leaves) - mean
            values += shares[:, None].astype(np.float32) * difference[:, None]
        # `Evidence.term` gives the context-free average, once there are frames to average over.
        unknown = np.zeros((len(tied.forest.roots), *values.shape[1:]), np.float32)
        found[name] = Clusters((Term(tied.forest, axes, values, unknown),), weights)
    return found


def global_variances(speakers: Sequence[Transforms], scores: Scores) -> dict[str, Floats]:
    """The same regression for ln GV, which would otherwise undo part of each offset."""
    return {
        name: np.linalg.pinv(weights) @ np.log([own.gv[name] for own in speakers])
        for name, weights in scores.streams.items()
        if all(name in own.gv for own in speakers)
    }
