"""`show --plot`: the plane, and one phone's scaled space."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from voicezoo.plugin import Floats, VoicezooError, phone_name
from voicezoo_emotion.cards import StyleFields
from voicezoo_emotion.mapping import PhoneSpaces, Plane

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OPEN_VOWELS = ("aa", "a", "A", "ah")


def draw(figure: "Figure", card: StyleFields, spaces: PhoneSpaces | None) -> None:
    if spaces is None:
        raise VoicezooError(
            "this model has no arousal–valence plane to draw: train it with -p ratings=FILE"
        )
    plane = Plane.of(card)
    left, right = figure.subplots(1, 2)
    _emotions(left, plane.names, plane.means[:, ::-1], plane.spreads[:, ::-1])
    left.set(xlim=(-1.3, 1.3), ylim=(-1.3, 1.3), xlabel="valence", ylabel="arousal")
    left.set_title("Ratings: means, and 1 and 2 SD")
    phone = next((each for each in _OPEN_VOWELS if each in spaces.phones), spaces.phones[-1])
    row = spaces.phones.index(phone)
    _emotions(right, plane.names, spaces.means[row], spaces.spreads[row])
    right.set(xlabel="first MDS axis", ylabel="second MDS axis", adjustable="datalim")
    right.set_title(f"Divergences between the models of '{phone_name(phone) or 'speech'}'")


def _emotions(axes: "Axes", names: Sequence[str], means: Floats, spreads: Floats) -> None:
    turn = np.linspace(0, 2 * np.pi, 80)
    circle = np.column_stack([np.cos(turn), np.sin(turn)])
    for number, (name, mean, spread) in enumerate(zip(names, means, spreads, strict=True)):
        colour = f"C{number - 1}" if number else "0.4"
        for size in (1, 2):
            axes.fill(*(mean + size * spread * circle).T, color=colour, alpha=0.18, linewidth=0)
        axes.plot(*np.transpose([means[0], mean]), color=colour, marker="o", markevery=[1])
        axes.annotate(name, tuple(mean), (6, 6), textcoords="offset points")
    axes.set_aspect("equal")
    axes.grid(color="0.92")
    axes.set_axisbelow(True)
