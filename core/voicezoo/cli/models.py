"""`voicezoo list` and `voicezoo show`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from voicezoo.errors import warn
from voicezoo.formats.terminal import print_json, print_table, tell
from voicezoo.formats.textfiles import printable
from voicezoo.models.cards import Card
from voicezoo.models.catalogue import load
from voicezoo.models.listing import describe_models
from voicezoo.models.readme import control_values

_COLUMNS = ("KIND", "LANGUAGE", "RATE", "SIZE", "LICENCE", "DESCRIPTION")


def list_models(
    everything: Annotated[bool, Option("--all", help="Also what can be pulled.")] = False,
    language: Annotated[str | None, Option(metavar="CODE", help="Only this language.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """List the voices and other models on this machine. `show` tells more of each."""
    models = list(describe_models(to_pull=everything))
    if language:
        models = [model for model in models if _is_in(model.get("language", ""), language)]
    if as_json:
        print_json(models)
        return
    tables: dict[str, list[tuple[str, ...]]] = {"VOICE": [], "FOR --with": [], "TO PULL": []}
    for model in models:
        if model["error"]:
            warn(model["error"])
        elif not model["installed"]:
            tables["TO PULL"].append(_row(model))
        else:
            tables["VOICE" if model["voice"] else "FOR --with"].append(_row(model))
    lines = [
        line
        for title, rows in tables.items()
        if rows
        for line in ([""] * 7, (title, *_COLUMNS), *rows)
    ]
    print_table((), lines[1:])
    if language and not lines:
        hint = "" if everything else "; --all also shows what can be pulled"
        tell(f"there is no model in the language {language!r}{hint}")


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


def _is_in(own: str, language: str) -> bool:
    """`en` takes in `en-GB`, and `en_US` plain `en`."""
    parts = (code.lower().replace("_", "-").split("-") for code in (own, language))
    return all(first == second for first, second in zip(*parts, strict=False))


def _row(model: dict[str, Any]) -> tuple[str, ...]:
    return (
        model["name"],
        model["kind"],
        printable(model["language"], 12),
        f"{model['rate'] / 1000:g} kHz" if model["rate"] else "",
        _size(model["bytes"]),
        printable(model["licence"].replace("LicenseRef-", ""), 40),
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
    yield (
        "Notices",
        [f"{len(card.notices)} to pass on: see LICENSE, or --json"] * bool(card.notices),
    )
    yield "Controls", [f"{name}: {control_values(v)}" for name, v in card.controls.items()]
    yield "Figures", [f"{name}: {value:g}" for name, value in card.figures.items()]
    yield "Recipe", [card.recipe]


def _size(size: int) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 1e6 else f"{max(size / 1e3, 1):.0f} kB"
