"""The answers as files: every one of them, the trainers' tables, and the report as a page."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from statistics import fmean

from voicezoo.plugin import atomic_file, make_folder, write_table
from voicezoo_web.listening.records import Answered
from voicezoo_web.listening.report import grouped, summary, tables
from voicezoo_web.listening.store import Results

_COLUMNS = ("test", "kind", "listener", "name", "trial", "time", "question", "answer", "expected")
_OF_SOUNDS = ("system", "voice", "sentence")
_STYLE = (
    "body{font:15px/1.4 system-ui,sans-serif;max-width:60em;margin:2em auto;padding:0 1em}"
    "h2{font-size:1.05em;margin-top:2em}table{border-collapse:collapse}"
    "td,th{padding:.25em .7em;border-bottom:1px solid #ccc;text-align:right}"
    "td:first-child,th:first-child{text-align:left}"
)

Rows = list[dict[str, object]]


def export(results: Results, folder: Path) -> list[Path]:
    """Write the files, and return their paths. Simulated answers say so in every name."""
    make_folder(folder)
    files = {"answers": list(_answers(results.answered))}
    trained = {"arousal-valence": _emotion_ratings, "expressions": _quality_ratings}
    for kind, ratings in trained.items():
        if own := [each for each in results.answered if each.trial.kind == kind]:
            files[kind] = ratings(own)
    mark, paths = "simulated-" * results.simulated, []
    for name, rows in files.items():
        paths.append(folder / f"{mark}{name}.csv")
        write_table(paths[-1], list(dict.fromkeys(key for row in rows for key in row)), rows)
    paths.append(folder / f"{mark}report.html")
    with atomic_file(paths[-1]) as temporary:
        temporary.write_text("\n".join(_page(results)), "utf-8")
    return paths


def _answers(answered: Iterable[Answered]) -> Iterator[dict[str, object]]:
    """A row for each question. The sounds' columns are numbered in the order of their buttons."""
    for each in answered:
        trial = each.trial
        sounds = {
            f"{key}_{place}": getattr(sound, key)
            for place, sound in enumerate(trial.sounds, 1)
            for key in _OF_SOUNDS
        }
        about = (trial.test, trial.kind, each.listener, each.name, each.number, each.time)
        for question, answer in each.answers.items():
            cells = (*about, question, answer, trial.expected)
            yield dict(zip(_COLUMNS, cells, strict=True)) | sounds


def _scaled(each: Answered) -> dict[str, float]:
    """From -1 to 1."""
    return {q.name: int(each.answers[q.name]) / int(q.values[-1]) for q in each.trial.questions}


def _emotion_ratings(answered: Sequence[Answered]) -> Rows:
    """A row for each rating, since the trainer wants their spread too."""
    return [{"emotion": each.trial.subject.label, **_scaled(each)} for each in answered]


def _quality_ratings(answered: Sequence[Answered]) -> Rows:
    """A row of means for each speaker and stream. Type I scores have the stream `all`."""
    groups = grouped(answered, lambda e: (e.trial.subject.speaker, e.trial.subject.stream or "all"))
    has_streams = any(stream != "all" for _, stream in groups)
    rows: Rows = []
    for speaker, stream in sorted(groups):
        scores = list(map(_scaled, groups[speaker, stream]))
        names = dict.fromkeys(name for scored in scores for name in scored)
        means = {name: round(fmean(s[name] for s in scores if name in s), 4) for name in names}
        rows.append({"speaker": speaker, **({"stream": stream} if has_streams else {}), **means})
    return rows


def _page(results: Results) -> Iterator[str]:
    def tagged(tag: str, *texts: object) -> str:
        return "".join(f"<{tag}>{escape(str(text))}</{tag}>" for text in texts)

    yield '<!doctype html><html lang="en"><meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"{tagged('title', results.title)}<style>{_STYLE}</style>"
    yield tagged("h1", results.title) + tagged("p", *summary(results))
    for table in tables(results):
        yield f"{tagged('h2', table.title)}<table><tr>{tagged('th', *table.header)}</tr>"
        yield from (f"<tr>{tagged('td', *row)}</tr>" for row in table.rows)
        yield "</table>"
    yield "</html>\n"
