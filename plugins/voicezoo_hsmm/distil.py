"""Growing a voice's trees past the point where its data runs out.

A tree cannot share what it learns between branches, so MDL must stop it while each leaf still
lumps many contexts together. A regression network can share. One is fitted to the states' means
and asked about many more contexts than the corpus has; each leaf is then split further to follow
its answers. The network is thrown away: what is left is an ordinary HSMM with larger trees.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from voicezoo.plugin import (
    DURATION,
    PITCH,
    SPECTRUM,
    Bools,
    Floats,
    Forest,
    Gaussians,
    Ints,
    Questions,
    Tied,
    Voice,
)
from voicezoo.training import Run, Statistics, grow, pool
from voicezoo_hsmm.contexts import more_contexts
from voicezoo_hsmm.prior import Hints
from voicezoo_hsmm.teacher import VOICING, Lesson, Teacher, teach

_LEAST_CONTEXTS = 2500
"""About four minutes of speech. Less is better served by adaptation, or is only a trial."""
_MOST_CONTEXTS = 150_000
_DIRECTIONS = 16
"""Splits are chosen on this many principal components of the means."""
_TRUST = 0.8
"""The network's share in a new leaf. The old leaf has the rest: their errors differ."""
_PENALTY = {SPECTRUM: 0.6, PITCH: 2.6, DURATION: 1.3}
"""The gain that a split must make, in variances of the whole stream."""
_LESSONS = (
    Lesson((SPECTRUM,), width=384, epochs=16, dropout=0.1, decay=0.2),
    Lesson((PITCH, VOICING, DURATION), width=192, epochs=12, dropout=0.2, decay=0.3),
)


@dataclass(frozen=True, eq=False)
class _Branch:
    """What replaces one leaf."""

    tree: Forest
    share: Floats
    mean: Floats
    voiced: Floats


@dataclass(frozen=True, eq=False)
class _Contexts:
    answers: Bools
    hidden: Floats
    """The teacher's last layer."""
    hints: Hints | None


def distil(
    run: Run, voice: Voice, statistics: Statistics, prior: Voice | None = None, detail: float = 1.0
) -> Voice:
    """Deepen the spectrum, pitch and duration trees. New leaves keep their parent's variance.

    The gain that a split must make is divided by `detail`.
    """
    rows = len(statistics.labels)
    if (rows < _LEAST_CONTEXTS and prior is None) or not len(voice.questions):
        return voice
    answers = voice.questions.answers(statistics.labels)
    teachers = run.threads(partial(teach, statistics, answers), _LESSONS, "Smoothing")
    some = statistics.labels[:: 1 + rows // _MOST_CONTEXTS]
    labels = more_contexts(some, min(5 * rows, _MOST_CONTEXTS))
    answers = _answers(run, voice.questions, labels)
    hints = (
        Hints.of(prior, voice, labels, _answers(run, prior.questions, labels)) if prior else None
    )
    streams = dict(voice.streams)
    for teacher in teachers:
        contexts = _Contexts(answers, teacher.hidden(answers), hints)
        for name in sorted(_PENALTY.keys() & teacher.targets.keys()):
            streams[name] = _deepen(run, name, streams[name], teacher, contexts, detail)
    return replace(voice, streams=streams)


def _answers(run: Run, questions: Questions, labels: list[str]) -> Bools:
    blocks = [labels[start : start + 5000] for start in range(0, len(labels), 5000)]
    return np.vstack(list(run.map(Questions.answers, questions, blocks, batch=1)))


def _deepen(
    run: Run, name: str, tied: Tied, teacher: Teacher, contexts: _Contexts, detail: float
) -> Tied:
    answers, old, target = contexts.answers, tied.leaves, teacher.targets[name]
    leaves = tied.forest.leaves(answers)

    def split_state(state: int) -> dict[int, _Branch]:
        leaf = leaves[:, state]
        mean = _TRUST * teacher.means(contexts.hidden, name, state)
        mean += (1 - _TRUST) * old.mean.astype(np.float32)[leaf]
        if name == SPECTRUM and contexts.hints:
            mean = contexts.hints.applied(mean, state)
        points = (mean - target.centre) * (np.sqrt(target.importance) / target.spread)
        voiced = np.ones((len(leaf), 1), np.float32)
        if old.voiced is not None:
            voiced = _TRUST * teacher.means(contexts.hidden, VOICING, state).clip(0.01, 1)
            voiced += (1 - _TRUST) * old.voiced[leaf, None]
            points = np.hstack([points * voiced, 2 * voiced])
        points -= points.mean(axis=0)
        points = points @ np.linalg.eigh(points.T @ points)[1][:, -_DIRECTIONS:]
        penalty = _PENALTY[name] * float(points.var(axis=0).sum()) / detail
        order = np.argsort(leaf, kind="stable")
        numbers, starts = np.unique(leaf[order], return_index=True)
        return {
            number: _branch(answers[rows], points[rows], mean[rows], voiced[rows], penalty)
            for number, rows in zip(numbers.tolist(), np.split(order, starts[1:]), strict=True)
        }

    states = run.threads(split_state, range(leaves.shape[1]), "Growing")
    found = {leaf: branch for state in states for leaf, branch in state.items()}
    always = np.ones(len(old.mean)) if old.voiced is None else old.voiced
    branches = [
        found.get(leaf) or _Branch(Forest.stumps(1), np.ones(1), old.mean[[leaf]], always[[leaf]])
        for leaf in range(tied.forest.size)
    ]
    parent = old[np.repeat(np.arange(len(branches)), [b.tree.size for b in branches])]
    share, mean, voiced = (
        np.concatenate([getattr(branch, part) for branch in branches])
        for part in ("share", "mean", "voiced")
    )
    variance = parent.variance
    if name == SPECTRUM:  # half precision, for size
        mean, variance = (x.astype("f2").astype("f4") for x in (mean, variance.clip(min=1e-7)))
    new = Gaussians(
        mean,
        variance,
        None if parent.voiced is None else voiced,
        None if parent.occupancy is None else share * parent.occupancy,
    )
    return Tied(tied.forest.grafted([branch.tree for branch in branches]), new)


def _branch(
    answers: Bools, points: Floats, mean: Floats, voiced: Floats, penalty: float
) -> _Branch:
    """A least-squares tree over one leaf's contexts."""
    statistics = np.column_stack([np.ones(len(points)), points - points.mean(axis=0)])
    tree = grow(answers, statistics, _explained, penalty, least=4)
    leaf: Ints = tree.leaves(answers)[:, 0]
    count, weight = np.bincount(leaf), pool(voiced, leaf, tree.size)
    return _Branch(
        tree, count / len(leaf), pool(mean * voiced, leaf, tree.size) / weight, weight[:, 0] / count
    )


def _explained(sums: Floats) -> Floats:
    """The squares that a node's mean accounts for."""
    return np.vecdot(sums[:, 1:], sums[:, 1:]) / sums[:, 0]
