"""Linear transforms that turn a base voice into another speaker or style.

`voicezoo.training.estimate_transforms` estimates them. They are a small fraction of a voice's size.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.arrays import Array, Floats, Ints
from voicezoo.hsmm.states import Gaussians
from voicezoo.hsmm.trees import Tied
from voicezoo.models.model import nest, part
from voicezoo.models.voice import Voice


@dataclass(frozen=True, eq=False)
class Affine:
    """x → Ax + b for each regression class, with A block-diagonal."""

    matrix: Floats
    """Classes × blocks × D × D."""
    bias: Floats
    """Classes × blocks × D."""

    def __call__(self, values: Floats, classes: Ints) -> Floats:
        """Map … × (blocks · D) values, each by its class."""
        split = values.reshape(-1, *self.bias.shape[1:])
        result = np.empty_like(split)
        for number, (matrix, bias) in enumerate(zip(self.matrix, self.bias, strict=True)):
            own = classes.ravel() == number
            mapped = split[own].swapaxes(0, 1) @ matrix.mT.astype(split.dtype)
            result[own] = mapped.swapaxes(0, 1) + bias
        return result.reshape(values.shape)

    def inverse(self) -> "Affine":
        matrix = np.linalg.inv(self.matrix)
        return Affine(matrix, -(matrix @ self.bias[..., None])[..., 0])

    def after(self, first: "Affine") -> "Affine":
        bias = (self.matrix @ first.bias[..., None])[..., 0] + self.bias
        return Affine(self.matrix @ first.matrix, bias)


@dataclass(frozen=True, eq=False)
class StreamTransform:
    affine: Affine
    """What it does to the means."""
    scale: Floats | None
    """Classes × dimensions: factors for the variances. Without them they become diag(AΣA')."""
    odds: Floats
    """(classes,): factors for the odds of being voiced."""
    leaves: Ints
    """The class of each of the base's leaves."""
    phones: Ints
    """The class of each state of the base's monophones, in a row."""

    def apply(self, base: Gaussians, classes: Ints) -> Gaussians:
        classes = classes.reshape(base.mean.shape[:-1])
        if self.scale is None:
            squared = Affine(self.affine.matrix**2, 0 * self.affine.bias)
            variance = squared(base.variance, classes)
        else:
            variance = base.variance * self.scale[classes].astype(base.variance.dtype)
        voiced = base.voiced
        if voiced is not None:
            raised = voiced * self.odds[classes].astype(voiced.dtype)
            voiced = raised / (raised + (1 - voiced))
        return Gaussians(self.affine(base.mean, classes), variance, voiced, base.occupancy)

    def tensors(self) -> dict[str, Array]:
        # Half precision is enough for a matrix's distance from the identity.
        change = self.affine.matrix - np.eye(self.affine.bias.shape[-1])
        index = np.min_scalar_type(len(change))
        tensors: dict[str, Array] = {
            "change": change.astype(np.float16),
            "bias": self.affine.bias.astype(np.float32),
            "odds": self.odds.astype(np.float32),
            "leaves": self.leaves.astype(index),
            "phones": self.phones.astype(index),
        }
        return tensors if self.scale is None else tensors | {"scale": self.scale.astype(np.float32)}

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array]) -> "StreamTransform":
        change, bias, odds = tensors["change"], tensors["bias"], tensors["odds"]
        count, blocks, size = bias.shape
        scale = tensors.get("scale")
        if change.shape != (count, blocks, size, size) or odds.shape != (count,):
            raise ValueError("a transform's arrays do not fit each other")
        if scale is not None and (scale.shape != (count, blocks * size) or (scale <= 0).any()):
            raise ValueError("a transform's variance factors do not fit it")
        leaves, phones = tensors["leaves"].astype(int), tensors["phones"].astype(int)
        if not np.isin(np.append(leaves, phones), np.arange(count)).all() or (odds <= 0).any():
            raise ValueError("a transform names a class that does not exist, or impossible odds")
        affine = Affine(change + np.eye(size, dtype=np.float32), bias)
        return cls(affine, scale, odds, leaves, phones)


@dataclass(frozen=True, eq=False)
class Transforms:
    """One speaker or style, as changes to one base voice."""

    streams: Mapping[str, StreamTransform]
    """A stream that is not here stays as it is."""
    gv: Mapping[str, Floats] = field(default_factory=dict)
    """Factors for the global variance of each static dimension."""

    def apply(self, base: Voice) -> Voice:
        """The adapted voice. It has the base's card and trees, so transforms can be chained."""
        streams, phones = dict(base.streams), base.monophones
        for name, change in self.streams.items():
            shape = (len(change.leaves), change.affine.bias[0].size)
            if name not in streams or streams[name].leaves.mean.shape != shape:
                raise VoicezooError(
                    f"these transforms were made for another base than {base.card.name!r}: "
                    f"its {name} stream differs"
                )
            tied = streams[name]
            streams[name] = Tied(tied.forest, change.apply(tied.leaves, change.leaves))
            if phones and phones.streams[name].mean.size == len(change.phones) * shape[1]:
                moved = change.apply(phones.streams[name], change.phones)
                phones = replace(phones, streams={**phones.streams, name: moved})
            else:
                phones = None
        gv = {name: _scaled(tied, self.gv.get(name)) for name, tied in base.gv.items()}
        return replace(base, streams=streams, gv=gv, monophones=phones)

    def tensors(self) -> dict[str, Array]:
        tensors = nest("gv", {name: each.astype(np.float32) for name, each in self.gv.items()})
        for name, change in self.streams.items():
            tensors |= nest(f"streams/{name}", change.tensors())
        return tensors

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array]) -> "Transforms":
        names = sorted({name.split("/")[0] for name in part(tensors, "streams")})
        streams = {n: StreamTransform.from_tensors(part(tensors, f"streams/{n}")) for n in names}
        return cls(streams, part(tensors, "gv"))


def _scaled(gv: Tied, factors: Floats | None) -> Tied:
    if factors is None:
        return gv
    mean, variance = gv.leaves.mean * factors, gv.leaves.variance * factors**2
    return Tied(gv.forest, replace(gv.leaves, mean=mean, variance=variance))
