"""`voicezoo eval`."""

from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from voicezoo.errors import VoicezooError
from voicezoo.formats.terminal import print_json, print_table, tell
from voicezoo.models.catalogue import load_voice
from voicezoo.speaking.languages import voice_for
from voicezoo.speaking.options import parse_pairs
from voicezoo.speaking.parallel import cores
from voicezoo.training.corpus.reading import read_corpus
from voicezoo.training.estimation import evaluation
from voicezoo.training.executor import Processes
from voicezoo.training.run import Run


def evaluate(
    corpus: Annotated[Path, Argument(help="Recordings that the voice was not trained on.")],
    voice: Annotated[
        str | None, Option("--voice", "-v", help="A name, path or hub model; slt by default.")
    ] = None,
    control: Annotated[list[str] | None, Option("--control", "-c", help="NAME=VALUE.")] = None,
    models: Annotated[
        list[str] | None, Option("--with", help="The model behind a controller.")
    ] = None,
    labels: Annotated[Path | None, Option(help="A folder of labels to use, not the text.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
    language: Annotated[str, Option(help="The language of the text; else the voice's.")] = "",
) -> None:
    """Measure a voice's spectrum, pitch, voicing and durations against recordings."""
    if not (name := voice or voice_for(language or "en")):
        raise VoicezooError(f"no voice here speaks {language!r}: give one with -v")
    speaker, controls = load_voice(name), parse_pairs(control or (), "-c")
    recordings = read_corpus(corpus, labels)
    with closing(Processes(cores())) as executor:
        run = Run(executor, tell=tell)
        scores = evaluation.evaluate(
            run, speaker, recordings, controls, models or (), bool(labels), language
        )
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
