"""A voice's context-free models: its own, or ones derived from its trees."""

import re
from weakref import WeakKeyDictionary

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import DURATION, PITCH
from voicezoo.hsmm.arrays import Bools, Floats
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Gaussians, States
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.monophones import Monophones
from voicezoo.models.voice import Voice

_CENTRE = re.compile(r"\*-([^*?]+)\+\*")
_derived: WeakKeyDictionary[Voice, Monophones] = WeakKeyDictionary()


def monophones_of(voice: Voice) -> Monophones:
    if voice.monophones:
        return voice.monophones
    if voice not in _derived:
        _derived[voice] = derive_monophones(voice)
    return _derived[voice]


def as_states(monophones: Monophones, phones: tuple[str, ...] | None = None) -> States:
    """Some of the phones, as if they were a sentence."""
    phones = monophones.phones if phones is None else phones
    rows = [monophones.phones.index(phone) for phone in phones]
    return States(Utterance(phones), {n: s[rows] for n, s in monophones.streams.items()})


def _phone_classes(questions: Questions) -> list[set[str]]:
    """The phones that answer yes to each question; none if it is not about the phone itself."""
    found = [[_CENTRE.fullmatch(p) for p in each] for each in questions.patterns.values()]
    return [{m[1] for m in each if m} if all(each) else set() for each in found]


def possible_answers(questions: Questions, phones: tuple[str, ...]) -> Bools:
    """Questions × (no, yes) × phones: whether some context of the phone gives that answer."""
    possible = np.ones((len(questions), 2, len(phones)), bool)
    for number, members in enumerate(_phone_classes(questions)):
        if members:
            possible[number, 1] = [phone in members for phone in phones]
            possible[number, 0] = ~possible[number, 1]
    return possible


def reach(forest: Forest, possible: Bools) -> tuple[Floats, Bools]:
    """Leaves × phones: each leaf's equal share for the phones that can reach it; leaves × trees."""
    phones = np.zeros((forest.size, possible.shape[2]), bool)
    trees = np.zeros((forest.size, len(forest.roots)), bool)
    level, tree = forest.roots, np.arange(len(forest.roots))
    alive = np.ones((len(level), phones.shape[1]), bool)
    while len(level):
        leaf = level < 0
        np.logical_or.at(phones, ~level[leaf], alive[leaf])
        trees[~level[leaf], tree[leaf]] = True
        # A node that several paths share is walked once, or a crafted file could take for ever.
        nodes, first, which = np.unique(level[~leaf], return_index=True, return_inverse=True)
        merged = np.zeros((len(nodes), phones.shape[1]), bool)
        np.logical_or.at(merged, which, alive[~leaf])
        alive = (merged[:, None] & possible[forest.question[nodes]]).reshape(-1, phones.shape[1])
        level, tree = forest.children[nodes].ravel(), np.repeat(tree[~leaf][first], 2)
    return phones / np.maximum(phones.sum(axis=1, keepdims=True), 1), trees


def derive_monophones(voice: Voice) -> Monophones:
    """Merge, for each phone and state, the leaves that some context of the phone can reach."""
    phones = tuple(sorted(set().union(*_phone_classes(voice.questions))))
    if not phones:
        raise VoicezooError(
            f"{voice.card.name!r} has no monophone models, and its trees name no phones"
        )
    possible = possible_answers(voice.questions, phones)
    names = (*voice.card.streams, DURATION)
    threshold = voice.card.streams[PITCH].voicing_threshold
    return Monophones(phones, {n: _merged(voice.streams[n], possible, threshold) for n in names})


def _merged(tied: Tied, possible: Bools, threshold: float) -> Gaussians:
    shares, trees = reach(tied.forest, possible)
    leaves = tied.leaves[: len(shares)]
    if leaves.occupancy is not None:
        shares = shares * (leaves.occupancy[:, None] + 1e-6)
    weights = shares.T[:, None] * trees.T  # phones × trees × leaves
    weights /= weights.sum(axis=2, keepdims=True)
    voiced = None
    if leaves.voiced is not None:
        voiced = (weights @ leaves.voiced).astype(np.float32)
        # An unvoiced leaf's pitch means nothing. A phone with no other takes the voice's own.
        weights = (weights + 1e-9) * ((leaves.voiced > threshold) + 1e-18)
        weights /= weights.sum(axis=2, keepdims=True)
    means = leaves.mean.astype(float)
    mean = weights @ means
    variance = np.maximum(weights @ (leaves.variance + means**2) - mean**2, 1e-10)
    return Gaussians(mean.astype(np.float32), variance.astype(np.float32), voiced)
