"""`voicezoo listen`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from voicezoo.plugin import VoicezooError, plain, print_table
from voicezoo_web.hosting import LOOPBACK, AllowHost, Host, Port, bind, require_web, run
from voicezoo_web.listening.layout import Layout
from voicezoo_web.listening.store import Results, Store
from voicezoo_web.listening.study import Study
from voicezoo_web.listening.trials import session

listen = Typer(help="Run listening tests.", rich_markup_mode=None)

StudyFile = Annotated[Path, Argument(metavar="STUDY.toml", help="The study's design.")]
Answers = Annotated[
    Path, Argument(metavar="ANSWERS", help="The answers, or the study beside them.")
]


@listen.command()
def check(study: StudyFile) -> None:
    """Check a study, and show how each test is laid out."""
    ready = Study(study)
    trials, rows = session(ready, 0), []
    for name, part in ready.parts.items():
        layout = Layout.of(part)
        square = f"{'Graeco-' * layout.is_graeco_latin}Latin square of {layout.size}"
        count = sum(trial.test == name for trial in trials)
        sizes = (len(part.tested), len(layout.voices), layout.columns, count)
        rows.append((name, part.test.kind, *sizes, "all" if layout.whole else square))
    print(plain(ready.design.title))
    print_table(("TEST", "KIND", "SYSTEMS", "VOICES", "SENTENCES", "TRIALS", "LAYOUT"), rows)


@listen.command()
def serve(
    study: StudyFile,
    answers: Annotated[
        Path | None, Option(help="The database; by default STUDY.sqlite, beside the study.")
    ] = None,
    port: Port = 8000,
    host: Host = LOOPBACK,
    allow_host: AllowHost = None,
) -> None:
    """Serve a study to listeners, or go on with one."""
    require_web()
    from voicezoo_web.listening.app import make_app

    with bind(host, port) as listener:
        app = make_app(Study(study), Store(answers or study.with_suffix(".sqlite")))
        run(app, listener, host, allow_host or ())


@listen.command()
def report(answers: Answers) -> None:
    """Print means, confusion matrices, intervals and significance."""
    from voicezoo_web.listening.report import summary, tables

    results = _results(answers)
    print(*map(plain, (results.title, *summary(results))), sep="\n")
    for table in tables(results):
        print(f"\n{plain(table.title)}")
        print_table(table.header, table.rows)


@listen.command()
def export(
    answers: Answers,
    output: Annotated[Path, Option("--output", "-o", help="The folder to write in.")],
) -> None:
    """Write every answer, the tables that the trainers read, and the report."""
    from voicezoo_web.listening.export import export as write

    print(*map(plain, write(_results(answers), output)), sep="\n")


def _results(path: Path) -> Results:
    path = path.with_suffix(".sqlite") if path.suffix.lower() == ".toml" else path
    results = Store(path).results()
    if not results.answered:
        raise VoicezooError(f"{path} has no answers yet")
    return results
