"""A rise for yes/no questions, by rule, for voices whose recordings had too few to learn it."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from voicezoo.plugin import PITCH, Tracks, Voice

_TONE = "|H-H%/"
_STRESSED_VOWEL = r"-(\w+)\+.*/B:1-.*\|\1/C:"
_SEMITONES = 6.0
"""How far above the sentence's mean pitch a question ends."""


def raise_questions(tracks: Tracks, voice: Voice) -> Tracks:
    """Bend each phrase that has the ToBI tone H-H% upwards, from its last stressed vowel."""
    labels = tracks.utterance.labels
    if not any(_TONE in label for label in labels) or not _needs_the_rule(voice):
        return tracks
    pitch = tracks.streams[PITCH].copy()
    starts = np.cumsum([0, *tracks.durations.sum(axis=1)])
    for rises, run in groupby(range(len(labels)), lambda at: _TONE in labels[at]):
        if not rises:
            continue
        phones = list(run)
        stressed = [at for at in phones if re.search(_STRESSED_VOWEL, labels[at])] or phones[:1]
        tail = pitch[starts[stressed[-1]] : starts[phones[-1] + 1], 0]
        if len(voiced := np.flatnonzero(~np.isnan(tail))):
            top = np.nanmean(tracks.streams[PITCH]) + _SEMITONES * np.log(2) / 12
            along = (np.arange(len(tail)) / max(voiced[-1], 1)).clip(max=1)
            rise = tail[voiced[0]] + along**1.3 * (top - tail[voiced[0]])
            tail += (3 * along).clip(max=1) * (rise - tail)
    return replace(tracks, streams={**tracks.streams, PITCH: pitch})


def _needs_the_rule(voice: Voice) -> bool:
    """An HTS voice is played as hts_engine would play it."""
    learnt = any(all("H-H%" in p for p in each) for each in voice.questions.patterns.values())
    return not learnt and voice.card.streams[PITCH].gv == "scale"
