"""Figures, drawn with no display. They need the `plot` extra."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from voicezoo.errors import VoicezooError, require
from voicezoo.formats.files import atomic_file
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.speech import Speech

if TYPE_CHECKING:
    from matplotlib.figure import Figure, SubFigure


@contextmanager
def figure_file(path: Path, size: tuple[float, float] = (11, 5)) -> Iterator["Figure"]:
    """Yield a figure, and save it when the block ends. Text in it is never read as TeX."""
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise VoicezooError(f"cannot write {path}: a plot is a .png, .svg or .pdf file")
    with require("matplotlib", "plot").rc_context({"text.parse_math": False}):
        figure = require("matplotlib.figure", "plot").Figure(size, layout="constrained")
        with atomic_file(path) as temporary:
            yield figure
            figure.savefig(temporary, dpi=110)


def draw_speech(figure: "Figure", speech: Speech, controllers: Iterable[Controller] = ()) -> None:
    """The spectrogram, pitch and words, above any panels that the controllers add."""
    drawing = [each for each in controllers if type(each).plot is not Controller.plot]
    figure.set_size_inches(11, 5 + 4 * len(drawing))
    panels = figure.subfigures(1 + len(drawing), 1, squeeze=False)[:, 0]
    _spectrogram_and_pitch(panels[0], speech)
    for panel, controller in zip(panels[1:], drawing, strict=True):
        controller.plot(panel, speech)


def _spectrogram_and_pitch(figure: "SubFigure", speech: Speech) -> None:
    above, below = figure.subplots(2, 1, sharex=True, height_ratios=(2, 1))
    size = round(0.025 * speech.rate)
    hop = max(size // 8, len(speech.samples) // 4000)
    padded = np.pad(speech.samples, size // 2 + 1)
    frames = np.lib.stride_tricks.sliding_window_view(padded, size)[::hop] * np.hanning(size)
    level = 20 * np.log10(np.abs(np.fft.rfft(frames, 2 * size)) + 1e-9)
    extent = (0, speech.seconds, 0, speech.rate / 2000)
    floor = level.max() - 80
    above.imshow(level.T, "magma", aspect="auto", origin="lower", extent=extent, vmin=floor)
    above.set_ylabel("kHz")
    f0 = np.where(speech.f0 > 0, speech.f0, np.nan)
    below.plot(np.linspace(0, speech.seconds, len(f0), endpoint=False), f0)
    below.set(xlabel="seconds", ylabel="F0 (Hz)")
    if len(marks := speech.words or speech.phones) <= 60:
        names = above.secondary_xaxis("top")
        names.set_ticks([(m.start + m.end) / 2 for m in marks], [m.text for m in marks])
        for mark in marks:
            below.axvline(mark.start, color="0.85", linewidth=0.6, zorder=0)
