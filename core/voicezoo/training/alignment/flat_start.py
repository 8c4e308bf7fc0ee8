"""First alignments, from a flat start: which pauses and pronunciations were used, and roughly when.

Small monophone models, on features normalised for each speaker, are trained by Viterbi passes from
an even division of the speech. Forward–backward with the real models refines their result.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from voicezoo.hsmm.acoustics import PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Bools, Floats, Ints
from voicezoo.hsmm.labels import PAUSES
from voicezoo.hsmm.mlpg import with_dynamics
from voicezoo.hsmm.phonelabels import phone_name
from voicezoo.hsmm.text import Word
from voicezoo.models.monophones import Monophones
from voicezoo.speaking.languages import front_end_for
from voicezoo.training.alignment.statistics import pool
from voicezoo.training.alignment.viterbi import Option, best_path
from voicezoo.training.corpus.examples import STATES, Example
from voicezoo.training.corpus.features import frame_levels
from voicezoo.training.run import Run

_CEPSTRA = 14
_PASSES = 9
_MOST_FRAMES = 360_000
"""Half an hour trains these models as well as more does."""
_PRIOR_FRAMES = 10.0
_PAUSE_COST, _VARIANT_COST = 10.0, 15.0
_EDGE_SECONDS = 0.25


def _select(spectrum: Floats, voiced: Floats) -> Floats:
    """The lowest cepstra, their deltas, and voicing, from static and delta spectra."""
    size = spectrum.shape[-1] // 2
    kept = min(size, _CEPSTRA)
    return np.concatenate([spectrum[..., :kept], spectrum[..., size : size + kept], voiced], -1)


def _features(example: Example) -> Floats:
    tracks = example.tracks()
    spectrum = with_dynamics(tracks[SPECTRUM][:, :_CEPSTRA], ((1.0,), (-0.2, -0.1, 0, 0.1, 0.2)))
    return _select(spectrum, ~np.isnan(tracks[PITCH]))


def _sums(values: Floats) -> Floats:
    return np.column_stack([np.ones(len(values)), values, values**2])


def _gaussians(sums: Floats) -> tuple[Floats, Floats]:
    mean, squares = np.split(sums[..., 1:] / np.maximum(sums[..., :1], 1e-9), 2, axis=-1)
    return mean, np.maximum(squares - mean**2, 1e-9)


def _loud(example: Example) -> Bools:
    levels = frame_levels(example.tracks()[SPECTRUM], example.features.space)
    low, high = np.percentile(levels, [3, 95])
    return levels > max(low + 0.25 * (high - low), high - 4.5)


def _speech_sums(_: None, example: Example) -> Floats:
    loud = _loud(example)
    return _sums(_features(example)[loud if loud.any() else ~loud]).sum(axis=0)


@dataclass(frozen=True, eq=False)
class _Aligner:
    phones: Mapping[str, int]
    speakers: Mapping[str, tuple[Floats, Floats]]
    """The mean and variance of each one's speech."""
    language: str
    sums: Floats
    """(phones · states) × sums of the normalised features."""
    choosing: bool = False
    """Whether words may take other pronunciations, which early models could not be trusted with."""

    def features(self, example: Example) -> Floats:
        mean, variance = self.speakers[example.speaker]
        return (_features(example) - mean) / np.sqrt(variance + 1e-6)

    def chain(self, phones: Sequence[str], repeats: int = 1) -> list[int]:
        first = [self.phones[phone_name(phone)] * STATES for phone in phones]
        return [at + state for at in first for state in range(STATES) for _ in range(repeats)]

    def ways(self, word: Word) -> list[Word]:
        ways = front_end_for(self.language).variants(word)[:8] if self.choosing else [word]
        return [way for way in ways if all(phone in self.phones for phone in way.phones)]

    def log_density(self, values: Floats) -> Floats:
        mean, variance = _gaussians(self.sums)
        variance = np.maximum(variance, 0.05)
        variance[:, -1] = np.maximum(variance[:, -1], 0.5)  # voicing is often wrong
        constant = -0.5 * (mean**2 / variance + np.log(variance)).sum(axis=1)
        weights = np.column_stack([constant, mean / variance, -0.5 / variance])
        return _sums(values).astype(np.float32) @ weights.T.astype(np.float32)


def _even(aligner: _Aligner, example: Example) -> Floats:
    """Sums from given times, or else from sharing the loud frames evenly among the phones."""
    phones, values = example.utterance.phones, aligner.features(example)
    if len(example.durations):
        models = np.repeat(aligner.chain(phones), example.durations.ravel())[: len(values)]
        return pool(_sums(values[: len(models)]), models, len(aligner.sums))
    loud = np.convolve(_loud(example), np.ones(21), "same")[: len(values)] > 4
    pauses = [phone for phone in phones if phone in PAUSES]
    spoken = np.array(aligner.chain([phone for phone in phones if phone not in PAUSES] or phones))
    if not pauses:
        loud[:] = True
    models = spoken[(np.cumsum(loud) - loud) * len(spoken) // (loud.sum() + 1)]
    sums = pool(_sums(values[loud]), models[loud], len(aligner.sums))
    for model in aligner.chain(sorted(set(pauses))):
        sums[model] += _sums(values[~loud]).sum(axis=0) / STATES
    return sums


def _search(aligner: _Aligner, example: Example) -> tuple[list[Word], Ints, Floats, float] | None:
    """The words as they were said, their states' durations, the sums, and how badly they fit."""
    values, utterance = aligner.features(example), example.utterance
    ways = [aligner.ways(word) for word in utterance.words]
    slots = [[Option(aligner.chain(utterance.phones[:1] if ways else utterance.phones))]]
    for choices in ways:
        costs = [0.0] + [_VARIANT_COST] * (len(choices) - 1)
        slots.append(
            [Option(aligner.chain(w.phones), c) for w, c in zip(choices, costs, strict=True)]
        )
        # A pause must outlast a stop's closure, unless punctuation leads us to expect it.
        repeats, cost = (2, 0.0) if choices[0].pause else (4, _PAUSE_COST)
        slots.append([Option(()), Option(aligner.chain(utterance.phones[:1], repeats), cost)])
    slots[-1] = slots[0]
    density = aligner.log_density(values)
    if (path := best_path(slots, density)) is None:
        return None
    words = [
        replace(choices[path.options[2 * n + 1]], pause=bool(path.options[2 * n + 2]))
        for n, choices in enumerate(ways)
    ]
    chains = [slot[option].models for slot, option in zip(slots, path.options, strict=True)]
    models = np.repeat([m for chain in chains for m in chain], np.concatenate(path.frames))
    durations = [
        frames.reshape(STATES, -1).sum(axis=1) if ways and n % 2 == 0 and len(frames) else frames
        for n, frames in enumerate(path.frames)
    ]
    misfit = density.max(axis=1) - density[np.arange(len(models)), models]
    speech = ~np.isin(models, aligner.chain([p for p in aligner.phones if p in PAUSES]))
    return (
        words,
        np.concatenate(durations).reshape(-1, STATES),
        pool(_sums(values), models, len(aligner.sums)),
        float(misfit.sum() / max(speech.sum(), 1)),
    )


def _pass(aligner: _Aligner, example: Example) -> Floats:
    found = _search(aligner, example)
    return found[2].astype(np.float32) if found else np.zeros_like(aligner.sums)


def _finish(aligner: _Aligner, example: Example) -> tuple[Example, float] | None:
    if (found := _search(aligner, example)) is None:
        return None
    words, durations, _, misfit = found
    utterance = front_end_for(aligner.language).label(words) if words else example.utterance
    frames, most = int(durations.sum()), round(_EDGE_SECONDS / example.features.space.frame_seconds)
    cuts = []
    for phone, edge in ((0, durations[0]), (-1, durations[-1, ::-1])):
        excess = max(edge.sum() - most, 0) if utterance.phones[phone] in PAUSES else 0
        edge -= np.diff(np.minimum(np.cumsum(edge - 1), excess), prepend=0)
        cuts.append(int(excess))
    used = (cuts[0], frames - cuts[1])
    return replace(example, utterance=utterance, durations=durations, frames=used), misfit


def _borrowed(start: Monophones, phones: Mapping[str, int], prior: Floats) -> Floats:
    """A voice's monophones as prior sums, normalised as a speaker's features are."""
    spectrum, voiced = start.streams[SPECTRUM], start.streams[PITCH].voiced
    assert voiced is not None
    end, voiced = 2 * spectrum.mean.shape[-1] // 3, voiced[..., None]
    mean = _select(spectrum.mean[..., :end], voiced)
    squares = mean**2 + _select(spectrum.variance[..., :end], voiced * (1 - voiced))
    weight = np.ones(voiced.shape) if spectrum.occupancy is None else spectrum.occupancy[..., None]
    weight = weight * np.array([phone not in PAUSES for phone in start.phones])[:, None, None]
    centre, spread = ((part * weight).sum(axis=(0, 1)) / weight.sum() for part in (mean, squares))
    spread = spread - centre**2 + 1e-6
    normal = (mean - centre) / np.sqrt(spread)
    sums = [np.ones(voiced.shape), normal, normal**2 + (squares - mean**2) / spread]
    result = prior.reshape(len(phones), STATES, -1).copy()
    for phone, row in zip(
        map(phone_name, start.phones), np.concatenate(sums, axis=-1), strict=True
    ):
        if phone in phones:
            result[phones[phone]] = 5 * _PRIOR_FRAMES * row
    return result.reshape(prior.shape)


def align(
    run: Run, examples: Sequence[Example], language: str, start: Monophones | None = None
) -> list[tuple[Example, float] | None]:
    """Each example with its alignment and its misfit, or None if it has too few frames.

    The misfit is the log likelihood that a frame of speech loses by having to follow the text.
    `start` replaces the flat start, which needs a few minutes of speech.
    """
    totals: dict[str, Floats] = {}
    for sums, example in zip(run.map(_speech_sums, None, examples), examples, strict=True):
        totals[example.speaker] = totals.get(example.speaker, 0) + sums
    names = sorted({phone for example in examples for phone in example.utterance.phones})
    phones = {phone_name(name): number for number, name in enumerate(names)}
    size = len(sums) // 2
    prior = np.tile(np.repeat([1, 0, 1], [1, size, size]), (len(phones) * STATES, 1)) * 1.0
    prior = _borrowed(start, phones, prior) if start else _PRIOR_FRAMES * prior
    speakers = {speaker: _gaussians(sums) for speaker, sums in totals.items()}
    aligner = _Aligner(phones, speakers, language, prior)

    some = examples[:: 1 + int(sum(sums[0] for sums in totals.values()) // _MOST_FRAMES)]
    steps = [_pass] * 3 if start else [_even, *[_pass] * _PASSES]
    for number, step in enumerate(steps, 1):
        sums = sum(run.map(step, aligner, some, f"Flat start {number}/{len(steps)}"), prior)
        aligner = replace(aligner, sums=sums, choosing=number >= len(steps) - 2)
    return list(run.map(_finish, aligner, examples, "Aligning"))
