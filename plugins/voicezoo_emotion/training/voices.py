"""An MRHSMM from one finished voice for each style.

With a unit vector for each style, least squares has an exact answer: a style's column is its
voice's mean less the neutral voice's, each found in its own trees.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from voicezoo.plugin import (
    PAUSES,
    PITCH,
    VOICING,
    Array,
    Bools,
    Conversion,
    Floats,
    Layout,
    Offsets,
    Questions,
    Term,
    Tied,
    Voice,
    VoicezooError,
    family,
)
from voicezoo_emotion.training.spaces import Fitted

_CONTEXTS = 60
_CENTRE = re.compile(r"\*-([^*?]+)\+\*")


def from_voices(neutral: Voice, others: Mapping[str, Voice]) -> tuple[Voice, Fitted]:
    voices = [neutral, *others.values()]
    for voice in voices:
        if type(voice).states is not Voice.states:
            raise VoicezooError(f"{voice.card.name!r} reads labels in a way that cannot be stored")
        _check_alike(neutral, voice)
    questions, voices = _with_one_question_set(voices)
    voices = [_with_pitch_everywhere(voice) for voice in voices]
    answers, phones = made_up_contexts(questions)
    speech = answers[~np.isin(phones, list(PAUSES))]
    layout = Layout.of(neutral.card)
    conversion = Conversion(layout, layout)
    streams = {
        name: _terms([(v.streams[name], v.streams[name].leaves.mean) for v in voices], speech)
        for name in neutral.streams
        if conversion.converts(name)
    }
    pitches = [voice.streams[PITCH] for voice in voices]
    streams[VOICING] = _terms([(tied, np.c_[_voiced(tied)]) for tied in pitches], speech, False)
    gv = {}
    for name in (name for name in streams if all(name in voice.gv for voice in voices)):
        logs = np.log([v.gv[name].pick(speech).mean.mean(axis=(0, 1)) + 1e-12 for v in voices])
        gv[name] = logs[1:] - logs[0]
    offsets = Offsets(tuple(others), layout, questions, streams, gv)
    return voices[0], Fitted(voices[0].streams, offsets, answers, phones)


def _check_alike(neutral: Voice, voice: Voice) -> None:
    def traits(each: Voice) -> dict[str, object]:
        windows = {name: stream.windows for name, stream in each.card.streams.items()}
        return {
            "labels": family(each.card.labels),
            "states": each.card.states,
            **each.card.space.model_dump(),
            "streams": windows,
        }

    ours, theirs = traits(neutral), traits(voice)
    if differing := [key for key in ours if ours[key] != theirs[key]]:
        raise VoicezooError(
            f"{voice.card.name!r} and {neutral.card.name!r} differ in {', '.join(differing)}: "
            "the styles' voices must be built alike"
        )


def _with_one_question_set(voices: list[Voice]) -> tuple[Questions, list[Voice]]:
    """Questions go by their patterns, since two voices may use one name for different ones."""
    if len({voice.questions.dialect for voice in voices}) > 1:
        raise VoicezooError("the voices spell their labels differently: they must be built alike")
    names: dict[tuple[str, ...], str] = {}
    taken: set[str] = set()
    for number, voice in enumerate(voices):
        for name, patterns in voice.questions.patterns.items():
            if patterns not in names:
                names[patterns] = f"{name}.{number}" if name in taken else name
                taken.add(name)
    questions = Questions(
        {n: patterns for patterns, n in names.items()}, voices[0].questions.dialect
    )
    places = {patterns: number for number, patterns in enumerate(names)}

    def renumbered(voice: Voice) -> Voice:
        numbers = np.array([places[each] for each in voice.questions.patterns.values()], int)
        streams = {name: tied.renumbered(numbers) for name, tied in voice.streams.items()}
        gv = {name: tied.renumbered(numbers) for name, tied in voice.gv.items()}
        return replace(voice, questions=questions, streams=streams, gv=gv)

    return questions, [renumbered(voice) for voice in voices]


def _voiced(pitch: Tied) -> Floats:
    assert pitch.leaves.voiced is not None
    return pitch.leaves.voiced


def _with_pitch_everywhere(voice: Voice) -> Voice:
    """Give a loose, typical pitch to leaves that have none, as another style may voice them."""
    pitch = voice.streams[PITCH]
    mean, variance = pitch.leaves.mean, pitch.leaves.variance
    voiced = _voiced(pitch) > voice.card.streams[PITCH].voicing_threshold
    if not voiced.any():
        raise VoicezooError(f"{voice.card.name!r} is never voiced")
    typical = np.median(mean[voiced], axis=0)
    empty = (~voiced & ((_voiced(pitch) < 0.05) | (np.abs(mean[:, 0] - typical[0]) > 1)))[:, None]
    loose = np.percentile(variance[voiced], 90, axis=0)
    leaves = replace(
        pitch.leaves, mean=np.where(empty, typical, mean), variance=np.where(empty, loose, variance)
    )
    return replace(voice, streams={**voice.streams, PITCH: replace(pitch, leaves=leaves)})


def made_up_contexts(questions: Questions) -> tuple[Bools, Array]:
    """Answers and phones to average over where there is no corpus.

    Questions about the phone itself are answered truly, and the others at random.
    """
    found = [[_CENTRE.fullmatch(p) for p in each] for each in questions.patterns.values()]
    classes = [{m[1] for m in each if m} if all(each) else set() for each in found]
    phones = sorted(set().union(*classes)) or ["?"]
    true = np.repeat([[phone in each for each in classes] for phone in phones], _CONTEXTS, axis=0)
    chance = np.random.default_rng(0).random(true.shape) < 0.25
    known = np.array([bool(each) for each in classes], bool)
    return np.where(known, true, chance).astype(bool), np.repeat(phones, _CONTEXTS)


def _terms(
    leaves: list[tuple[Tied, Floats]], speech: Bools, voiced_only: bool = True
) -> tuple[Term, ...]:
    """Plus each style's values on its own axis, and minus neutral's (the first) on them all."""
    centre = leaves[0][1].mean(axis=0)  # so that half precision is spent on the differences
    terms = []
    for number, (tied, values) in enumerate(leaves):
        axes = np.array([number - 1]) if number else np.arange(len(leaves) - 1)
        signed = np.repeat((values - centre)[:, None], len(axes), axis=1) * (1 if number else -1)
        at, voiced = tied.forest.leaves(speech), tied.leaves.voiced
        share = voiced[at] + 1e-6 if voiced is not None and voiced_only else np.ones(at.shape)
        average = np.einsum("ct,ctad->tad", share / share.sum(axis=0), signed[at])
        terms.append(Term(tied.forest, axes, signed, average))
    return tuple(terms)
