"""`voicezoo list` and `voicezoo show`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from voicezoo.errors import warn
from voicezoo.formats.terminal import print_json, print_table
from voicezoo.formats.textfiles import printable
from voicezoo.models.cards import Card
from voicezoo.models.catalogue import load
from voicezoo.models.readme import control_values
from voicezoo.speaking.descriptions import describe_models


def list_models(as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False) -> None:
    """List the bundled and cached models. `show` tells more of each."""
    models = list(describe_models())
    if as_json:
        print_json(models)
        return
    header = ("MODEL", "KIND", "LANGUAGE", "SIZE", "LICENCE", "DESCRIPTION")
    print_table(header, [_row(model) for model in models if not model["error"]])
    for model in models:
        if model["error"]:
            warn(model["error"])


def show(
    name: Annotated[str, Argument(metavar="MODEL", help="A name, path or hub model.")],
    plot: Annotated[Path | None, Option(help="Draw the model, if its kind can.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print its card as JSON.")] = False,
) -> None:
    """Describe a model."""
    model = load(name)
    if plot:
        from voicezoo.speaking.plots import figure_file

        with figure_file(plot) as figure:
            model.plot(figure)
    size = len(model.packed())
    if as_json:
        print_json(model.card.model_dump(mode="json") | {"bytes": size})
        return
    rows = [
        (heading * (number == 0), line)
        for heading, lines in _facts(model.card, size)
        for number, line in enumerate(filter(None, lines))
    ]
    print_table((), rows)


def _row(model: dict[str, Any]) -> tuple[str, ...]:
    return (
        model["name"],
        model["kind"],
        printable(model["language"], 12),
        _size(model["bytes"]),
        printable(model["licence"], 24),
        printable(model["description"], 60),
    )


def _facts(card: Card, size: int) -> Iterator[tuple[str, Sequence[str]]]:
    yield "Name", [card.name]
    yield "Description", card.description.splitlines()
    yield "Kind", [card.kind]
    yield "Language", [f"{card.language} ({card.labels} labels)"]
    if space := card.space:
        frames = f"{1000 * space.frame_seconds:.3g} ms frames"
        yield "Audio", [f"{space.rate} Hz, {frames}, mel-cepstra of order {space.order}"]
    yield "Size", [_size(size)]
    yield "Plugins", [", ".join(card.plugins)]
    yield "Licence", card.licence.splitlines()
    yield "Credit", [line for credit in card.credit for line in credit.splitlines()]
    yield "Controls", [f"{name}: {control_values(v)}" for name, v in card.controls.items()]
    yield "Figures", [f"{name}: {value:g}" for name, value in card.figures.items()]
    yield "Recipe", [card.recipe]


def _size(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 1e6 else f"{max(size / 1e3, 1):.0f} kB"
