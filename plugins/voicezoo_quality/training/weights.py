"""Working in the space of weights: traditional CAT's estimates, and the span of the speakers."""

import numpy as np

from voicezoo.plugin import Floats, Ints, Term
from voicezoo_quality.training.evidence import Clusters, Evidence

_BLOCK = 512
_SPAN_ROWS = 4000


def weight_equations(evidence: Evidence, clusters: Clusters, rows: Ints) -> tuple[Floats, Floats]:
    """G = Σγ M'Σ⁻¹M and k = Σγ M'Σ⁻¹(o − μ) over some rows, where M's columns are the clusters."""
    data, size = evidence.residuals, clusters.weights.shape[1]
    gram, right = np.zeros((size, size)), np.zeros(size)
    for start in range(0, len(rows), _BLOCK):
        at = rows[start : start + _BLOCK]
        answers, precision = evidence.contexts.answers[at], data.precision[at]
        means = np.zeros((size, *precision.shape), np.float32)
        for term in clusters.terms:
            means[term.axes] += np.moveaxis(term.values[term.forest.leaves(answers)], 2, 0)
        flat = means.reshape(size, -1)
        gram += flat * (precision * data.count[at, :, None]).ravel() @ flat.T
        right += flat @ (precision * data.total[at]).ravel()
    return gram, right


def likeliest_weights(evidence: Evidence, clusters: Clusters) -> Clusters:
    """Traditional CAT: each speaker's weights λ (2) are estimated, and no longer their scores."""
    weights = np.zeros_like(clusters.weights)
    for speaker in np.unique(evidence.contexts.speaker):
        rows = np.flatnonzero(evidence.contexts.speaker == speaker)
        weights[speaker] = np.linalg.lstsq(*weight_equations(evidence, clusters, rows), 1e-6)[0]
    return Clusters(clusters.terms, weights)


def steered_by(scores: Floats, clusters: Clusters) -> Clusters:
    """Fold a regression from scores to estimated weights into the clusters."""
    axes = np.flatnonzero(scores.any(axis=0))
    matrix = np.linalg.lstsq(scores[:, axes], clusters.weights)[0].astype(np.float32)
    terms = (
        Term(t.forest, axes, matrix[:, t.axes] @ t.values, matrix[:, t.axes] @ t.average)
        for t in clusters.terms
    )
    return Clusters(tuple(terms), scores)


def span(evidence: Evidence, clusters: Clusters) -> Floats:
    """The M for which ω'Mω is the squared size of an offset, over that of the largest allowed.

    Size is Mahalanobis distance. The voice that takes an offset is already some way from the
    average, so the largest is the median speaker's, or that of one slider at its end if it is more.
    """
    speech = np.flatnonzero(evidence.contexts.speech)
    gram = weight_equations(evidence, clusters, speech[:: len(speech) // _SPAN_ROWS + 1])[0]
    speakers = np.vecdot(clusters.weights @ gram, clusters.weights)
    return (gram / max(np.median(speakers), gram.diagonal().max(), 1e-12)).astype(np.float32)
