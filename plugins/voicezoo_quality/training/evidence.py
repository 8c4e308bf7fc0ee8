"""The E-step: what the speakers' recordings add to the average voice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from voicezoo.plugin import (
    PAUSES,
    SPECTRUM,
    Bools,
    Floats,
    Forest,
    Gaussians,
    Ints,
    Term,
    Tied,
    Voice,
    centre_phone,
)
from voicezoo.training import (
    Example,
    Expectation,
    Regression,
    Residuals,
    Run,
    expectation,
    gather,
    posterior,
    under_voice,
)
from voicezoo_quality.tract import warped


@dataclass(frozen=True, eq=False)
class Clusters:
    """One stream's offsets, and how much of each every speaker has."""

    terms: tuple[Term, ...]
    weights: Floats
    """Speakers × axes."""

    def at(self, answers: Bools, speaker: Ints) -> Floats:
        """Σ ωᵢμᵢ (4): rows × trees × dimensions."""
        trees, _, size = self.terms[0].average.shape
        total = np.zeros((len(answers), trees, size), np.float32)
        for term in self.terms:
            leaves = term.forest.leaves(answers)
            for values, axis in zip(term.values.swapaxes(0, 1), term.axes, strict=True):
                picked = values[leaves]
                picked *= self.weights[speaker, axis, None, None].astype(np.float32)
                total += picked
        return total


@dataclass(frozen=True, eq=False)
class Population:
    """The model (3) of every training speaker."""

    base: Voice
    speakers: tuple[str, ...]
    expressions: Mapping[str, Clusters] = field(default_factory=dict)
    corpora: Mapping[str, Clusters] = field(default_factory=dict)
    """What each corpus's room, microphone and accent add. No slider is to learn that."""
    warps: Floats | None = None
    """Each speaker's warp of the vocal tract, as their scores predict it."""

    def bias(self, name: str, answers: Bools, speaker: Ints) -> Gaussians:
        """What the clusters are added to: rows × trees × dimensions."""
        row = self.base.streams[name].pick(answers)
        if name != SPECTRUM or self.warps is None:
            return row
        return replace(row, mean=warped(row.mean, self.warps[speaker], self.base.card.space.order))


def under_population(model: Population, example: Example) -> Expectation:
    answers = model.base.questions.answers(example.utterance.labels)
    speaker = np.full(len(answers), model.speakers.index(example.speaker))
    row = {name: model.bias(name, answers, speaker) for name in model.base.streams}
    for name, clusters in (*model.corpora.items(), *model.expressions.items()):
        row[name] = row[name].shifted(clusters.at(answers, speaker))
    observed = example.observations()
    return expectation(example, observed, posterior(example, observed, row))


def _recording_likelihood(model: Population, example: Example) -> float:
    return under_population(model, example).log_likelihood


def log_likelihood(run: Run, model: Population, examples: Sequence[Example]) -> float:
    """For a frame, by forward–backward: of spectrum, pitch and durations."""
    total = sum(run.map(_recording_likelihood, model, examples, "Likelihood"))
    return total / sum(int(example.durations.sum()) for example in examples)


@dataclass(frozen=True, eq=False)
class Contexts:
    """A row for each context of each speaker."""

    answers: Bools
    """To the base's questions."""
    speaker: Ints
    speech: Bools
    """The rows that are not pauses."""

    @classmethod
    def of(cls, base: Voice, labels: Sequence[str], speaker: Ints) -> "Contexts":
        speech = np.array([centre_phone(label) not in PAUSES for label in labels])
        return cls(base.questions.answers(labels), speaker, speech)


@dataclass(frozen=True, eq=False)
class Evidence:
    """One stream's statistics."""

    contexts: Contexts
    bias: Tied
    """The average voice, whose Gaussians stay as they are."""
    residuals: Residuals

    def less(self, clusters: Clusters | None) -> "Evidence":
        if clusters is None:
            return self
        offset = clusters.at(self.contexts.answers, self.contexts.speaker)
        return replace(self, residuals=self.residuals.less(offset))

    def regression(self, weights: Floats, axis: int) -> Regression:
        """For one column of speakers × axes of weights."""
        rows = self.contexts
        each = np.arange(len(rows.speaker))
        return Regression(
            self.residuals, weights[rows.speaker], np.array([axis]), rows.answers, each
        )

    def term(self, forest: Forest, axes: Ints, values: Floats) -> Term:
        """Offsets, with their average over the frames of speech."""
        count = self.residuals.count * self.contexts.speech[:, None] + 1e-9
        average = [
            np.tensordot(np.bincount(at, own / own.sum(), len(values)), values, 1)
            for at, own in zip(forest.leaves(self.contexts.answers).T, count.T, strict=True)
        ]
        return Term(forest, axes, values.astype(np.float32), np.array(average, np.float32))


def gather_evidence(
    run: Run, model: Population, examples: Sequence[Example], align: bool
) -> dict[str, Evidence]:
    """Align with the model, or else take the examples' alignments as they are."""
    step, given = (under_population, model) if align else (under_voice, None)
    statistics = gather(run, examples, given, step, lambda example: example.speaker)
    numbers = np.array([model.speakers.index(str(name)) for name in statistics.groups])
    contexts = Contexts.of(model.base, statistics.labels, numbers[statistics.group])
    evidence = {}
    for name in model.expressions:
        bias = model.bias(name, contexts.answers, contexts.speaker)
        residuals = Residuals.of(statistics.streams[name], bias)
        evidence[name] = Evidence(contexts, model.base.streams[name], residuals)
    return evidence
