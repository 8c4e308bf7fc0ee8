"""Learning how a voice is generated, by having it say its own recordings and comparing the two."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter1d

from voicezoo import registry
from voicezoo.hsmm.acoustics import APERIODICITY, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Bools, Floats
from voicezoo.hsmm.durations import lay_out
from voicezoo.hsmm.generation import generate
from voicezoo.hsmm.modulation import sharpen
from voicezoo.models.voice import Voice
from voicezoo.training.corpus.examples import Example
from voicezoo.training.corpus.features import analyser
from voicezoo.training.estimation.levels import match_levels
from voicezoo.training.estimation.pauses import learn_pauses
from voicezoo.training.run import Run

_SENTENCES, _RESYNTHESISED = 100, 8
_LEAST_FRAMES = 100
_BOOSTS = np.linspace(0, 1.5, 16)
_MOVING_CEPSTRA = 13
_FLUTTER, _GESTURE = 2.0, 3.4
"""Blurs, in frames. What the first removes is mostly the analysis's own noise, and what the second
leaves is whole syllables. Between them lie the transitions that a postfilter should restore."""
_RESTORED = 2 / 3
"""Some of what is missing cannot be predicted, and wrong detail is worse than none."""
_LOW_PITCH_PERCENTILE = 10


class _Pair(NamedTuple):
    """One sentence's spectrum, as frames × dimensions."""

    recorded: Floats
    likeliest: Floats
    speaking: Bools


def calibrate(run: Run, voice: Voice, examples: Sequence[Example]) -> Voice:
    """The voice with its own postfilter, variance limits, noise, phone levels and pauses.

    `examples` are its aligned recordings. With no sentence of half a second, nothing is learnt.
    """
    long = [example for example in examples if example.speaking().sum() >= _LEAST_FRAMES]
    if not long or SPECTRUM not in voice.gv:
        return voice
    some = long[:: -(-len(long) // _SENTENCES)]
    pairs = list(run.map(_pair, voice, some, "Calibrating"))
    boost = postfilter_boost(pairs)
    limits = gain_limits(pairs, boost, voice.gv[SPECTRUM].leaves.mean.mean(axis=0))
    voice = _with_settings(voice, SPECTRUM, postfilter=boost, gv_limits=limits)
    voice = match_levels(voice, some, [said(voice, example)[SPECTRUM] for example in some])
    pitch = np.concatenate([example.tracks()[PITCH] for example in some])
    if APERIODICITY in voice.streams and not np.isnan(pitch).all():
        cut = min(round(float(np.exp(np.nanpercentile(pitch, _LOW_PITCH_PERCENTILE)))), 1000)
        voice = _with_settings(voice, APERIODICITY, noise_cut=float(cut))
        for _ in range(2):
            voice = _match_aperiodicity(run, voice, some[:: -(-len(some) // _RESYNTHESISED)])
    pauses = learn_pauses(examples) if examples[0].utterance.words else None
    return replace(voice, card=voice.card.model_copy(update={"pauses": pauses}))


def said(voice: Voice, example: Example) -> dict[str, Floats]:
    """The voice's tracks for a recording, with the recording's durations."""
    states = voice.states(example.utterance)
    frames = lay_out(states, example.durations, voice.card.space.frame_seconds)
    return dict(generate(frames, voice.card).streams)


def _pair(voice: Voice, example: Example) -> _Pair:
    likeliest = said(replace(voice, gv={}), example)[SPECTRUM]
    return _Pair(example.tracks()[SPECTRUM], likeliest, example.speaking())


def _with_settings(voice: Voice, name: str, **settings: object) -> Voice:
    streams = {**voice.card.streams, name: voice.card.streams[name].model_copy(update=settings)}
    return replace(voice, card=voice.card.model_copy(update={"streams": streams}))


def postfilter_boost(pairs: Sequence[_Pair]) -> float:
    """The boost that gives transitions back most of their share of the recordings' variance."""

    def transitions(tracks: Sequence[Floats]) -> float:
        fast, whole = 0.0, 0.0
        for track, pair in zip(tracks, pairs, strict=True):
            lighter, heavier = (gaussian_filter1d(track, s, axis=0) for s in (_FLUTTER, _GESTURE))
            fast += (lighter - heavier)[pair.speaking].var(axis=0)
            whole += track[pair.speaking].var(axis=0)
        return float(np.log((fast + 1e-12) / (whole + 1e-12)).mean())

    wanted = transitions([pair.recorded[:, :_MOVING_CEPSTRA] for pair in pairs])
    tracks = [pair.likeliest[:, :_MOVING_CEPSTRA].T for pair in pairs]
    reached = [transitions([sharpen(track, boost).T for track in tracks]) for boost in _BOOSTS]
    aim = reached[0] + _RESTORED * (wanted - reached[0])
    return round(float(np.interp(aim, reached, _BOOSTS)), 2)


def gain_limits(
    pairs: Sequence[_Pair], boost: float, target: Floats
) -> tuple[tuple[float, float], ...]:
    """For each cepstrum, the middle third of the gains that bring sentences to the target variance.

    The outer thirds are sentences with more or fewer extreme sounds than usual, and no fault.
    """
    variances = [sharpen(pair.likeliest.T, boost)[:, pair.speaking].var(axis=1) for pair in pairs]
    gains = np.sqrt(target / np.maximum(variances, 1e-12)).clip(0.5, 6.5)
    return tuple(map(tuple, np.quantile(gains, [1 / 3, 2 / 3], axis=0).T.round(3).tolist()))


def _match_aperiodicity(run: Run, voice: Voice, examples: Sequence[Example]) -> Voice:
    """Scale each band's decibels so that the voice's sound, analysed, is as noisy as the speaker's.

    Smooth tracks have none of the jitter and shimmer that the analysis counts as noise. The lowest
    band stays, since noise around the first harmonics is heard as hoarseness.
    """
    both = zip(*run.map(_aperiodicities, voice, examples, batch=1), strict=True)
    recorded, spoken = map(np.concatenate, both)
    if not len(recorded) or not len(spoken):
        return voice
    wanted, found = (np.median(each, axis=0).clip(max=-0.1) for each in (recorded, spoken))
    factors = np.append(1, (wanted / found)[1:].clip(0.6, 1.5)).astype(np.float32)
    tied = voice.streams[APERIODICITY]
    factors = np.tile(factors, len(voice.card.streams[APERIODICITY].windows))
    mean, variance = tied.leaves.mean * factors, tied.leaves.variance * factors**2
    scaled = replace(tied, leaves=replace(tied.leaves, mean=mean, variance=variance))
    return replace(voice, streams={**voice.streams, APERIODICITY: scaled})


def _aperiodicities(voice: Voice, example: Example) -> list[Floats]:
    """Voiced frames × bands, of the recording and of the voice saying it."""
    space = voice.card.space
    samples = registry.get("vocoders", "fast")(said(voice, example), space, 0)
    spoken = analyser().analyse(samples, space, example.features.pitch_range)
    return [each[APERIODICITY][~np.isnan(each[PITCH][:, 0])] for each in (example.tracks(), spoken)]
