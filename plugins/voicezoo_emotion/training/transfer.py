"""From what speakers' styles have in common to offsets that suit other voices and other texts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from voicezoo.plugin import (
    PAUSES,
    PITCH,
    SPECTRUM,
    STRETCH,
    Array,
    Bools,
    Floats,
    Forest,
    Ints,
    Layout,
    Offsets,
    Questions,
    Term,
)
from voicezoo.training import Regression, Residuals, Run, pool
from voicezoo_emotion.training.expectation import Design
from voicezoo_emotion.training.sentences import shared_variance
from voicezoo_emotion.training.spaces import Fitted
from voicezoo_emotion.training.speakers import Factored
from voicezoo_emotion.training.styles import Vector

_SHARE_OF_TEXTS = 0.75
"""A split must part this share of the texts, so that it names a kind of context, not a word."""
_MDL = 4.0
"""One speaker's phones are far from independent. The spectrum's many parameters allow for it."""
_MOST_WEIGHT = 3.0
_PRIOR_FRAMES, _PRIOR_PHONES = 500.0, 50.0
_PLACE_SPREAD = 0.1
_LEVEL_CHANGE = 0.3
"""In nepers: about 3 dB."""


def _sound_and_place(language: Factored) -> tuple[Floats, Floats]:
    """For each context: its coarse spectrum and voicing, and how far into its sentence it is."""
    design, streams = language.design, language.voice.streams
    voiced = streams[PITCH].pick(design.answers).voiced
    assert voiced is not None
    cepstra = streams[SPECTRUM].pick(design.answers).mean[:, 1:-1, :13].mean(axis=1)
    sound = np.column_stack([cepstra, 2 * voiced.mean(axis=1)])
    sound -= sound[design.speech].mean(axis=0)
    places = {
        label: (number + 0.5) / len(example.utterance.labels)
        for example in language.examples
        for number, label in enumerate(example.utterance.labels)
    }
    return sound, np.array([places[label] for label in design.labels])


def nearest_contexts(foreign: Factored, home: Factored) -> Ints:
    """For each context of another language, the one most like it in sound and in place."""
    (sound, place), (own_sound, own_place) = _sound_and_place(foreign), _sound_and_place(home)
    scale = np.sqrt(own_sound[home.design.speech].var(axis=0).sum()) / 2

    def points(sound: Floats, place: Floats, language: Factored) -> Floats:
        pause = 100.0 * ~language.design.speech
        return np.column_stack([sound / scale, place / _PLACE_SPREAD, pause])

    return KDTree(points(own_sound, own_place, home)).query(points(sound, place, foreign))[1]


def _within_sentences(design: Design) -> Bools:
    """The questions that part the phones of most recordings, and so are not about whole ones."""
    spoken = design.speech[design.context]
    keys = np.column_stack([design.speaker, design.text, design.vectors])[spoken]
    group = np.unique(keys, axis=0, return_inverse=True)[1]
    yes = pool(design.answers[design.context[spoken]], group, group.max() + 1)
    return ((yes > 0) & (yes < np.bincount(group)[:, None])).mean(axis=0) >= _SHARE_OF_TEXTS


def _pauses_apart(forest: Forest, design: Design) -> Forest:
    """Ask first whether it is a pause. Any other way of telling might misfire on longer texts."""
    trees, question = len(forest.roots), design.answers.shape[1]
    roots, children = (np.where(at < 0, at, at + trees) for at in (forest.roots, forest.children))
    first = np.column_stack([roots, ~(forest.size + np.arange(trees))])
    questions = np.concatenate([np.full(trees, question), forest.question])
    return Forest(np.arange(trees), questions, np.concatenate([first, children]))


def _speakers_alike(languages: Sequence[Factored]) -> Floats:
    """A weight for each row, so that those who recorded most do not decide what an emotion is."""
    own = []
    for language in languages:
        speaker = np.unique(language.design.speaker, return_inverse=True)[1]
        frames = language.residuals[SPECTRUM].count.sum(axis=1)
        own.append((np.bincount(speaker, frames), speaker))
    usual = np.concatenate([totals for totals, _ in own]).mean()
    weights = np.concatenate([usual / totals[speaker] for totals, speaker in own])
    return np.minimum(weights, _MOST_WEIGHT).astype(np.float32)


def _weighted(residuals: Residuals, rows: Array) -> Residuals:
    count, total = residuals.count * rows[:, None], residuals.total * rows[:, None, None]
    return replace(residuals, count=count, total=total)


def _evened(term: Term, columns: slice, trust: Floats) -> Term:
    """Keep `trust` of each style's differences between phones in a static column and its deltas."""
    values, average = term.values.copy(), term.average.copy()
    even = average[:, :, columns].mean(axis=0)
    even[:, 1:] = 0
    for speech in (values[: -len(average)], average):  # the pauses' leaves are the last
        speech[:, :, columns] = even + trust[:, None] * (speech[:, :, columns] - even)
    return replace(term, values=values, average=average)


def _without_the_room(terms: Mapping[str, Term], layout: Layout) -> dict[str, tuple[Term, ...]]:
    """Even out level and tempo over the phones, in styles much louder or softer than neutral.

    Room noise hides such a change in quiet phones, and loud vowels ring on and seem longer.
    """
    trust = np.exp(-((terms[SPECTRUM].average[:, :, 0].mean(axis=0) / _LEVEL_CHANGE) ** 2))
    spectrum = _evened(terms[SPECTRUM], np.s_[:: layout.space.order + 1], trust)
    stretch = _evened(terms[STRETCH], np.s_[:], trust)
    values, average = (x.repeat(layout.states, axis=-1) for x in (stretch.values, stretch.average))
    edited = {SPECTRUM: spectrum, STRETCH: replace(stretch, values=values, average=average)}
    return {name: (term,) for name, term in {**terms, **edited}.items()}


def shared_offsets(
    run: Run,
    languages: Sequence[Factored],
    styles: tuple[str, ...],
    vectors: Mapping[str, Vector],
    mdl: float,
) -> Fitted:
    """One regression over all the languages' residuals, in the contexts of the first."""
    home, *foreign = languages
    design, card = home.design, home.voice.card
    contexts = [design.context, *(nearest_contexts(f, home)[f.design.context] for f in foreign)]
    context = np.concatenate(contexts)
    weights = np.concatenate([each.design.vectors for each in languages])
    text = np.zeros(len(design.answers), int)
    text[design.context] = design.text
    pauses = {"(pause)": [f"*-{phone}+*" for phone in sorted(PAUSES)]}
    questions = Questions({**home.voice.questions.patterns, **pauses}, card.labels)
    answers = np.column_stack([design.answers, ~design.speech])
    open_answers, spoken = design.answers & _within_sentences(design), design.speech[context]
    share = _speakers_alike(languages)
    terms = {}
    for name, own in home.residuals.items():
        count = np.concatenate([each.residuals[name].count for each in languages])
        total = np.concatenate([each.residuals[name].total for each in languages])
        residuals = _weighted(Residuals(count, total, own.precision), share)
        regression = Regression(residuals, weights, np.arange(len(styles)), answers, context)
        prior = _PRIOR_PHONES if name == STRETCH else _PRIOR_FRAMES
        speech = replace(regression, residuals=_weighted(residuals, spoken), answers=open_answers)
        factor = mdl if name == SPECTRUM else _MDL * mdl
        forest = speech.grow(run, factor, prior, text[context], _SHARE_OF_TEXTS)
        terms[name] = regression.fit(_pauses_apart(forest, design), prior, design.speech)
    streams = _without_the_room(terms, Layout.of(card))
    gv = shared_variance(run, languages, vectors)
    offsets = Offsets(styles, Layout.of(card), questions, streams, gv)
    return Fitted(home.voice.streams, offsets, answers, design.phones)
