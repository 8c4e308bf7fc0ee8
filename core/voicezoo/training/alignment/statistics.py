"""The E-step: from recordings and a model to sufficient statistics for each context."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse

from voicezoo.hsmm.acoustics import DURATION, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Array, Floats, Ints
from voicezoo.hsmm.labels import centre_phone
from voicezoo.hsmm.states import Gaussians
from voicezoo.models.voice import Voice
from voicezoo.training.alignment.forward_backward import Band, Posterior, forward_backward
from voicezoo.training.corpus.examples import Example, Observations
from voicezoo.training.run import Run


def pool(values: Array, groups: Ints, size: int) -> Floats:
    """Sum the leading axes of `values`, which `groups` is shaped like, into `size` groups."""
    count = groups.size
    members = scipy.sparse.csc_array(
        (np.ones(count), groups.ravel(), np.arange(count + 1)), (size, count)
    )
    flat = values.reshape(count, -1)
    total = np.zeros((size, flat.shape[1]))
    for start in range(0, count, 20_000):  # in blocks, as each is copied to float64
        total += members[:, start : start + 20_000] @ flat[start : start + 20_000]
    return total.reshape(size, *values.shape[groups.ndim :])


@dataclass(frozen=True, eq=False)
class Moments:
    """Sufficient statistics of diagonal Gaussians, shaped as the Gaussians are."""

    frames: Floats
    """Σγ."""
    count: Floats
    """Σγ over the frames that the sums take in: for pitch, the voiced ones."""
    total: Floats
    squares: Floats

    def parts(self) -> tuple[Floats, Floats, Floats, Floats]:
        return self.frames, self.count, self.total, self.squares

    def __getitem__(self, index: object) -> "Moments":
        return Moments(*(part[index] for part in self.parts()))  # type: ignore[call-overload]

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(*(a + b for a, b in zip(self.parts(), other.parts(), strict=True)))

    def pooled(self, groups: Ints, size: int) -> "Moments":
        return Moments(*(pool(part, groups, size) for part in self.parts()))

    def overall(self) -> "Moments":
        return self.pooled(np.zeros(self.count.shape, int), 1)[0]


@dataclass(frozen=True, eq=False)
class Expectation:
    """What one recording gives."""

    streams: Mapping[str, Moments]
    """Phones × states × dimensions; `duration` is phones × 1 × states."""
    durations: Ints
    log_likelihood: float


def posterior(
    example: Example,
    observed: Observations,
    row: Mapping[str, Gaussians],
    rescore: Callable[[Band, Floats], Floats] | None = None,
) -> Posterior:
    """Align a recording with its row of Gaussians (`States.streams`).

    As in HTS, only spectrum and pitch have a say: aperiodicity is all but constant when unvoiced.
    A model with further streams gives `rescore`, which edits the log density of the band's pairs.
    """
    band, duration = Band.around(example.durations), row[DURATION]
    density = log_density(band, observed, row)
    if rescore:
        density = rescore(band, density)
    return forward_backward(band, density, duration.mean, duration.variance)


def log_density(band: Band, observed: Observations, row: Mapping[str, Gaussians]) -> Floats:
    spectrum, pitch = row[SPECTRUM], row[PITCH]
    assert pitch.voiced is not None
    voiced = pitch.voiced.ravel().astype(float).clip(1e-3, 1 - 1e-3)
    tone = band.log_density(observed.streams[PITCH], pitch.mean, pitch.variance)
    tone = np.where(
        observed.voiced[band.frame],
        tone + np.log(voiced)[band.state],
        np.log1p(-voiced)[band.state],
    )
    return tone + band.log_density(observed.streams[SPECTRUM], spectrum.mean, spectrum.variance)


def expectation(example: Example, observed: Observations, occupancy: Posterior) -> Expectation:
    """The moments of every observed stream, and of the durations."""
    shape = example.durations.shape

    def moments(shape: tuple[int, ...], *parts: Floats) -> Moments:
        frames, count, total, squares = (part.astype(np.float32) for part in parts)
        counts = frames.reshape(shape), count.reshape(shape)
        return Moments(*counts, total.reshape(*shape, -1), squares.reshape(*shape, -1))

    streams = {}
    for name, values in observed.streams.items():
        counted = observed.voiced.astype(float) if name == PITCH else None
        streams[name] = moments(shape, occupancy.duration, *occupancy.sums(values, counted))
    once = np.ones(shape[0])
    streams[DURATION] = moments(
        (shape[0], 1), once, once, occupancy.duration, occupancy.duration_squared
    )
    return Expectation(streams, occupancy.alignment().reshape(shape), occupancy.log_likelihood)


def under_voice(voice: Voice | None, example: Example) -> Expectation:
    """The E-step with a voice, or, with None, the example's alignment taken as true."""
    observed = example.observations()
    if voice is None:
        return expectation(example, observed, Posterior.certain(example.durations))
    row = voice.states(example.utterance).streams
    return expectation(example, observed, posterior(example, observed, row))


@dataclass(frozen=True, eq=False)
class Statistics:
    """A row for each context in each group of recordings."""

    labels: tuple[str, ...]
    groups: tuple[Hashable, ...]
    group: Ints
    """Each row's index in `groups`."""
    streams: Mapping[str, Moments]
    """Rows × states × dimensions; `duration` is rows × 1 × states."""
    examples: tuple[Example, ...]
    """The recordings, with their new alignments."""
    log_likelihood: float
    """For a frame, on average."""

    def phones(self) -> tuple[tuple[str, ...], Ints]:
        """The phones, and each row's index among them."""
        names, index = np.unique([centre_phone(x) for x in self.labels], return_inverse=True)
        return tuple(names.tolist()), index


def gather(
    run: Run,
    examples: Sequence[Example],
    model: object,
    step: Callable[..., Expectation] = under_voice,
    group: Callable[[Example], Hashable] = lambda example: None,
) -> Statistics:
    """Run `step(model, example)` on the workers, and add up the results by context and group."""
    groups: dict[Hashable, int] = {}
    rows: dict[tuple[str, int], int] = {}
    places = []
    for example in examples:
        number = groups.setdefault(group(example), len(groups))
        places.append([rows.setdefault((x, number), len(rows)) for x in example.utterance.labels])

    streams: dict[str, Moments] = {}
    aligned, log_likelihood = [], 0.0
    results = run.map(step, model, examples, "Aligning")
    for result, example, place in zip(results, examples, places, strict=True):
        for name, moments in result.streams.items():
            if name not in streams:
                empty = (np.zeros((len(rows), *p.shape[1:]), np.float32) for p in moments.parts())
                streams[name] = Moments(*empty)
            for whole, part in zip(streams[name].parts(), moments.parts(), strict=True):
                if len(set(place)) == len(place):
                    whole[place] += part
                else:
                    np.add.at(whole, place, part)
        aligned.append(replace(example, durations=result.durations))
        log_likelihood += result.log_likelihood
    labels, numbers = zip(*rows, strict=True)
    frames = sum(int(example.durations.sum()) for example in aligned)
    return Statistics(
        labels, tuple(groups), np.array(numbers), streams, tuple(aligned), log_likelihood / frames
    )
