"""Measuring a voice against recordings that it was not trained on.

Each sentence is generated freely and matched to its recording by dynamic time warping, so the
measures suit any voice, with any controls, and need no alignment of the recordings.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.formats.labelfiles import read_labels
from voicezoo.formats.progress import counted
from voicezoo.hsmm.acoustics import PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.hsmm.labels import PAUSES
from voicezoo.hsmm.states import Tracks
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.model import ModelName
from voicezoo.models.voice import Voice
from voicezoo.speaking.languages import reader_of
from voicezoo.speaking.synthesiser import Synthesiser, make_tracks
from voicezoo.training.corpus.check import check
from voicezoo.training.corpus.features import Features, analyser, pitch_ranges
from voicezoo.training.corpus.language import need_language
from voicezoo.training.corpus.reading import Corpus, Recording
from voicezoo.training.loops import compiled_loop
from voicezoo.training.run import Run

_DECIBELS = 10 / np.log(10) * np.sqrt(2)
_CEPSTRA = slice(1, 25)


@dataclass(frozen=True)
class Scores:
    utterances: int
    mcd: float
    """Mel-cepstral distortion over c1..c24, in dB."""
    f0_rmse: float | None
    """In Hz, over the frames that are voiced in both."""
    voicing_error: float
    """Per cent of frames."""
    duration_error: float
    """RMSE of the phones' lengths, in ms."""


@compiled_loop
def warping_path(cost: Floats) -> Ints:
    """The cheapest path from corner to corner of a cost matrix, as steps × (row, column)."""
    rows, columns = cost.shape
    total = np.full((rows + 1, columns + 1), np.inf, np.float32)
    total[0, 0] = 0
    for i in range(rows):
        for j in range(columns):
            total[i + 1, j + 1] = cost[i, j] + min(total[i, j], total[i, j + 1], total[i + 1, j])
    path = np.empty((rows + columns, 2), np.int64)
    i, j, at = rows - 1, columns - 1, rows + columns
    while i >= 0 and j >= 0:
        at -= 1
        path[at, 0], path[at, 1] = i, j
        best = min(total[i, j], total[i, j + 1], total[i + 1, j])
        if total[i, j] == best:
            i, j = i - 1, j - 1
        elif total[i, j + 1] == best:
            i -= 1
        else:
            j -= 1
    return path[at:]


def sentence_errors(
    made: Tracks, natural: Mapping[str, Floats], frame_seconds: float
) -> dict[str, Floats]:
    """One sentence's errors outside its pauses, by the names of `Scores`, before averaging."""
    ours, theirs = (
        each[SPECTRUM][:, _CEPSTRA].astype(np.float32) for each in (made.streams, natural)
    )
    squares = (ours**2).sum(axis=1)[:, None] + (theirs**2).sum(axis=1) - 2 * ours @ theirs.T
    cost = np.sqrt(np.maximum(squares, 0))
    rows, columns = warping_path(cost).T
    lengths = made.durations.sum(axis=1)
    spoken = np.array([phone not in PAUSES for phone in made.utterance.phones])
    starts = np.append(columns, len(theirs))[np.searchsorted(rows, np.cumsum([0, *lengths]))]
    kept = np.repeat(spoken, lengths)[rows]
    rows, columns = rows[kept], columns[kept]
    our_f0, their_f0 = np.exp(made.streams[PITCH][rows, 0]), np.exp(natural[PITCH][columns, 0])
    off = our_f0 - their_f0
    return {
        "mcd": _DECIBELS * np.linalg.norm(ours[rows] - theirs[columns], axis=1),
        "f0_rmse": off[~np.isnan(off)],
        "voicing_error": 100.0 * (np.isnan(our_f0) != np.isnan(their_f0)),
        "duration_error": 1000 * frame_seconds * (lengths - np.diff(starts))[spoken],
    }


def summarise(sentences: Sequence[Mapping[str, Floats]]) -> Scores:
    whole = defaultdict(list)
    for sentence in sentences:
        for name, values in sentence.items():
            whole[name].append(values)
    mcd, f0, voicing, duration = (np.concatenate(parts) for parts in whole.values())
    if not len(mcd):
        raise VoicezooError("the recordings hold only pauses")
    return Scores(
        len(sentences),
        float(mcd.mean()),
        float(np.sqrt(np.mean(f0**2))) if len(f0) else None,
        float(voicing.mean()),
        float(np.sqrt(np.mean(duration**2))),
    )


def evaluate(
    run: Run,
    voice: Voice,
    corpus: Corpus,
    controls: Mapping[str, object] | None = None,
    models: Iterable[ModelName] = (),
    from_labels: bool = False,
    language: str = "",
) -> Scores:
    """Speak each usable recording's text, or its labels if the voice cannot read, and compare.

    `language` is that of the text, if it is not to be taken as the voice's.
    """
    synthesiser, card = Synthesiser(voice, controls or {}, models=models), voice.card
    front_end = None if from_labels else reader_of(language or card.language, card.labels)
    if front_end and not language and not all(each.labels for each in corpus.recordings):
        advice = "choose a voice of theirs with -v, or say what they are in with --language CODE"
        need_language(corpus, card.language, {}, advice)
    report = check(corpus, front_end)
    for problem in report.problems:
        if problem.fatal:
            run.tell(f"left out {problem.id}: {problem.message}")
    if not report.usable:
        needs = "text" if front_end else f"{card.labels} labels"
        if language and not front_end and not from_labels:
            raise VoicezooError(f"{card.name!r} speaks {card.language}, and cannot read {language}")
        raise VoicezooError(f"{corpus.root} has no usable recording with {needs}")

    def utterance(recording: Recording) -> Utterance:
        if front_end and recording.text:
            return front_end.label(front_end.transcribe_row(recording.text, recording.columns, {}))
        assert recording.labels
        return next(
            synthesiser.sentences(Utterance(read_labels(recording.labels).labels))
        ).utterance

    bands = analyser().space(card.space.rate).aperiodicity_hertz
    space = card.space.model_copy(update={"aperiodicity_hertz": bands})
    ranges = pitch_ranges(run, report.usable, space.rate)
    sources = [Features(r.audio, space, ranges[r.id]) for r in report.usable]
    pairs = zip(report.usable, run.map(_streams, None, sources, batch=2), strict=True)
    return summarise(
        [
            sentence_errors(
                make_tracks(synthesiser.steering, utterance(r)), natural, space.frame_seconds
            )
            for r, natural in counted(pairs, "Measuring", len(sources))
        ]
    )


def _streams(_: None, features: Features) -> dict[str, Floats]:
    return features.streams()
