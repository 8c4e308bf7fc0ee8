"""Decision trees as arrays, and the Gaussians that they tie."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from voicezoo.hsmm.arrays import Array, Bools, Floats, Ints
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Gaussians


@dataclass(frozen=True, eq=False)
class Forest:
    """One stream's trees: one for each state, or a single one for durations.

    A reference is a node's index, or `~leaf` (negative) for a leaf. Leaves are numbered across all
    the trees, and a node always comes before its children.
    """

    roots: Ints
    """(trees,) references."""
    question: Ints
    """(nodes,) columns of the answers."""
    children: Ints
    """(nodes, 2) references: where no leads, and where yes leads."""

    @classmethod
    def stumps(cls, trees: int) -> "Forest":
        """Trees that ask nothing."""
        return cls(~np.arange(trees), np.zeros(0, np.int32), np.zeros((0, 2), np.int32))

    @classmethod
    def join(cls, forests: Sequence["Forest"]) -> "Forest":
        """Set forests side by side, numbering their leaves in turn."""
        nodes = leaves = 0
        roots, children = [], []
        for forest in forests:
            roots.append(forest.roots + np.where(forest.roots < 0, -leaves, nodes))
            children.append(forest.children + np.where(forest.children < 0, -leaves, nodes))
            nodes, leaves = nodes + len(forest.question), leaves + forest.size
        question = np.concatenate([forest.question for forest in forests])
        return cls(np.concatenate(roots), question, np.concatenate(children))

    def grafted(self, branches: Sequence["Forest"]) -> "Forest":
        """Put a tree in place of each leaf."""
        below, nodes = Forest.join(branches), len(self.question)
        tops, lower = (r + nodes * (r >= 0) for r in (below.roots, below.children))
        roots, upper = (
            np.where(r < 0, tops[np.maximum(~r, 0)], r) for r in (self.roots, self.children)
        )
        question = np.concatenate([self.question, below.question])
        return Forest(roots, question, np.concatenate([upper, lower]))

    @cached_property
    def size(self) -> int:
        """The number of leaves."""
        return -int(min(self.roots.min(), self.children.min(initial=0)))

    @cached_property
    def _steps(self) -> tuple[Ints, Ints, Ints]:
        """Tables in which leaves come after the nodes and lead to themselves; indices doubled."""
        nodes = len(self.question)

        def place(references: Ints) -> Ints:
            return 2 * np.where(references < 0, nodes + ~references, references).astype(np.intp)

        loops = np.repeat(2 * (nodes + np.arange(self.size)), 2)
        question = np.repeat(np.concatenate([self.question, np.zeros(self.size, np.intp)]), 2)
        return place(self.roots), question, np.concatenate([place(self.children).ravel(), loops])

    def leaves(self, answers: Bools) -> Ints:
        """Walk every tree for every label: labels × questions → labels × trees."""
        roots, question, onward = self._steps
        flat, nodes = answers.ravel(), len(self.question)
        rows = (np.arange(len(answers)) * answers.shape[1]).repeat(len(roots))
        at = roots[None].repeat(len(answers), 0).ravel()
        while at.size and at.min() < 2 * nodes:
            for _ in range(4):
                at = onward[at + flat[rows + question[at]]]
        return (at // 2 - nodes).reshape(len(answers), len(roots))

    def reach(self, possible: Bools) -> tuple[Floats, Bools]:
        """Where `Questions.possible_answers` can lead.

        Leaves × phones: a leaf's equal share for each phone that can reach it; and leaves × trees.
        """
        phones = np.zeros((self.size, possible.shape[2]), bool)
        trees = np.zeros((self.size, len(self.roots)), bool)
        level, tree = self.roots, np.arange(len(self.roots))
        alive = np.ones((len(level), phones.shape[1]), bool)
        while len(level):
            leaf = level < 0
            np.logical_or.at(phones, ~level[leaf], alive[leaf])
            trees[~level[leaf], tree[leaf]] = True
            # A node that several paths share is walked once, or a crafted file could never end.
            nodes, first, which = np.unique(level[~leaf], return_index=True, return_inverse=True)
            merged = np.zeros((len(nodes), phones.shape[1]), bool)
            np.logical_or.at(merged, which, alive[~leaf])
            alive = (merged[:, None] & possible[self.question[nodes]]).reshape(-1, phones.shape[1])
            level, tree = self.children[nodes].ravel(), np.repeat(tree[~leaf][first], 2)
        return phones / np.maximum(phones.sum(axis=1, keepdims=True), 1), trees

    def check(self, questions: int, leaves: int) -> None:
        """Raise ValueError unless every walk ends, within that many questions and leaves."""
        nodes = len(self.question)
        if self.children.shape != (nodes, 2) or self.roots.ndim != 1 or not len(self.roots):
            raise ValueError("a tree's arrays do not fit each other")
        onward = (self.children < 0) | (self.children > np.arange(nodes)[:, None])
        if not onward.all() or max(self.roots.max(), self.children.max(initial=-1)) >= nodes:
            raise ValueError("a tree loops or points outside itself")
        if self.size > leaves or ((self.question < 0) | (self.question >= questions)).any():
            raise ValueError("a tree names a leaf or a question that does not exist")

    def tensors(self) -> dict[str, Array]:
        names = ("roots", "question", "children")
        return {name: getattr(self, name).astype(np.int32) for name in names}

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array], questions: int, leaves: int) -> "Forest":
        forest = cls(*(tensors[key].astype(np.int32) for key in ("roots", "question", "children")))
        forest.check(questions, leaves)
        return forest


def asked_questions(questions: Questions, forests: Iterable[Forest]) -> tuple[Questions, Ints]:
    """The questions that the forests ask, and the table that renumbers them to match."""
    used = np.unique(np.concatenate([forest.question for forest in forests]))
    numbers = np.zeros(len(questions), np.int32)
    numbers[used] = np.arange(len(used))
    return questions.subset(used.tolist()), numbers


@dataclass(frozen=True, eq=False)
class Tied:
    """A forest with a Gaussian at each leaf."""

    forest: Forest
    leaves: Gaussians

    def pick(self, answers: Bools) -> Gaussians:
        """Labels × trees × dimensions."""
        return self.leaves[self.forest.leaves(answers)]

    def renumbered(self, numbers: Ints) -> "Tied":
        return Tied(replace(self.forest, question=numbers[self.forest.question]), self.leaves)

    def tensors(self) -> dict[str, Array]:
        return self.forest.tensors() | self.leaves.tensors()

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array], questions: int) -> "Tied":
        leaves = Gaussians.from_tensors(tensors)
        return cls(Forest.from_tensors(tensors, questions, len(leaves.mean)), leaves)
