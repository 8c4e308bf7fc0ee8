"""From what speakers' styles have in common to offsets that suit other voices and other texts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from voicezoo.acoustics import PITCH, SPECTRUM
from voicezoo.arrays import Bools, Floats, Ints
from voicezoo.conversion import Layout
from voicezoo.labels import PAUSES
from voicezoo.offsets import STRETCH, Offsets, Term
from voicezoo.questions import Questions
from voicezoo.training.estimation import example_variances
from voicezoo.training.offsets import Regression, Residuals
from voicezoo.training.run import Run
from voicezoo.training.statistics import pool
from voicezoo.trees import Forest
from voicezoo_emotion.training.expectation import Design, variance_offsets
from voicezoo_emotion.training.spaces import Fitted
from voicezoo_emotion.training.speakers import Factored
from voicezoo_emotion.training.styles import Vector

_SHARE_OF_TEXTS = 0.75
"""A split must part this share of the texts, so that it names a kind of context, not a word."""
_MDL = 4.0
"""Neighbouring frames, and one speaker's phones, are far from independent."""
_PRIOR_FRAMES, _PRIOR_PHONES = 500.0, 50.0
_PLACE_SPREAD = 0.1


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


def _pauses_apart(forest: Forest, question: int) -> Forest:
    """Ask first whether it is a pause. Any other way of telling might misfire on longer texts."""
    trees = len(forest.roots)
    roots, children = (np.where(at < 0, at, at + trees) for at in (forest.roots, forest.children))
    first = np.column_stack([roots, ~(forest.size + np.arange(trees))])
    questions = np.concatenate([np.full(trees, question), forest.question])
    return Forest(np.arange(trees), questions, np.concatenate([first, children]))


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
    streams: dict[str, tuple[Term, ...]] = {}
    for name, own in home.residuals.items():
        count = np.concatenate([each.residuals[name].count for each in languages])
        total = np.concatenate([each.residuals[name].total for each in languages])
        prior = _PRIOR_PHONES if name == STRETCH else _PRIOR_FRAMES
        whole = Regression(
            Residuals(count, total, own.precision),
            weights,
            np.arange(len(styles)),
            answers,
            context,
        )
        speech = Residuals(count * spoken[:, None], total * spoken[:, None, None], own.precision)
        forest = replace(whole, residuals=speech, answers=open_answers).grow(
            run, _MDL * mdl, prior, text[context], _SHARE_OF_TEXTS
        )
        term = whole.fit(_pauses_apart(forest, len(questions) - 1), prior, design.speech)
        if name == STRETCH:
            values, average = (each.repeat(card.states, -1) for each in (term.values, term.average))
            term = replace(term, values=values, average=average)
        streams[name] = (term,)
    gv = _variance_offsets(run, languages, vectors)
    offsets = Offsets(styles, Layout.of(card), questions, streams, gv)
    return Fitted(home.voice.streams, offsets, answers, design.phones)


def _variance_offsets(
    run: Run, languages: Sequence[Factored], vectors: Mapping[str, Vector]
) -> dict[str, Floats]:
    examples = [example for language in languages for example in language.examples]
    speakers = [(n, e.speaker) for n, language in enumerate(languages) for e in language.examples]
    speaker = np.unique(speakers, axis=0, return_inverse=True)[1]
    own = np.array([vectors[example.recording.id] for example in examples])
    sentences = list(run.map(example_variances, None, examples, "Global variance"))
    found = variance_offsets(sentences, np.hstack([own, np.eye(speaker.max() + 1)[speaker]]))
    return {name: each[: own.shape[1]] for name, each in found.items()}
