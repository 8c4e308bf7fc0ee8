"""A voice's context-free models, and how they are derived for a voice that came without them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.acoustics import DURATION, PITCH
from voicezoo.hsmm.arrays import Array, Bools
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Tied
from voicezoo.models.cards import VoiceCard
from voicezoo.models.model import nest, part


@dataclass(frozen=True, eq=False)
class Monophones:
    """A context-free model of each phone."""

    phones: tuple[str, ...]
    streams: Mapping[str, Gaussians]
    """Shaped as in `States`, with a row for each of `phones`."""

    def tensors(self) -> dict[str, Array]:
        tensors: dict[str, Array] = {
            "phones": np.frombuffer(json.dumps(self.phones).encode(), np.uint8)
        }
        for name, stream in self.streams.items():
            tensors |= nest(name, stream.tensors())
        return tensors

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array]) -> "Monophones":
        names = sorted({name.split("/")[0] for name in tensors} - {"phones"})
        streams = {name: Gaussians.from_tensors(part(tensors, name)) for name in names}
        return cls(tuple(json.loads(tensors["phones"].tobytes())), streams)


def derive_monophones(
    card: VoiceCard, questions: Questions, streams: Mapping[str, Tied]
) -> Monophones:
    """Merge, for each phone and state, the leaves that some context of the phone can reach."""
    phones = tuple(sorted(set().union(*questions.phone_classes())))
    if not phones:
        raise VoicezooError(f"{card.name!r} has no monophone models, and its trees name no phones")
    possible, threshold = questions.possible_answers(phones), card.streams[PITCH].voicing_threshold
    names = (*card.streams, DURATION)
    return Monophones(phones, {name: _merged(streams[name], possible, threshold) for name in names})


def _merged(tied: Tied, possible: Bools, threshold: float) -> Gaussians:
    shares, trees = tied.forest.reach(possible)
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
