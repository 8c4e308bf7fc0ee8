"""`voicezoo eval`."""

from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from voicezoo.formats.terminal import print_json, print_table, tell
from voicezoo.models.catalogue import load_voice
from voicezoo.speaking.options import parse_pairs
from voicezoo.speaking.parallel import cores
from voicezoo.training.corpus.reading import read_corpus
from voicezoo.training.estimation import evaluation
from voicezoo.training.executor import Processes
from voicezoo.training.run import Run


def evaluate(
    corpus: Annotated[Path, Argument(help="Recordings that the voice was not trained on.")],
    voice: Annotated[str, Option("--voice", "-v", help="A name, path or hub model.")] = "slt",
    control: Annotated[list[str] | None, Option("--control", "-c", help="NAME=VALUE.")] = None,
    models: Annotated[
        list[str] | None, Option("--with", help="The model behind a controller.")
    ] = None,
    labels: Annotated[Path | None, Option(help="A folder of labels to use, not the text.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Measure a voice's spectrum, pitch, voicing and durations against recordings."""
    speaker, controls = load_voice(voice), parse_pairs(control or (), "-c")
    recordings = read_corpus(corpus, labels)
    with closing(Processes(cores())) as executor:
        run = Run(executor, tell=tell)
        scores = evaluation.evaluate(run, speaker, recordings, controls, models or (), bool(labels))
    if as_json:
        print_json(asdict(scores))
        return
    f0 = "no voiced frames" if scores.f0_rmse is None else f"{scores.f0_rmse:.1f} Hz"
    rows = [
        ("utterances", scores.utterances),
        ("MCD", f"{scores.mcd:.2f} dB"),
        ("F0 RMSE", f0),
        ("voicing error", f"{scores.voicing_error:.1f} %"),
        ("duration error", f"{scores.duration_error:.1f} ms RMSE"),
    ]
    print_table((), rows)
