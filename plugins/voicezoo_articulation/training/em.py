"""EM for the joint HSMM (Ling and others, 2008, equations 6–14)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicezoo.plugin import SPECTRUM, Floats, Ints, Questions, Tied, Voice
from voicezoo.training import (
    Band,
    Example,
    Expectation,
    Moments,
    Observations,
    Posterior,
    Run,
    cluster,
    expectation,
    posterior,
    tie,
    variance_floor,
)
from voicezoo_articulation.line_spectra import SIZE, line_spectra
from voicezoo_articulation.model import Joint
from voicezoo_articulation.mouth import TRACKS
from voicezoo_articulation.training.transforms import LeafSums, products

Pair = tuple[Example, Floats]
"""A recording, and its frames × channels of positions about their means."""

_LINES = "line_spectra"
_LEAST_FRAMES = 20
"""In a class, for each channel. Neighbouring frames are much alike, so it takes many."""


@dataclass(frozen=True)
class Settings:
    questions: Questions
    """Every question, the voice's among them."""
    classes: int
    ridge: float
    mdl: float
    vowels: tuple[Floats, Floats]


def conditional_density(band: Band, x: Floats, y: Floats, joint: Joint, leaves: Ints) -> Floats:
    """ln b(x | y) of (8) for each of the band's pairs. `leaves` has each state's leaf."""
    leaf, density = leaves[band.state], np.empty(len(band.state))
    classes, gaussians = joint.classes[leaf], joint.spectrum.leaves
    for number in np.unique(classes):
        at = np.flatnonzero(classes == number)
        given = y[band.frame[at]].reshape(len(at), 3, -1).swapaxes(0, 1)
        part = (given @ joint.transforms[number].mT).swapaxes(0, 1).reshape(len(at), -1)
        off = x[band.frame[at]] - part - gaussians.mean[leaf[at]]
        density[at] = np.vecdot(off, off / gaussians.variance[leaf[at]])
    return -0.5 * (density + np.log(2 * np.pi * gaussians.variance[leaves]).sum(1)[band.state])


def _joint_posterior(
    voice: Voice, joint: Joint, example: Example, observed: Observations, leaves: Ints
) -> Posterior:
    """γ under (7), with the voice's pitch and durations."""
    row = voice.states(example.utterance).streams
    x, y, cepstra = (observed.streams[name] for name in (_LINES, TRACKS, SPECTRUM))
    positions = joint.articulation.pick(joint.questions.answers(example.utterance.labels))

    def rescore(band: Band, density: Floats) -> Floats:
        density -= band.log_density(cepstra, row[SPECTRUM].mean, row[SPECTRUM].variance)
        density += conditional_density(band, x, y, joint, leaves)
        density += band.log_density(y, positions.mean, positions.variance)
        return density

    return posterior(example, observed, row, rescore)


def _expect(models: tuple[Voice, Joint | None], pair: Pair) -> tuple[Expectation, Ints, Floats]:
    """The moments of each state, the spectrum's leaves that were met, and their `products`."""
    (voice, joint), (example, tracks) = models, pair
    own = example.tracks()
    lines = line_spectra(own[SPECTRUM], example.features.space)
    observed = Observations.of({**own, _LINES: lines, TRACKS: tracks})
    answers = voice.questions.answers(example.utterance.labels)
    leaves = voice.streams[SPECTRUM].forest.leaves(answers).ravel()
    if joint:
        occupancy = _joint_posterior(voice, joint, example, observed, leaves)
    else:
        occupancy = posterior(example, observed, voice.states(example.utterance).streams)
    x, y = (observed.streams[name][occupancy.frame] for name in (_LINES, TRACKS))
    met, place = np.unique(leaves[occupancy.state], return_inverse=True)
    groups = (np.flatnonzero(place == number) for number in range(len(met)))
    sums = np.array([products(x[at], y[at], occupancy.weight[at]) for at in groups])
    return expectation(example, observed, occupancy), met, sums


def _stacked(moments: Sequence[Moments]) -> Moments:
    return Moments(*map(np.concatenate, zip(*(each.parts() for each in moments), strict=True)))


def reestimate(
    run: Run,
    voice: Voice,
    joint: Joint | None,
    pairs: Sequence[Pair],
    settings: Settings,
    regrow: bool,
) -> tuple[Voice, Joint, list[Pair]]:
    """One step. With no joint model yet, the voice aligns. `regrow` makes new trees and classes.

    The voice's streams are re-estimated too, so that its states stay those of the joint model.
    """
    forest, found = voice.streams[SPECTRUM].forest, []
    channels = pairs[0][1].shape[1]
    sums = np.zeros((forest.size, 3, 1 + channels + SIZE, 1 + channels))
    for result, leaves, own in run.map(_expect, (voice, joint), pairs, "Aligning"):
        found.append(result)
        sums[leaves] += own
    if joint:
        total = sum(each.log_likelihood for each in found) / sum(len(y) for _, y in pairs)
        run.tell(f"joint log likelihood {total:.3f} a frame")
    labels = [label for example, _ in pairs for label in example.utterance.labels]
    moments = {name: _stacked([each.streams[name] for each in found]) for name in found[0].streams}

    answers = voice.questions.answers(labels)
    streams = {n: tie(n, tied.forest, answers, moments[n]) for n, tied in voice.streams.items()}
    x = moments[_LINES].pooled(forest.leaves(answers), forest.size)
    leaf_sums = LeafSums(sums, x.squares, settings.ridge)
    answers = settings.questions.answers(labels)
    if regrow or not joint:
        trees = cluster(run, answers, {TRACKS: moments[TRACKS]}, settings.mdl)[TRACKS]
        classes = leaf_sums.tie(forest, settings.classes, _LEAST_FRAMES * channels)
    else:
        trees, classes = joint.articulation.forest, joint.classes
    transforms, residual = leaf_sums.estimate(classes, variance_floor(_LINES, x.overall()))

    names = list(settings.questions.patterns)
    numbers = np.array([names.index(name) for name in voice.questions.patterns], int)
    single = replace(
        residual, mean=residual.mean.astype("f4"), variance=residual.variance.astype("f4")
    )
    joint = Joint(
        settings.questions,
        Tied(forest, single).renumbered(numbers),
        tie(TRACKS, trees, answers, moments[TRACKS]),
        transforms.astype(np.float32),
        classes,
        *settings.vowels,
    )
    aligned = [
        (replace(example, durations=result.durations), tracks)
        for (example, tracks), result in zip(pairs, found, strict=True)
    ]
    return replace(voice, streams=streams), joint, aligned
