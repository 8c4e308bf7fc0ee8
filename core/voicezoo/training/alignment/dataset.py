"""From corpora to aligned examples: what every trainer does first."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import Field

from voicezoo.errors import VoicezooError
from voicezoo.formats.labelfiles import read_labels
from voicezoo.formats.tables import read_lexicon
from voicezoo.hsmm.frontend import FrontEnd
from voicezoo.hsmm.labels import ENGLISH, JAPANESE, dialect_of, family
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.monophones import Monophones
from voicezoo.models.space import AcousticSpace
from voicezoo.speaking.languages import front_end_for, language_code
from voicezoo.training.alignment.flat_start import align
from voicezoo.training.alignment.textgrids import write_textgrids
from voicezoo.training.corpus.check import check
from voicezoo.training.corpus.examples import STATES, Example
from voicezoo.training.corpus.features import (
    Features,
    analyser,
    features_of,
)
from voicezoo.training.corpus.language import need_language
from voicezoo.training.corpus.reading import Corpus, Recording, read_corpus
from voicezoo.training.run import Run
from voicezoo.training.trainer import TrainerOptions

STANDARD_LEVEL = math.log(32768) - 22 / 20 * math.log(10)
"""Voiced speech is brought to 22 dB under full scale, which leaves room for its peaks."""
_MOST_RATE = 24000
_LANGUAGES = {ENGLISH: "en", JAPANESE: "ja"}


class CorpusOptions(TrainerOptions):
    """What any trainer that reads recordings takes."""

    language: str = Field("", description="A code such as de or zh; en for text, if none is given")
    trust_language: bool = Field(False, description="Go on even if the text looks like another")
    labels: Path | None = Field(None, description="A folder of .lab files to use in place of text")
    lexicon: Path | None = Field(None, description="Your own pronunciations")
    limit: int | None = Field(None, ge=1, description="Use only each speaker's first recordings")
    textgrids: Path | None = Field(None, description="A folder to write the alignments to")


@dataclass(frozen=True, eq=False)
class Dataset:
    examples: tuple[Example, ...]
    space: AcousticSpace
    language: str
    labels: str
    """The labels' dialect."""
    left_out: Mapping[str, str]
    """The reason, by id."""
    phonemiser: str = ""

    def card_fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("space", "language", "labels", "phonemiser")}


def read_corpora(sources: Sequence[str], options: CorpusOptions) -> Corpus:
    """The sources as one corpus. Ids and speakers that two of them share get the folder's name."""
    corpora = [read_corpus(source, options.labels) for source in sources]
    if not corpora:
        raise VoicezooError("there is no corpus to train on")
    ids = Counter(r.id for corpus in corpora for r in corpus.recordings)
    owners = Counter(name for corpus in corpora for name in {r.speaker for r in corpus.recordings})
    folders = Counter(corpus.root.name for corpus in corpora)
    recordings, speakers = [], {}
    for number, corpus in enumerate(corpora, 1):
        prefix = corpus.root.name + (f"{number}_" if folders[corpus.root.name] > 1 else "_")
        taken: Counter[str] = Counter()
        for each in corpus.recordings:
            taken[each.speaker] += 1
            if options.limit is None or taken[each.speaker] <= options.limit:
                speaker = prefix * (owners[each.speaker] > 1) + each.speaker
                name = prefix * (ids[each.id] > 1) + each.id
                recordings.append(replace(each, id=name, speaker=speaker))
                if each.speaker in corpus.speakers:
                    speakers[speaker] = corpus.speakers[each.speaker]
    unreadable = {path: why for corpus in corpora for path, why in corpus.unreadable.items()}
    return replace(
        corpora[0], recordings=tuple(recordings), speakers=speakers, unreadable=unreadable
    )


def prepare(
    run: Run,
    corpus: Corpus,
    options: CorpusOptions,
    space: AcousticSpace | int | None = None,
    start: Monophones | None = None,
) -> Dataset:
    """Check, analyse and align a corpus, and tell which recordings were left out, and why.

    `space` may be just a sample rate; by default it follows the corpus. `start` is a voice's
    monophones to align with, in place of a flat start.
    """
    analysed = run.stage("Analysis", lambda: _analyse(run, corpus, options, space))
    dataset = run.stage("First alignment", lambda: _align(run, analysed, start))
    for name, reason in dataset.left_out.items():
        run.tell(f"left out {name}: {reason}")
    minutes = sum(e.durations.sum() for e in dataset.examples) * dataset.space.frame_seconds / 60
    run.tell(f"using {len(dataset.examples)} recordings, {minutes:.1f} minutes")
    write_textgrids(dataset.examples, options.textgrids)
    return dataset


def has_labels(corpus: Corpus, options: CorpusOptions) -> bool:
    """Whether training takes its label files, and not its text."""
    labelled = sum(recording.labels is not None for recording in corpus.recordings)
    return options.labels is not None or 2 * labelled > len(corpus.recordings)


def _analyse(
    run: Run, corpus: Corpus, options: CorpusOptions, space: AcousticSpace | int | None
) -> Dataset:
    from_labels = has_labels(corpus, options)
    front_end = None if from_labels else front_end_for(options.language or "en")
    if not from_labels:
        corpus = replace(
            corpus, recordings=tuple(replace(r, labels=None) for r in corpus.recordings)
        )
    lexicon = read_lexicon(options.lexicon) if options.lexicon else {}
    if front_end and not options.trust_language:
        advice = "give theirs with -p language=CODE; or if it is right, add -p trust_language=true"
        need_language(corpus, options.language or "en", lexicon, advice)
    report = check(corpus, front_end, lexicon)
    left_out = {problem.id: problem.message for problem in report.problems if problem.fatal}
    if warnings := Counter(problem.kind for problem in report.problems if not problem.fatal):
        counts = ", ".join(f"{count} {kind}" for kind, count in warnings.items())
        run.tell(f"warnings: {counts}; `voicezoo check` lists them")
    usable = [r for r in report.usable if r.labels or not from_labels]
    left_out |= {
        r.id: "it has no label file" for r in report.usable if from_labels and not r.labels
    }
    _need_some(usable, left_out)
    if not isinstance(space, AcousticSpace):
        usual = int(np.percentile([report.rates[r.id] for r in usable], 50, method="lower"))
        space = analyser().space(space or min(max(usual, 16000), _MOST_RATE))

    analysed = zip(usable, features_of(run, usable, space), strict=True)
    examples = [_example(each, features, front_end, lexicon) for each, features in analysed]
    dialects = Counter(dialect_of(example.utterance.labels[0]) for example in examples)
    if len(set(map(family, dialects))) > 1:
        raise VoicezooError(f"the labels are of several dialects: {', '.join(dialects)}")
    dialect = front_end.labels if front_end else family(next(iter(dialects)))
    language = options.language or _LANGUAGES.get(dialect, "en" if front_end else "und")
    language = language_code(language) if front_end else language

    levels = defaultdict(list)
    for level, example in zip(
        run.map(_level, None, examples, "Analysing", 4), examples, strict=True
    ):
        levels[example.speaker].append(level)
    gains = {speaker: STANDARD_LEVEL - float(np.median(own)) for speaker, own in levels.items()}
    examples = [replace(example, gain=gains[example.speaker]) for example in examples]
    phonemiser = front_end.phonemiser if front_end else ""
    return Dataset(tuple(examples), space, language, dialect, left_out, phonemiser)


def _level(_: None, example: Example) -> float:
    return example.features.level()


def _example(
    recording: Recording, features: Features, front_end: FrontEnd | None, lexicon: Mapping[str, str]
) -> Example:
    if front_end:
        words = front_end.transcribe_row(recording.text or "", recording.columns, lexicon)
        return Example(recording, features, front_end.label(words))
    assert recording.labels
    file = read_labels(recording.labels)
    example = Example(recording, features, Utterance(file.labels))
    if file.times is None:
        return example
    ends = np.array([0, *(end for _, end in file.times)]) / features.space.frame_seconds
    states = np.interp(np.arange(len(file.labels) * STATES + 1) / STATES, range(len(ends)), ends)
    return replace(example, durations=np.diff(states.round().astype(int)).reshape(-1, STATES))


def _align(run: Run, dataset: Dataset, start: Monophones | None) -> Dataset:
    results = align(run, dataset.examples, dataset.language, start)
    worst = _worst_misfit([result[1] for result in results if result])
    kept, left_out = [], dict(dataset.left_out)
    for example, result in zip(dataset.examples, results, strict=True):
        if result is None:
            left_out[example.recording.id] = "the audio is too short for its text"
        elif result[1] > worst:
            left_out[example.recording.id] = "the audio does not seem to say its text"
        else:
            kept.append(result[0])
    _need_some(kept, left_out)
    return replace(dataset, examples=tuple(kept), left_out=left_out)


def _worst_misfit(misfits: Sequence[float]) -> float:
    """The limit past which a recording is an outlier, by the median and its absolute deviation."""
    logs = np.log(np.maximum(misfits or [1.0], 0.5))
    spread = 1.48 * np.median(np.abs(logs - np.median(logs)))
    return math.exp(np.median(logs) + max(3.5 * spread, 0.5))


def _need_some(kept: Sequence[object], left_out: Mapping[str, str]) -> None:
    if not kept:
        name, reason = next(iter(left_out.items()))
        raise VoicezooError(
            f"none of the {len(left_out)} recordings can be used; for example, {name}: {reason}"
        )
