"""Giving each phone the power, band by band, that it has in the recordings.

Global variance stretches every cepstrum about the sentence's mean, which pushes the phones that
are already extreme further still: sibilants come out far too loud.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from voicezoo.hsmm.acoustics import SPECTRUM
from voicezoo.hsmm.arrays import Floats
from voicezoo.models.voice import Voice
from voicezoo.training.alignment.statistics import pool
from voicezoo.training.corpus.examples import Example

_POINTS, _BANDS = 96, 12
_CEPSTRA = 7
"""Only level, tilt and the broadest curves are corrected: formants keep their contrast."""
_PRIOR_FRAMES = 50.0


def match_levels(voice: Voice, examples: Sequence[Example], spoken: Sequence[Floats]) -> Voice:
    """Move the spectrum's leaves. `spoken` holds the voice's spectrum for each of the examples."""
    tied, size = voice.streams[SPECTRUM], voice.card.space.order + 1
    if not voice.monophones or size < _CEPSTRA:
        return voice
    # A leaf may serve several phones, or none of these examples: it goes with the nearest phone.
    phones = voice.monophones.streams[SPECTRUM].mean[:, 1:-1, :size].mean(axis=1)
    nearness = tied.leaves.mean[:, :size] @ phones.T - np.vecdot(phones, phones) / 2
    phone_of_leaf = nearness.argmax(axis=1)

    power, frames = np.zeros((2, len(phones), _BANDS)), np.zeros(len(phones))
    for example, ours in zip(examples, spoken, strict=True):
        leaves = tied.forest.leaves(voice.questions.answers(example.utterance.labels))
        counted = example.speaking()
        phone = np.repeat(phone_of_leaf[leaves.ravel()], example.durations.ravel())[counted]
        frames += np.bincount(phone, minlength=len(phones))
        for total, spectrum in zip(power, (example.tracks()[SPECTRUM], ours), strict=True):
            total += pool(_band_powers(spectrum[counted]), phone, len(phones))

    nepers = np.log((power[0] + 1e-20) / (power[1] + 1e-20)) / 2
    nepers *= (frames / (frames + _PRIOR_FRAMES))[:, None]
    change = nepers @ np.linalg.pinv(_by_band(_cosines(_CEPSTRA)))
    gains = np.mean(voice.card.streams[SPECTRUM].gv_limits, axis=1)[:_CEPSTRA]
    overall = frames @ change / frames.sum()  # global variance leaves a sentence's mean alone
    mean = tied.leaves.mean.copy()
    mean[:, :_CEPSTRA] += (overall + (change - overall) / gains)[phone_of_leaf]
    halved = mean.astype(np.float16).astype(np.float32)  # for size
    moved = replace(tied, leaves=replace(tied.leaves, mean=halved))
    return replace(voice, streams={**voice.streams, SPECTRUM: moved})


def _cosines(cepstra: int) -> Floats:
    """Cepstra × points that are evenly spaced on the warped axis."""
    return np.cos(np.outer(np.arange(cepstra), (np.arange(_POINTS) + 0.5) * np.pi / _POINTS))


def _by_band(values: Floats) -> Floats:
    return values.reshape(len(values), _BANDS, -1).mean(axis=2)


def _band_powers(spectrum: Floats) -> Floats:
    return _by_band(np.exp(2 * spectrum @ _cosines(spectrum.shape[1])))
