"""Borrowing another language's intonation without losing the tones of one's own."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np

from voicezoo.hsmm.acoustics import DURATION, PITCH
from voicezoo.hsmm.labels import PAUSES
from voicezoo.hsmm.states import States

_TONED = re.compile(r"/T:\d~[1-9]%")
_LEAST_VARIANCE, _MOST_VARIANCE = 0.8, 2.0
"""Of the voice's own pitch variance, most of which is its tones and not its intonation."""
_SHORT = 40.0
"""Frames. A slope across a phrase not much longer than this would be heard as a tone."""


def keeping_tones(own: States, edited: States) -> States:
    """`edited`, but if the sentence has tones, with its change of pitch a line across each phrase.

    The voice keeps its own voicing too. In other sentences, `edited` is returned as it is.
    """
    if not any(map(_TONED.search, own.utterance.labels)):
        return edited
    pitch, frames = own.streams[PITCH], own.streams[DURATION].mean[:, 0].clip(1)
    assert pitch.voiced is not None
    wanted = edited.streams[PITCH].mean[..., 0] - pitch.mean[..., 0]
    weights = frames * (pitch.voiced > 0.5) + 1e-9
    times = frames.cumsum().reshape(frames.shape) - frames / 2
    change, start = np.zeros_like(pitch.mean), 0
    for _, run in groupby(own.utterance.phones, PAUSES.__contains__):
        at = slice(start, start := start + len(list(run)))
        time = times[at] - np.average(times[at], weights=weights[at])
        spread = np.average(time**2, weights=weights[at]) + _SHORT**2
        slope = np.average(time * wanted[at], weights=weights[at]) / spread
        change[at, :, 0] = np.average(wanted[at], weights=weights[at]) + slope * time
    spoken = [phone not in PAUSES for phone in own.utterance.phones]
    # A pause's outer states may be voiced, as the end of a tone.
    change[..., 0] = np.interp(times, times[spoken].ravel(), change[spoken, :, 0].ravel())
    gv = dict(edited.gv)
    if PITCH in gv and PITCH in own.gv:
        least, most = (share * own.gv[PITCH].mean for share in (_LEAST_VARIANCE, _MOST_VARIANCE))
        gv[PITCH] = replace(gv[PITCH], mean=gv[PITCH].mean.clip(least, most))
    return replace(edited, streams={**edited.streams, PITCH: pitch.shifted(change)}, gv=gv)
