"""What each slider does on average, for `voicezoo show --plot`."""

from typing import TYPE_CHECKING

import numpy as np

from voicezoo.plugin import APERIODICITY, DURATION, PITCH, SPECTRUM, Floats, Offsets, warp

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def mean_offsets(offsets: Offsets, stream: str) -> Floats:
    """Expressions × static dimensions, over all contexts and states."""
    size = offsets.layout.statics(stream) or offsets.layout.states
    total = np.zeros((len(offsets.axes), size))
    for term in offsets.streams.get(stream, ()):
        total[term.axes] += term.average.mean(axis=0)[:, :size]
    return total


def draw(figure: "Figure", offsets: Offsets, warps: Floats | None) -> None:
    space, names = offsets.layout.space, offsets.axes
    panels = figure.subplot_mosaic("SSPF;SSDA")
    radians = np.linspace(0, np.pi, 256)
    basis = np.cos(np.outer(np.arange(space.order + 1), warp(radians, space.warping)))
    levels = mean_offsets(offsets, SPECTRUM) @ basis * 20 / np.log(10)
    colours = [f"C{number}" for number in range(len(names))]
    for name, level, colour in zip(names, levels, colours, strict=True):
        if level.any():
            panels["S"].plot(radians / np.pi * space.rate / 2000, level, colour, label=name)
    panels["S"].set(xlabel="kHz", ylabel="dB", title="What a score of +1 adds, on average")
    panels["S"].grid()
    if levels.any():
        panels["S"].legend()
    bars = {
        "P": ("pitch (semitones)", mean_offsets(offsets, PITCH)[:, 0] * 12 / np.log(2)),
        "F": ("formants (%)", np.zeros(len(names)) if warps is None else 200 * warps / (1 - warps)),
        "D": ("a phone (ms)", mean_offsets(offsets, DURATION).sum(1) * 1000 * space.frame_seconds),
        "A": ("noise (dB)", mean_offsets(offsets, APERIODICITY).mean(axis=1)),
    }
    for key, (label, values) in bars.items():
        panels[key].barh(names, values, color=colours)
        panels[key].set(xlabel=label)
        panels[key].tick_params(labelsize="x-small")
        panels[key].invert_yaxis()
