"""Each phone's scaled space of emotions, MDS-CAT."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicezoo.plugin import (
    APERIODICITY,
    PAUSES,
    PITCH,
    SPECTRUM,
    Array,
    Bools,
    Floats,
    Gaussians,
    Ints,
    Offsets,
    Tied,
    centre_phone,
)
from voicezoo.training import Example
from voicezoo_emotion.mapping import ANY_PHONE, PhoneSpaces, Plane
from voicezoo_emotion.scaling import classical_scaling, placed, symmetric_divergence, turned_towards

_MOST_CONTEXTS = 100
_SPREAD_LIMITS = (0.5, 1.5)
"""Of an emotion's spread in a phone's space, over what the plane's would be at that scale."""


@dataclass(frozen=True, eq=False)
class Fitted:
    """What each way of training gives. The trees of both kinds ask `offsets.questions`."""

    streams: Mapping[str, Tied]
    offsets: Offsets
    answers: Bools
    """Contexts × questions, to average over."""
    phones: Array
    """Each context's phone."""

    @classmethod
    def over(
        cls, examples: Sequence[Example], streams: Mapping[str, Tied], offsets: Offsets
    ) -> "Fitted":
        """With the contexts of the recordings that it was trained on."""
        labels = list(dict.fromkeys(x for example in examples for x in example.utterance.labels))
        phones = np.array([centre_phone(label) for label in labels])
        return cls(streams, offsets, offsets.questions.answers(labels), phones)


def phone_spaces(fitted: Fitted, plane: Plane) -> PhoneSpaces:
    members = {ANY_PHONE: ~np.isin(fitted.phones, list(PAUSES))}
    members |= {str(phone): fitted.phones == phone for phone in np.unique(fitted.phones)}
    means, spreads = [], []
    for where in members.values():
        rows = np.flatnonzero(where)
        models = _restored(fitted, rows[:: 1 + len(rows) // _MOST_CONTEXTS], plane.axes)
        mean, spread = _space(models, plane)
        means.append(mean)
        spreads.append(spread)
    return PhoneSpaces(tuple(members), np.array(means), np.array(spreads))


def _restored(fitted: Fitted, rows: Ints, axes: Ints) -> dict[str, Gaussians]:
    """The contexts' models in each emotion (3): contexts × emotions × states × dimensions."""
    answers, result = fitted.answers[rows], {}
    units = np.eye(len(fitted.offsets.axes))[axes]
    for name in fitted.offsets.streams.keys() & {SPECTRUM, PITCH, APERIODICITY}:
        base, terms = fitted.streams[name].pick(answers), fitted.offsets.streams[name]
        means = [base.mean.astype(float)]
        for unit in units:
            weights = np.tile(unit, (len(rows), 1))
            means.append(sum((term.at(answers, weights) for term in terms), means[0]))
        variance = np.maximum(base.variance[:, None], 1e-10)
        result[name] = Gaussians(np.stack(means, axis=1), variance, base.voiced)
    return dict(sorted(result.items()))


def context_free(models: Gaussians) -> Gaussians:
    """The Gaussians with the same moments as the contexts' have together."""
    voiced = np.ones(models.mean[:, 0, :, 0].shape) if models.voiced is None else models.voiced
    share = ((voiced + 1e-6) / (voiced + 1e-6).sum(axis=0))[:, None, :, None]
    mean = (share * models.mean).sum(axis=0)
    variance = (share * (models.variance + (models.mean - mean) ** 2)).sum(axis=0)
    return Gaussians(mean, variance, voiced.mean(axis=0))


def model_distances(mean: Floats, variance: Floats, models: Gaussians) -> Floats:
    """One stream's part of (10), from … × states × dimensions to each emotion's model.

    Pitch counts for as much of a state as is voiced.
    """
    assert models.voiced is not None
    ours = mean[..., None, :, :], variance[..., None, :, :]
    return (symmetric_divergence(*ours, models.mean, models.variance) * models.voiced).mean(axis=-1)


def _space(contexts: Mapping[str, Gaussians], plane: Plane) -> tuple[Floats, Floats]:
    """The emotions' places, and the spread of their context-dependent models about them."""
    between, around = [], []
    for models in contexts.values():
        whole = context_free(models)
        between.append(model_distances(whole.mean, whole.variance, whole))
        # What a context does to every emotion alike is no spread of emotion.
        own = models.mean - (models.mean - whole.mean).mean(axis=1, keepdims=True)
        around.append(model_distances(own, whole.variance, whole))
    target = plane.scaled(plane.means)
    means = turned_towards(classical_scaling(np.sum(between, axis=0)), target)
    spreads = placed(np.sum(around, axis=0), means).std(axis=0)
    usual = plane.scaled_spreads() * np.linalg.norm(means) / np.linalg.norm(target)
    return means, spreads.clip(_SPREAD_LIMITS[0] * usual, _SPREAD_LIMITS[1] * usual)
