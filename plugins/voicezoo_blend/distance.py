"""The monophone-based Mahalanobis distance (MBMD)."""

from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import PAUSES, Floats, Gaussians, Monophones, States, VoiceCard, VoicezooError
from voicezoo_blend.interpolation import STREAMS
from voicezoo_blend.matching import Match, as_states, bridged

Sketch = tuple[VoiceCard, Monophones]
"""All that the distance needs of a voice."""

_LEAST_VOICING_VARIANCE = 0.05


def monophone_distance(first: Gaussians, second: Gaussians) -> float:
    """(6), summed over phones × states × dimensions.

    A state's pitch counts as far as both sides are voiced, and the voiced weight counts as one
    more dimension, with a Bernoulli variable's variance.
    """
    pooled = np.maximum((first.variance.astype(float) + second.variance) / 2, 1e-12)
    terms = ((first.mean.astype(float) - second.mean) ** 2 / pooled).sum(axis=-1)
    if (a := first.voiced) is not None and (b := second.voiced) is not None:
        spread = np.maximum((a * (1 - a) + b * (1 - b)) / 2, _LEAST_VOICING_VARIANCE)
        terms = np.minimum(a, b) * terms + (a - b) ** 2 / spread
    return float(terms.sum())


def comparable(voices: Sequence[Sketch]) -> list[States]:
    """The phones that all have, in the narrowest of their acoustic spaces.

    Pauses are left out: they would measure the rooms.
    """
    card, reference = min(voices, key=lambda voice: (voice[0].space.rate, voice[0].space.order))
    matches = [Match(other, card) for other, _ in voices]
    spoken = [set(monophones.phones) - PAUSES for _, monophones in voices]
    phones = tuple(sorted(set.intersection(*spoken)))
    if 2 * len(phones) <= min(map(len, spoken)):
        odd = min(range(len(voices)), key=lambda n: len(spoken[n] & spoken[0]))
        raise VoicezooError(
            f"cannot compare {voices[0][0].name!r} with {voices[odd][0].name!r}: "
            f"their phone sets differ, and the voices share only {len(phones)} phones"
        )
    own = bridged(as_states(reference, phones))
    pairs = zip(matches, voices, strict=True)
    return [match(as_states(monophones, phones), own) for match, (_, monophones) in pairs]


def distance_table(rows: Sequence[Sketch], columns: Sequence[Sketch]) -> dict[str, Floats]:
    """Rows × columns, for each of `STREAMS`. The whole distance is their sum."""
    models = comparable([*rows, *columns])
    down, across = models[: len(rows)], models[len(rows) :]
    return {
        name: np.array(
            [[monophone_distance(a.streams[name], b.streams[name]) for b in across] for a in down]
        )
        for name in STREAMS
    }
