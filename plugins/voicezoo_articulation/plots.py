"""Drawing tracks, the mouth from the side, and a continuum."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from voicezoo.plugin import Floats, Speech
from voicezoo_articulation.mouth import PLAIN_TRACKS, SENSORS, TONGUE, TRACKS, Mouth

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure


def _outline(axes: "Axes", mouth: Mouth, positions: Floats, colour: str, label: str) -> None:
    points = dict(zip(mouth.sensors, positions.reshape(-1, 2), strict=True))
    axes.plot(*positions.reshape(-1, 2).T, "o", color=colour, label=label)
    if tongue := [points[name] for name in TONGUE if name in points]:
        axes.plot(*np.transpose(tongue), color=colour)


def _side_view(axes: "Axes", mouth: Mouth, positions: Floats) -> None:
    for name, (x, y) in zip(mouth.sensors, positions.reshape(-1, 2).tolist(), strict=True):
        axes.annotate(name, (x, y), (5, 4), textcoords="offset points")
    axes.set(xlabel="forward (cm)", ylabel="up (cm)", title=f"Sensors, {mouth.positions}")
    axes.set_aspect("equal", "datalim")
    axes.margins(0.12)


def draw_tracks(figure: "SubFigure", mouth: Mouth, speech: Speech) -> None:
    """The tracks before (dotted) and after, and the mean positions where they differ."""
    plain, steered = (speech.streams.get(name, np.zeros((0, 0))) for name in (PLAIN_TRACKS, TRACKS))
    if plain.shape[1] != len(mouth.channels):
        figure.text(0.5, 0.5, "No articulation control is set.", ha="center")
        return
    panels = figure.subplot_mosaic("xs;ys", width_ratios=(2, 1))
    times = np.linspace(0, speech.seconds, len(plain), endpoint=False)
    for axis, (panel, label) in enumerate((("x", "forward (cm)"), ("y", "up (cm)"))):
        for number, name in enumerate(mouth.sensors):
            channel, colour = 2 * number + axis, f"C{number}"
            panels[panel].plot(times, plain[:, channel], ":", color=colour, linewidth=1)
            panels[panel].plot(
                times, steered[:, channel], color=colour, label=SENSORS.get(name, name)
            )
        panels[panel].set(ylabel=label, xlim=(0, speech.seconds))
    panels["y"].set_xlabel("seconds")
    panels["x"].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6, fontsize="x-small")
    moved = np.abs(steered - plain).max(axis=1)  # NaN in a sentence with no control
    most = moved >= 0.5 * np.nanmax(moved)
    _outline(panels["s"], mouth, plain[most].mean(axis=0), "0.6", "before")
    _outline(panels["s"], mouth, steered[most].mean(axis=0), "C3", "after")
    _side_view(panels["s"], mouth, plain[most].mean(axis=0))
    panels["s"].legend(fontsize="small")


def draw_model(figure: "Figure", mouth: Mouth, states: Floats) -> None:
    """Every state's mean positions, from the means of the articulation stream's leaves."""
    axes = figure.subplots()
    means = states[:, : len(mouth.channels)] + mouth.centre
    for number, name in enumerate(mouth.sensors):
        x, y = means[:, 2 * number : 2 * number + 2].T
        axes.scatter(x, y, 4, alpha=0.4, label=SENSORS.get(name, name))
    _outline(axes, mouth, mouth.centre, "0.2", "mean")
    _side_view(axes, mouth, mouth.centre)
    axes.legend(markerscale=2)


def draw_continuum(
    figure: "Figure", control: str, mouth: Mouth, steps: Mapping[float, tuple[Floats, Floats]]
) -> None:
    """`steps` has the formants and the positions for each value of the control."""
    lines, chart, side = figure.subplots(1, 3)
    hertz = np.array([formants for formants, _ in steps.values()])
    for number in range(3):
        lines.plot(list(steps), hertz[:, number], "o-", label=f"F{number + 1}")
    lines.set(xlabel=control, ylabel="Hz", title="Formants")
    lines.legend()
    chart.plot(hertz[:, 1], hertz[:, 0], "o-", color="0.3")
    for value, (f1, f2, _) in zip(steps, hertz.tolist(), strict=True):
        chart.annotate(f"{value:g}", (f2, f1), (5, 3), textcoords="offset points")
    chart.set(xlabel="F2 (Hz)", ylabel="F1 (Hz)", title="Vowel chart")
    chart.margins(0.15)
    chart.invert_xaxis()
    chart.invert_yaxis()
    values = list(steps)
    middle = values[len(values) // 2]
    for value, colour in {values[0]: "C0", middle: "0.6", values[-1]: "C3"}.items():
        _outline(side, mouth, steps[value][1], colour, f"{value:g}")
    _side_view(side, mouth, steps[middle][1])
    side.legend(fontsize="small")
