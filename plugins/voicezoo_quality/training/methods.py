"""The three ways to train: perceptual expression models, and the paper's two baselines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from voicezoo.plugin import Floats
from voicezoo.training import LEAST_OCCUPANCY, Example, Run
from voicezoo_quality.model import Method
from voicezoo_quality.training.evidence import Clusters, Evidence, Population, gather_evidence
from voicezoo_quality.training.means import likeliest_means
from voicezoo_quality.training.scores import Scores
from voicezoo_quality.training.trees import rebuild_trees, separated
from voicezoo_quality.training.weights import likeliest_weights, span, steered_by

_CORPUS_PRIOR = 5
"""What a leaf of a corpus's offsets borrows from its parent, in smallest leaves."""
_WEIGHT_TURNS = 2


@dataclass(frozen=True, eq=False)
class Trained:
    model: Population
    """With the scores as its weights."""
    spans: Mapping[str, Floats]
    estimated: Population | None = None
    """Traditional CAT's, with each speaker's own weights."""


@dataclass(frozen=True, eq=False)
class Training:
    run: Run
    start: Population
    """The initial model."""
    scores: Scores
    examples: Sequence[Example]
    """Each aligned by its speaker's adapted voice."""
    mdl: float
    share: float

    def train(self, method: Method) -> Trained:
        if method == "initial":
            return self.run.stage("Initial model", self._initial)
        free, model = method == "cat", self.start
        for name in self.scores.streams:
            clusters, corpora = self.run.stage(f"Trees of {name}", partial(self._grow, name, free))
            model = _with(model, name, clusters, corpora)
        return self.run.stage("Re-estimation", partial(self._reestimate, model, free))

    @cached_property
    def _evidence(self) -> dict[str, Evidence]:
        """Too big for a checkpoint, and quick to gather again."""
        return gather_evidence(self.run, self.start, self.examples, align=False)

    def _corpora(self, name: str, evidence: Evidence, clusters: Clusters) -> Clusters | None:
        """What the clusters leave of each corpus, at each of the bias's leaves."""
        if (corpus := self.scores.corpus) is None:
            return None
        left, weights = evidence.less(clusters), np.eye(corpus.max() + 1)[corpus]
        terms = (
            left.regression(weights, axis).fit(
                evidence.bias.forest, _CORPUS_PRIOR * LEAST_OCCUPANCY[name]
            )
            for axis in range(weights.shape[1])
        )
        return Clusters(tuple(terms), weights)

    def _initial(self) -> Trained:
        model, spans = self.start, {}
        for name, evidence in self._evidence.items():
            clusters = self.start.expressions[name]
            terms = tuple(evidence.term(t.forest, t.axes, t.values) for t in clusters.terms)
            corpora = self._corpora(name, evidence, clusters)
            model = _with(model, name, replace(clusters, terms=terms), corpora)
            spans[name] = span(evidence, clusters)
        return Trained(model, spans)

    def _grow(self, name: str, free: bool) -> tuple[Clusters, Clusters | None]:
        clusters = separated(self.start.expressions[name])
        corpora = self._corpora(name, self._evidence[name], clusters)
        evidence = self._evidence[name].less(corpora)
        if free:
            clusters = likeliest_weights(evidence, clusters)
        clusters = rebuild_trees(
            self.run, evidence, clusters, self.mdl, LEAST_OCCUPANCY[name], self.share
        )
        return _maximised(evidence, clusters, free), corpora

    def _reestimate(self, model: Population, free: bool) -> Trained:
        """A round of EM (7), in which the model itself aligns the recordings."""
        steered, spans = model, {}
        for name, evidence in gather_evidence(self.run, model, self.examples, align=True).items():
            corpora = self._corpora(name, evidence, model.expressions[name])
            clusters = _maximised(evidence.less(corpora), model.expressions[name], free)
            model = _with(model, name, clusters, corpora)
            if free:
                clusters = steered_by(self.scores.streams[name], clusters)
                corpora = self._corpora(name, evidence, clusters)  # the regression's intercepts
            steered, spans[name] = _with(steered, name, clusters, corpora), span(evidence, clusters)
        return Trained(steered, spans, model if free else None)


def _maximised(evidence: Evidence, clusters: Clusters, free: bool) -> Clusters:
    """The M-step. `free` weights are estimated too, in turn with the means."""
    clusters = likeliest_means(evidence, clusters)
    for _ in range(_WEIGHT_TURNS * free):
        clusters = likeliest_means(evidence, likeliest_weights(evidence, clusters))
    return clusters


def _with(model: Population, name: str, clusters: Clusters, corpora: Clusters | None) -> Population:
    known = {**model.corpora, name: corpora} if corpora else model.corpora
    return replace(model, expressions={**model.expressions, name: clusters}, corpora=known)
