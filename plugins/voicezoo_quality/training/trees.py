"""Each cluster's own trees, by shared context clustering."""

from dataclasses import replace

import numpy as np

from voicezoo.plugin import Term
from voicezoo.training import Run
from voicezoo_quality.training.evidence import Clusters, Evidence


def separated(clusters: Clusters) -> Clusters:
    """The same offsets, with a term for each axis."""
    terms = (
        Term(term.forest, term.axes[[n]], term.values[:, [n]], term.average[:, [n]])
        for term in clusters.terms
        for n in range(len(term.axes))
    )
    return Clusters(tuple(terms), clusters.weights)


def rebuild_trees(
    run: Run, evidence: Evidence, clusters: Clusters, mdl: float, least: float, share: float
) -> Clusters:
    """Grow each cluster's trees in turn, on what the other clusters leave unexplained.

    They choose among the questions that the bias's trees ask in this stream: the rest have been
    found to say little about it, and would take most of the time.
    """
    rows, weights = evidence.contexts, clusters.weights
    asked = np.unique(evidence.bias.forest.question)
    answers = np.ascontiguousarray(rows.answers[:, asked])
    left, terms = evidence.less(clusters), []
    for old in separated(clusters).terms:
        left = left.less(Clusters((old,), -weights))
        regression = left.regression(weights, int(old.axes[0]))
        forest = replace(regression, answers=answers).grow(run, mdl, least, rows.speaker, share)
        terms.append(regression.fit(replace(forest, question=asked[forest.question])))
        left = left.less(Clusters((terms[-1],), weights))
    return Clusters(tuple(terms), weights)
