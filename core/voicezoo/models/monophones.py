"""A voice's context-free models."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from voicezoo.hsmm.arrays import Array
from voicezoo.hsmm.states import Gaussians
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
