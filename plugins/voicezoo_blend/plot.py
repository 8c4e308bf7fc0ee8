"""A map of voices, on which distance stands for the root of the MBMD."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from voicezoo.plugin import Floats, plain, principal_coordinates

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def map_points(table: Floats) -> tuple[Floats, float]:
    """Classical scaling of squared distances: voices × 2, and the share of them that it keeps."""
    points = principal_coordinates(table)
    spread = np.square(points).sum(axis=0)
    return points[:, :2], float(spread[:2].sum() / spread.sum()) if spread.any() else 1.0


def _map(figure: "Figure", table: Floats) -> tuple["Axes", Floats]:
    points, kept = map_points(table)
    axes = figure.subplots()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title(f"√MBMD by classical scaling; these two axes hold {kept:.0%} of it")
    axes.margins(0.1)
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
    return axes, points


def _name(axes: "Axes", name: str, point: Floats) -> None:
    axes.annotate(plain(name), tuple(point), (5, 5), textcoords="offset points")


def draw_voices(
    figure: "Figure", names: Sequence[str], table: Floats, sources: Sequence[int]
) -> None:
    """Voices from one source, such as a pool, share a colour."""
    axes, points = _map(figure, table)
    axes.scatter(*points.T, color=[f"C{number}" for number in sources])
    for name, point in zip(names, points, strict=True):
        _name(axes, name, point)


def draw_pool(
    figure: "Figure", members: Sequence[tuple[str, str]], table: Floats, styles: Sequence[str]
) -> None:
    """Each speaker in the first of the styles, neutral, with a line to each of their others."""
    axes, points = _map(figure, table)
    at, (neutral, *emotions) = dict(zip(members, points, strict=True)), styles
    speakers = dict.fromkeys(speaker for speaker, _ in members)
    for number, emotion in enumerate(emotions):
        for count, speaker in enumerate(each for each in speakers if (each, emotion) in at):
            line = np.transpose([at[speaker, neutral], at[speaker, emotion]])
            label = None if count else emotion
            axes.plot(*line, "-o", color=f"C{number}", markevery=[1], linewidth=0.7, label=label)
    for speaker in speakers:
        axes.plot(*at[speaker, neutral], "o", color="0.3")
        _name(axes, speaker, at[speaker, neutral])
    axes.legend()
