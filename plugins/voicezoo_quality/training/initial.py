"""The initial model: a regression of adapted speakers on their scores, with the base's trees."""

from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import SPECTRUM, Floats, Term, Transforms, Voice
from voicezoo_quality.tract import MOST_WARP, warped
from voicezoo_quality.training.evidence import Clusters, Population
from voicezoo_quality.training.scores import Scores

_WARPS = np.linspace(-MOST_WARP, MOST_WARP, 81)


def tract_warps(base: Voice, speakers: Sequence[Transforms], scores: Scores) -> Floats | None:
    """For each expression: the regression of the warps that best turn the base into each speaker.

    What a speaker adds to all Gaussians alike may be their microphone, so it has no say.
    """
    if SPECTRUM not in scores.streams:
        return None
    leaves, order = base.streams[SPECTRUM].leaves, base.card.space.order
    frames = 1 if leaves.occupancy is None else leaves.occupancy[:, None] + 1e-3
    weight = frames / leaves.variance[:, : order + 1]

    def shape(mean: Floats) -> Floats:
        statics = mean[:, : order + 1]
        return ((statics - np.average(statics, 0, weight)) * np.sqrt(weight))[:, 1:].ravel()

    tried = np.array([shape(warped(leaves.mean[:, : order + 1], each, order)) for each in _WARPS])
    sizes, best = np.vecdot(tried, tried), []
    for own in speakers:
        change = own.streams[SPECTRUM]
        best.append(np.argmin(sizes - 2 * tried @ shape(change.affine(leaves.mean, change.leaves))))
    return np.linalg.pinv(scores.streams[SPECTRUM]) @ _WARPS[best]


def initial_model(
    base: Voice, speakers: Sequence[Transforms], scores: Scores, warps: Floats | None
) -> Population:
    """The least-squares H (5), summed a speaker at a time, as supervectors are large."""
    tracts = None if warps is None else scores.streams[SPECTRUM] @ warps
    found = {}
    for name, weights in scores.streams.items():
        tied, axes = base.streams[name], scores.axes(name)
        mean = tied.leaves.mean
        values = np.zeros((len(mean), len(axes), mean.shape[1]), np.float32)
        for number, shares in enumerate(np.linalg.pinv(weights[:, axes]).T):
            change, bias = speakers[number].streams[name], mean
            if name == SPECTRUM and tracts is not None:
                bias = warped(mean, tracts[number], base.card.space.order)
            difference = change.affine(mean, change.leaves) - bias
            values += shares[:, None].astype(np.float32) * difference[:, None]
        # `Evidence.term` gives the context-free average, once there are frames to average over.
        unknown = np.zeros((len(tied.forest.roots), *values.shape[1:]), np.float32)
        found[name] = Clusters((Term(tied.forest, axes, values, unknown),), weights)
    return Population(base, scores.speakers, found, warps=tracts)
