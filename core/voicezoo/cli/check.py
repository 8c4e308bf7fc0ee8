"""`voicezoo check`: what would hurt training."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from voicezoo.errors import VoicezooError

if TYPE_CHECKING:
    from voicezoo.training.corpus.check import Report
    from voicezoo.training.corpus.reading import Corpus

_SHOWN = 8
_ADVICE = {
    "unknown-word": "mend their spelling, or give their pronunciations with --lexicon",
    "rare-phone": "more sentences with them would help",
}


def check(
    corpus: Annotated[Path, typer.Argument(help="A folder of recordings, or its list of them.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print all of it, as JSON.")] = False,
    labels: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder with a .lab for each recording.")
    ] = None,
    language: Annotated[str, typer.Option(help="The language of the transcripts.")] = "en",
    lexicon: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Your own pronunciations, a word a line.")
    ] = None,
    trust_language: Annotated[
        bool, typer.Option("--trust-language", help="Go on even if they look like another.")
    ] = False,
) -> None:
    """Report what in a corpus would hurt training."""
    from voicezoo.formats.tables import read_lexicon
    from voicezoo.formats.terminal import print_json
    from voicezoo.speaking.languages import front_end_for, has_own_front_end
    from voicezoo.training.corpus import check as checking
    from voicezoo.training.corpus.language import need_language
    from voicezoo.training.corpus.reading import read_corpus

    read = read_corpus(corpus, labels)
    pronunciations = read_lexicon(lexicon) if lexicon else {}
    labelled = 2 * sum(bool(each.labels) for each in read.recordings) > len(read.recordings)
    by_labels = labels or (labelled and not has_own_front_end(language))
    front_end = None if by_labels else front_end_for(language)
    if front_end and not labelled and not trust_language:
        advice = "give theirs with --language CODE; or if it is right, add --trust-language"
        need_language(read, language, pronunciations, advice)
    report = checking.check(read, front_end, pronunciations)
    if as_json:
        print_json(_summary(read, report))
    else:
        print("\n".join(_lines(read, report)))
    if not report.usable:
        raise VoicezooError(f"no recording in {corpus} can be used")


def _summary(corpus: "Corpus", report: "Report") -> dict[str, object]:
    return {
        "layout": corpus.layout,
        "utterances": report.utterances,
        "seconds": round(report.seconds, 3),
        "usable": len(report.usable),
        "usable_seconds": round(sum(report.lengths[each.id] for each in report.usable), 3),
        "speakers": Counter(each.speaker for each in corpus.recordings),
        "rates": Counter(sorted(report.rates.values())),
        "problems": [asdict(problem) for problem in report.problems],
    }


def _lines(corpus: "Corpus", report: "Report") -> Iterator[str]:
    from voicezoo.formats.textfiles import printable
    from voicezoo.training.corpus.check import KINDS

    speakers = len({each.speaker for each in corpus.recordings})
    rates = ", ".join(f"{rate / 1000:g}" for rate in sorted(set(report.rates.values())))
    yield (
        f"{_count(report.utterances, 'utterance')}, {_duration(report.seconds)}, "
        f"{_count(speakers, 'speaker')}{f', {rates} kHz' if rates else ''} ({corpus.layout} layout)"
    )
    for kind, group in groupby(report.problems, lambda problem: problem.kind):
        problems = list(group)
        heading = f"{'Left out' if problems[0].fatal else 'Warning'}: {KINDS[kind]}"
        advice = f"; {_ADVICE[kind]}" if kind in _ADVICE else ""
        yield f"\n{heading} ({len(problems):,}){advice}"
        for problem in problems[:_SHOWN]:
            yield f"  {printable(problem.id)}: {printable(problem.message, 400)}"
        if len(problems) > _SHOWN:
            yield f"  and {len(problems) - _SHOWN:,} more; --json lists them all"
    if not report.problems:
        yield "No problems found."
        return
    seconds = sum(report.lengths[each.id] for each in report.usable)
    usable = f"{len(report.usable):,} of {report.utterances:,}"
    yield f"\nTraining can use {usable} ({_duration(seconds)})."


def _count(n: int, thing: str) -> str:
    return f"{n:,} {thing}{'s' * (n != 1)}"


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    return f"{seconds / 60:.1f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"
