"""`voicezoo blend distances` and `voicezoo blend explain`."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
from typer import Argument, Option, Typer

from voicezoo.plugin import (
    VoicezooError,
    load,
    load_voice,
    parse_options,
    parse_pairs,
    plain,
    print_json,
    print_table,
    unknown,
)
from voicezoo_blend.controller import DEFAULT_POOL, BlendOptions
from voicezoo_blend.distance import Sketch, distance_table
from voicezoo_blend.interpolation import STREAMS
from voicezoo_blend.pool import Pool, as_pool
from voicezoo_blend.selection import GRID, Choice, choose, nearest_first

app = Typer(
    help="Measure the distances between voices, or explain a pool's choice.", rich_markup_mode=None
)
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]


def _sketches(name: str) -> list[tuple[str, Sketch]]:
    if isinstance(model := load(name), Pool):
        return [(speaker, model.sketch(speaker)) for speaker in model.card.speakers]
    voice = load_voice(model)
    return [(voice.card.name or name, (voice.card, voice.phone_models))]


@app.command()
def distances(
    models: Annotated[list[str], Argument(help="Voices, or pools for their neutral speakers.")],
    to: Annotated[
        list[str] | None, Option(help="A voice or pool for the columns; by default, the same.")
    ] = None,
    stream: Annotated[str | None, Option(help="Only spectrum, pitch or duration.")] = None,
    plot: Annotated[Path | None, Option(help="Draw them all as a map, in this file.")] = None,
    as_json: AsJson = False,
) -> None:
    """Print the monophone-based Mahalanobis distances between voices."""
    if stream not in (None, *STREAMS):
        raise unknown("stream", str(stream), STREAMS)
    found = [_sketches(name) for name in (*models, *(to or ()))]
    names = [name for own in found for name, _ in own]
    sketches = [sketch for own in found for _, sketch in own]
    if len(names) < 2:
        raise VoicezooError("a distance needs two voices: give another, or a pool")
    tables = distance_table(sketches, sketches)
    table = tables[stream] if stream else np.sum(list(tables.values()), axis=0)
    if plot:
        from voicezoo.plugin import figure_file
        from voicezoo_blend.plot import draw_voices

        with figure_file(plot, (8, 6)) as figure:
            draw_voices(figure, names, table, [n for n, own in enumerate(found) for _ in own])
    count = sum(map(len, found[: len(models)]))
    rows, columns = slice(count), slice(count if to else 0, None)
    shown = table[rows, columns]
    if as_json:
        print_json({"rows": names[rows], "columns": names[columns], "distances": shown.tolist()})
    else:
        lines = ([name, *map(_number, row)] for name, row in zip(names[rows], shown, strict=True))
        print_table(["", *names[columns]], lines)


def _number(value: float) -> str:
    return f"{value:.0f}" if value >= 100 or not value else f"{value:.1f}"


@app.command()
def explain(
    emotion: Annotated[str, Argument(help="One of the pool's emotions.")],
    voice: Annotated[str, Option("--voice", "-v", help="A name, path or hub model.")] = "slt",
    pool: Annotated[str, Option("--with", help="The pool.")] = DEFAULT_POOL,
    controls: Annotated[
        list[str] | None, Option("--control", "-c", help="blend.neighbours=N or blend.variance=…")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show which of a pool's speakers lend a voice an emotion, with what weights, and why."""
    given = {n.removeprefix("blend."): v for n, v in parse_pairs(controls or (), "-c").items()}
    options = parse_options(BlendOptions, given, "control", "blend.")
    choices = choose(load_voice(voice), as_pool(load(pool)), emotion, options.variance)
    if as_json:
        print_json({name: _facts(choice, options.neighbours) for name, choice in choices.items()})
        return
    for number, (name, choice) in enumerate(choices.items()):
        print("\n" * bool(number) + f"{name.upper()}: distances from {plain(voice)}")
        speakers = nearest_first(choice.neutral)
        rows = ((s, _number(choice.neutral[s]), _number(choice.emotional[s])) for s in speakers)
        print_table(("speaker", "neutral", emotion), rows)
        for line in _reasons(choice, emotion, options.neighbours):
            print(plain(line))
        print_table(("  r", *GRID), [("  distance", *map(_number, choice.grid))])


def _facts(choice: Choice, neighbours: int) -> dict[str, Any]:
    return {
        "neutral": choice.neutral,
        "emotional": choice.emotional,
        "neighbours": nearest_first(choice.neutral)[:neighbours],
        "guide": choice.guide,
        "partner": choice.partner,
        "grid": choice.grid,
        "weight": choice.weight,
    }


def _reasons(choice: Choice, emotion: str, neighbours: int) -> list[str]:
    near = ", ".join(nearest_first(choice.neutral)[:neighbours])
    rank = "nearest"
    if nearest_first(choice.emotional)[0] != choice.partner:
        rank = "second nearest, since the nearest is the guide"
    return [
        f"difference (the default) adds the mean {emotion} minus neutral of the nearest: {near}.",
        f"interpolation takes {choice.guide} as its guide: the nearest neutral voice.",
        f"  It blends with {choice.partner}, whose {emotion} voice is the {rank}.",
        f"  The voice keeps r = {choice.weight:g}, which comes closest to the guide's {emotion}:",
    ]
