"""Make the bundled quality model's ratings table: quality_scores.py CORPORA WORK.

It writes WORK/ratings.csv, and WORK/crema-d, which lists only that corpus's neutral clips.
docs/quality.md says where each score comes from.
"""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from scipy.ndimage import binary_closing

from voicezoo import registry
from voicezoo.plugin import (
    APERIODICITY,
    DURATION,
    PITCH,
    SPECTRUM,
    Bools,
    Floats,
    Ints,
    make_folder,
    read_table,
    warp,
    write_table,
)
from voicezoo.training import (
    Corpus,
    CorpusOptions,
    Features,
    Recording,
    Run,
    features_of,
    read_corpora,
)

RATE = 16000
SPREAD = 0.5
"""A score's standard deviation, so that −1 to 1 holds about 95% of speakers."""
HOARSE_SPREAD = 0.18
"""The same for clarity's noise. Nobody in these corpora is hoarse, and they differ in noise that is
some 30 dB under their harmonics. So −1 lies well beyond them, where the noise can be heard."""
MEASURED = (
    ("brightness", SPECTRUM, SPREAD),
    ("tightness", SPECTRUM, SPREAD),
    ("intelligibleness", SPECTRUM, SPREAD),
    ("fluency", DURATION, SPREAD),
    ("clarity", SPECTRUM, SPREAD),
    ("clarity", PITCH, SPREAD),
    ("clarity", APERIODICITY, HOARSE_SPREAD),
)
AGREEMENT = {
    "age": 0.25,
    "brightness": 0.25,
    "tightness": 0.25,
    "intelligibleness": 0.13,
    "fluency": 0.25,
    "clarity": 0.13,
}
"""About the correlation between two annotators: the weight of their scores beside a measure's."""
ADULT_YEARS = 16
PAUSE_SECONDS = 0.15


def neutral_clips(source: Path, folder: Path) -> Path:
    make_folder(folder)
    for name in ("audio", "speakers.csv"):
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to((source / name).resolve())
    rows = [row for row in read_table(source / "metadata.csv").rows if row["emotion"] == "neutral"]
    write_table(folder / "metadata.csv", ("file_name", "text", "speaker", "emotion"), rows)
    return folder


def measure(recording: Recording, features: Features) -> Floats:
    """The measures of one recording, in the order of MEASURED."""
    streams, space = features.streams(), features.space
    hertz = np.arange(25, RATE / 2, 50)
    warped = warp(2 * np.pi * hertz / RATE, space.warping)
    power = np.exp(2 * streams[SPECTRUM] @ np.cos(np.outer(np.arange(space.order + 1), warped)))
    level, voiced = power.sum(axis=1), ~np.isnan(streams[PITCH][:, 0])

    def band(low: float, high: float, frames: Bools | slice = slice(None)) -> float:
        return 10 * np.log10(power[frames][:, (hertz > low) & (hertz < high)].sum())

    gap = round(PAUSE_SECONDS / space.frame_seconds)
    loud = np.pad(level > 1e-3 * np.percentile(level, 95), gap)
    seconds = binary_closing(loud, np.ones(gap)).sum() * space.frame_seconds
    words = registry.front_end("en").transcribe(recording.text or "", {})
    noise, centres = streams[APERIODICITY][voiced], np.array(space.aperiodicity_hertz)
    between = [np.interp(hertz, centres, row) for row in np.eye(len(centres))]
    noise_share = (power[voiced] * 10 ** (noise @ between / 10)).sum(axis=1) / level[voiced]
    harmonicity = -10 * np.log10(noise_share).mean()
    return np.array(
        [
            band(4000, 7500) - band(0, 4000),
            (band(500, 1000, voiced) + band(1000, 2000, voiced)) / 2 - band(0, 500, voiced),
            band(2000, 4000) - band(0, 2000),
            np.log(sum(len(word.phones) for word in words) / seconds),
            harmonicity,
            harmonicity,
            -np.median(noise[:, centres < 2000].mean(axis=1)),
        ]
    )


def measure_speakers(corpus: Corpus) -> dict[str, Floats]:
    found, features = defaultdict(list), features_of(Run(), corpus.recordings, RATE)
    for each, own in zip(corpus.recordings, features, strict=True):
        found[each.speaker].append(measure(each, own))
    return {speaker: np.median(own, axis=0) for speaker, own in found.items()}


def standardised(values: Floats, corpus: Ints) -> Floats:
    """Mean 0 in each corpus, and deviation 1 over all. Missing values stay so."""
    values = values.copy()
    for own in (corpus == number for number in np.unique(corpus[~np.isnan(values)])):
        values[own] -= np.nanmean(values[own])
    return values / np.nanstd(values)


def apart_from(scores: Floats, given: Floats) -> Floats:
    """What `given` does not predict of the scores, with deviation 1."""
    left = scores - given @ np.linalg.lstsq(given, scores)[0]
    return left / left.std(axis=0)


def uncorrelated(scores: Floats) -> Floats:
    """The nearest columns that do not correlate (Löwdin's), with deviation 1.

    Then any setting of their sliders is as likely a voice as any other of its size.
    """
    left, _, right = np.linalg.svd(scores, full_matrices=False)
    return left @ right * np.sqrt(len(scores))


def scores(
    people: Sequence[Mapping[str, str]], measures: Floats, corpus: Ints
) -> dict[tuple[str, str], Floats]:
    """Everyone's scores, by expression and stream, from their measures and their corpus's rows."""

    def column(name: str) -> Floats:
        return np.array([float(each.get(name, "nan")) for each in people])

    def standard(values: Floats) -> Floats:
        return np.nan_to_num(standardised(values, corpus))

    def heard(name: str) -> Floats:
        experts = standard(column("expert_fluency")) if name == "fluency" else 0
        return AGREEMENT[name] * (standard(column(name)) + experts)

    years = column("years")
    sex = np.array([{"male": 1, "female": -1}.get(each.get("sex", ""), np.nan) for each in people])
    sex[years < ADULT_YEARS] = np.nan  # boys and girls sound much alike
    whole = {
        "gender": standard(column("gender")) + standard(sex),
        "age": standard(np.log(years)) + heard("age"),
    }
    # Not durations: the children are learners, whose slow reading is no matter of age.
    streams = (SPECTRUM, PITCH, APERIODICITY)
    found: dict[tuple[str, str], Floats] = {
        (name, stream): SPREAD * own for name, own in whole.items() for stream in streams
    }
    given = np.column_stack(list(whole.values()))
    mixed = [standard(own) + heard(each[0]) for own, each in zip(measures.T, MEASURED, strict=True)]
    left = apart_from(np.column_stack(mixed), given)
    spectral = [stream == SPECTRUM for _, stream, _ in MEASURED]
    left[:, spectral] = uncorrelated(left[:, spectral])
    for values, (name, stream, spread) in zip(left.T, MEASURED, strict=True):
        found[name, stream] = spread * values
    return found


def main(corpora: Path, work: Path) -> None:
    crema = neutral_clips(corpora / "crema-d", work / "crema-d")
    sources = [corpora / "librispeech", corpora / "speechocean", crema]
    corpus = read_corpora([str(source) for source in sources], CorpusOptions())
    rated = {row["speaker"]: row for row in read_table(sources[0] / "ratings.csv").rows}
    measures = measure_speakers(corpus)
    people = [corpus.speakers.get(n) or rated[n.removeprefix("librispeech_")] for n in measures]
    folders = {each.speaker: each.audio.parent for each in corpus.recordings}
    origin = np.unique([str(folders[speaker]) for speaker in measures], return_inverse=True)[1]
    found = scores(people, np.array(list(measures.values())), origin)
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for (name, stream), values in found.items():
        for speaker, value in zip(measures, values.clip(-1, 1), strict=True):
            row = rows.setdefault((speaker, stream), {"speaker": speaker, "stream": stream})
            row[name] = f"{value:.3f}"
    expressions = dict.fromkeys(name for name, _ in found)
    write_table(work / "ratings.csv", ("speaker", "stream", *expressions), rows.values())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
