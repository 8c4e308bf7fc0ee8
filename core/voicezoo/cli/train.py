"""`voicezoo train`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.formats.terminal import print_table, tell
from voicezoo.speaking.options import parse_pairs
from voicezoo.training import trainer


def train(
    method: Annotated[str, Argument(help="A trainer, such as hsmm; `plugins` lists them.")],
    sources: Annotated[
        list[str] | None, Argument(help="Corpora or voices. With none, list its parameters.")
    ] = None,
    output: Annotated[Path | None, Option("--output", "-o", help="The model's folder.")] = None,
    parameter: Annotated[list[str] | None, Option("--parameter", "-p", help="NAME=VALUE.")] = None,
    jobs: Annotated[int | None, Option(help="Processes; by default, one for each core.")] = None,
    scheduler: Annotated[str | None, Option(help="The address of a Dask scheduler.")] = None,
) -> None:
    """Train a voice or another model. If it is stopped, the same command resumes it."""
    fields = registry.get("trainers", method).options.model_fields
    if not sources and not output:
        rows = [
            (
                name,
                "required" if f.is_required() else "" if f.default is None else f.default,
                f.description or "",
            )
            for name, f in fields.items()
        ]
        print_table(("PARAMETER", "DEFAULT", "MEANING"), rows)
        return
    if not sources or not output:
        raise VoicezooError(f"give a source and a folder: voicezoo train {method} SOURCE -o DIR")
    parameters = parse_pairs(parameter or (), "-p")
    trainer.train(method, sources, output, parameters, jobs=jobs, scheduler=scheduler, tell=tell)
    tell(f"wrote {output}")
