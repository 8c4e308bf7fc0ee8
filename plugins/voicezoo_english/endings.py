"""Pitch by rule, where recordings seldom teach it: yes/no questions, and a word said alone.

Voices that have learnt their pauses get both rules whole. Older ones keep the sound that they had.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from voicezoo.plugin import APERIODICITY, PITCH, Floats, Ints, Tracks, Voice

_RISE, _FALL = "|H-H%/", "|L-L%/"
_STRESSED_VOWEL = re.compile(r"-(\w+)\+.*/B:1-.*\|\1/C:")
_SONORANT = re.compile(r"[aeiou].*|m|n|ng|l|r|w|y")
_SEMITONE = np.log(2) / 12
_TOP = 6 * _SEMITONE
"""How far above the sentence's mean pitch a question ends."""
_NEAR_THE_TOP, _LEAST_FALL = 2 * _SEMITONE, 5 * _SEMITONE


def raise_questions(tracks: Tracks, voice: Voice) -> Tracks:
    """Bend each phrase that has the ToBI tone H-H% upwards, from its last stressed vowel."""
    if not any(_RISE in label for label in tracks.utterance.labels) or not _may_rise(voice):
        return tracks
    top, recent = np.nanmean(tracks.streams[PITCH]) + _TOP, _is_recent(voice)
    tracks = _voiced(tracks, _RISE) if recent else tracks
    pitch = tracks.streams[PITCH].copy()
    for tail, voiced, along in _tails(tracks, pitch, _RISE, recent):
        if not recent or tail[voiced[-1]] < top - _NEAR_THE_TOP:
            rise = tail[voiced[0]] + along**1.3 * (top - tail[voiced[0]])
            tail += (3 * along).clip(max=1) * (rise - tail)
    return replace(tracks, streams={**tracks.streams, PITCH: pitch})


def lower_lone_words(tracks: Tracks, voice: Voice) -> Tracks:
    """Add what a one-word statement lacks of a full fall."""
    if len(tracks.utterance.words) != 1 or not _is_recent(voice):
        return tracks
    tracks = _voiced(tracks, _FALL)
    pitch = tracks.streams[PITCH].copy()
    for tail, voiced, along in _tails(tracks, pitch, _FALL, True):
        lacking = max(_LEAST_FALL - (np.median(tail[voiced[:8]]) - tail[voiced[-1]]), 0)
        tail += lacking * ((2 * along).clip(max=0.3) - 1.3 * (1 - np.cos(np.pi * along)) / 2)
    return replace(tracks, streams={**tracks.streams, PITCH: pitch})


def _is_recent(voice: Voice) -> bool:
    return voice.card.pauses is not None and voice.card.language.startswith("en")


def _may_rise(voice: Voice) -> bool:
    """An HTS voice is played as hts_engine would play it."""
    asks = any(all("H-H%" in p for p in each) for each in voice.questions.patterns.values())
    return (_is_recent(voice) or not asks) and voice.card.streams[PITCH].gv == "scale"


def _endings(tracks: Tracks, tone: str) -> Iterator[range]:
    """The phones of each phrase that has the tone, from its last stressed vowel."""
    labels = tracks.utterance.labels
    for has_it, run in groupby(range(len(labels)), lambda at: tone in labels[at]):
        if has_it:
            phones = list(run)
            stressed = [at for at in phones if _STRESSED_VOWEL.search(labels[at])] or phones[:1]
            yield range(stressed[-1], phones[-1] + 1)


def _tails(
    tracks: Tracks, pitch: Floats, tone: str, with_pause: bool
) -> Iterator[tuple[Floats, Ints, Floats]]:
    """Each ending's pitch, to edit in place; its voiced frames; and a ramp to 1 at the last.

    `with_pause` takes in two states of the next phone, into which the voice may run on.
    """
    starts = np.cumsum([0, *tracks.durations.sum(axis=1)])
    for phones in _endings(tracks, tone):
        more = tracks.durations[phones.stop : phones.stop + with_pause, :2].sum()
        tail = pitch[starts[phones.start] : starts[phones.stop] + more, 0]
        if len(voiced := np.flatnonzero(~np.isnan(tail))):
            yield tail, voiced, (np.arange(len(tail)) / max(voiced[-1], 1)).clip(max=1)


def _voiced(tracks: Tracks, tone: str) -> Tracks:
    """Voice the endings' sonorants. A speaker's creak is learnt as a whisper, which has no tune."""
    names, wanted = tracks.utterance.phones, np.zeros(len(tracks.durations), bool)
    for phones in _endings(tracks, tone):
        wanted[phones] = [bool(_SONORANT.fullmatch(names[at])) for at in phones]
    silent = np.isnan(tracks.streams[PITCH][:, 0])
    gaps = np.flatnonzero(silent & np.repeat(wanted, tracks.durations.sum(axis=1)))
    if not len(gaps) or not len(known := np.flatnonzero(~silent)):
        return tracks
    streams = dict(tracks.streams)
    if APERIODICITY in streams:
        streams[APERIODICITY] = streams[APERIODICITY].copy()
        streams[APERIODICITY][gaps] = np.median(streams[APERIODICITY][known], axis=0)
    streams[PITCH] = pitch = streams[PITCH].copy()
    pitch[gaps, 0] = np.interp(gaps, known, pitch[known, 0])
    return replace(tracks, streams=streams)
