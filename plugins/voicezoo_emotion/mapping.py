"""From a point on the arousal–valence plane to a control vector for each phone (8–14).

Points are (arousal, valence). Arrays over the emotions have neutral first.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from voicezoo.plugin import Array, Floats, Ints
from voicezoo_emotion.cards import NEUTRAL, MappingName, StyleFields
from voicezoo_emotion.scaling import classical_scaling

ANY_PHONE = ""
"""The space of all speech, for phones that training did not see."""
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class Plane:
    """The emotions' distributions on the plane, and its scaled space, MDS-AV."""

    names: tuple[str, ...]
    axes: Ints
    """The place in the control vector of each emotion but neutral."""
    means: Floats
    spreads: Floats
    """Emotions × 2 standard deviations."""

    @classmethod
    def of(cls, card: StyleFields) -> Self:
        names = (NEUTRAL, *(style for style in card.styles if style in card.anchors))
        anchors = [card.anchors[name] for name in names]
        return cls(
            names,
            np.array([card.styles.index(name) for name in names[1:]]),
            np.array([(each.arousal, each.valence) for each in anchors]),
            np.array([(each.arousal_spread, each.valence_spread) for each in anchors]),
        )

    @cached_property
    def transform(self) -> Floats:
        """T of (9). Scaling centres its points and (9) has no intercept, so these are centred."""
        scaled = classical_scaling(np.linalg.norm(self.means[:, None] - self.means, axis=-1))
        return np.linalg.lstsq(self.means - self.means.mean(axis=0), scaled)[0]

    def scaled(self, points: Floats) -> Floats:
        """Points in MDS-AV (8)."""
        return (points - self.means.mean(axis=0)) @ self.transform

    def scaled_spreads(self) -> Floats:
        return np.sqrt(self.spreads**2 @ self.transform**2 + _TINY)


@dataclass(frozen=True, eq=False)
class PhoneSpaces:
    """Each phone's MDS-CAT space, turned to match MDS-AV."""

    phones: tuple[str, ...]
    means: Floats
    """Phones × emotions × 2."""
    spreads: Floats

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {phone: row for row, phone in enumerate(self.phones)}

    def rows(self, phones: Sequence[str]) -> list[int]:
        return [self._rows.get(phone, self._rows[ANY_PHONE]) for phone in phones]

    def tensors(self) -> dict[str, Array]:
        arrays = {name: getattr(self, name).astype(np.float32) for name in ("means", "spreads")}
        return arrays | {"phones": np.frombuffer(json.dumps(self.phones).encode(), np.uint8)}

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array], emotions: int) -> Self:
        phones = tuple(map(str, json.loads(tensors["phones"].tobytes())))
        means, spreads = tensors["means"].astype(float), tensors["spreads"].astype(float)
        if ANY_PHONE not in phones or {means.shape, spreads.shape} != {(len(phones), emotions, 2)}:
            raise ValueError("the phones' spaces do not fit the card's anchors")
        return cls(phones, means, spreads)


def convert(points: Floats, plane: Plane, means: Floats, spreads: Floats) -> Floats:
    """The Gaussian-mixture conversion (11) of N × 2 points, each into its own phone's space."""
    own = plane.scaled_spreads()
    standard = (plane.scaled(points)[:, None] - plane.scaled(plane.means)) / own
    log_density = -(0.5 * standard**2 + np.log(own)).sum(axis=-1)
    posterior = np.exp(log_density - log_density.max(axis=1, keepdims=True))
    posterior /= posterior.sum(axis=1, keepdims=True)
    return (posterior[..., None] * (spreads * standard + means)).sum(axis=1)


def _from_neutral(points: Floats, means: Floats) -> tuple[Floats, Floats]:
    return (points - means[..., 0, :])[:, None], means[..., 1:, :] - means[..., :1, :]


def _length(vectors: Floats) -> Floats:
    return np.sqrt((vectors**2).sum(axis=-1))


def cosines(points: Floats, means: Floats) -> Floats:
    """Points × emotions but neutral: of the angles seen from neutral, and 0 at neutral itself."""
    point, emotions = _from_neutral(points, means)
    lengths = np.maximum(_length(point) * _length(emotions), _TINY**2)
    return ((point * emotions).sum(axis=-1) / lengths).clip(-1, 1)


def similarity(cosine: Floats) -> Floats:
    """Each emotion's share (13)."""
    shares = 1 + cosine + _TINY
    return shares / shares.sum(axis=1, keepdims=True)


def exact_similarity(cosine: Floats) -> Floats:
    """As (13), but in an emotion's own direction all the share is its own."""
    shares = (1 + cosine + _TINY) / (1 - cosine + _TINY)
    return shares / shares.sum(axis=1, keepdims=True)


def intensity(points: Floats, means: Floats) -> Floats:
    """A point's distance from neutral, over each emotion's (14)."""
    point, emotions = _from_neutral(points, means)
    return _length(point) / np.maximum(_length(emotions), 1e-6)


def interpolate(points: Floats, means: Floats) -> Floats:
    """The control vectors of (12): points × emotions but neutral."""
    return similarity(cosines(points, means)) * intensity(points, means)


def anchored(points: Floats, plane: Plane, means: Floats) -> Floats:
    """Control vectors that are exact along the line from neutral through each emotion.

    Between two lines, an emotion that changes the phone more gets a smaller share, as in (14), so
    that it does not drown the other. A divergence is a squared distance, hence the root.
    """
    sizes = np.sqrt(_length(_from_neutral(points, means)[1]))
    sizes = np.maximum(sizes, 0.3 * sizes.max(axis=1, keepdims=True) + _TINY)
    shares = exact_similarity(cosines(points, plane.means)) / sizes
    return shares / shares.sum(axis=1, keepdims=True) * intensity(points, plane.means)


def control_vectors(
    points: Floats, phones: Sequence[str], plane: Plane, spaces: PhoneSpaces, mapping: MappingName
) -> Floats:
    """Phones × emotions but neutral, from a point for each phone."""
    if mapping == "av":
        return interpolate(points, plane.means)
    rows = spaces.rows(phones)
    means = spaces.means[rows]
    if mapping == "mds":
        return interpolate(convert(points, plane, means, spaces.spreads[rows]), means)
    return anchored(points, plane, means)
