"""The refiner's network, in numpy. `training/network.py` is the same one in PyTorch.

    answers ─phones→ context ─┬─source→ ln F0, voicing ─┐
    the voice's tracks ───────┴─────────────────────────┴─filter→ spectrum, aperiodicity, noise cut

Each of the three is a stack of ConvNeXt blocks (Liu and others, 2022). The first steps from phone
to phone, and the others over GROUP frames at a time. The filter is told the pitch and voicing that
will be spoken, so it need not blur over those that might have been.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from voicezoo.plugin import Array, Bools, Floats, Ints
from voicezoo_refiner.features import PLACES, SOURCE

GROUP = 4
DILATIONS = {"phones": (1, 2, 3), "source": (1, 3, 1), "filter": (1, 1, 1, 1)}
"""For each block of each stack, the steps between the taps of its convolution."""
SOURCE_SEES = 8
"""The columns of the packed tracks that the source's stack is given."""

_PITCH_BLUR = np.array([0.015, 0.083, 0.235, 0.334, 0.235, 0.083, 0.015], np.float32)
"""Hides the seams between groups, which the ear finds in pitch long before any loss does."""
_BY_COLUMN = ("centre", "spread", "contrast", "speech_centre")


def _is_matrix(name: str) -> bool:
    return name.endswith(".weight")


@dataclass(frozen=True, eq=False)
class Network:
    weights: Mapping[str, Floats]
    """By PyTorch's names. `centre` and `spread` standardise the packed tracks. What
    `training/calibration.py` learns is kept here too: `contrast`, `speech_centre` and `trust`."""

    def __call__(self, answers: Bools, phone: Ints, places: Floats, tracks: Floats) -> Floats:
        """Refine packed tracks. One more column holds the logarithm of a factor on the noise cut.

        `answers` has a row for each phone; the rest have one for each frame.
        """
        frames, own = len(tracks), self.weights
        whole_groups = np.arange(frames + -frames % GROUP).clip(max=frames - 1)
        given = ((tracks - own["centre"]) / own["spread"])[whole_groups]
        places = places[whole_groups]
        context = self._stack("phones", answers.astype(np.float32))
        context = context[phone[whole_groups]].reshape(-1, GROUP, context.shape[1]).mean(axis=1)

        change = self._over_frames("source", context, places, given[:, :SOURCE_SEES])
        pitch = np.pad(given[:, 0] + change[:, 0], len(_PITCH_BLUR) // 2, "edge")
        voiced = given[:, 1] + 2 * change[:, 1] > 0
        source = np.column_stack([np.convolve(pitch, _PITCH_BLUR, "valid"), 2 * voiced - 1])

        change = self._over_frames("filter", context, places, given, source.astype(np.float32))
        refined = np.column_stack([source, given[:, SOURCE:] + change[:, :-1]])
        refined = refined * own["spread"] + own["centre"]
        return np.column_stack([refined, change[:, -1]])[:frames]

    def _over_frames(self, name: str, context: Floats, *columns: Floats) -> Floats:
        groups = np.hstack(columns).reshape(len(context), -1)
        hidden = self._stack(name, np.hstack([context, groups]))
        return self._linear(f"{name}_out", hidden).reshape(len(context) * GROUP, -1)

    def _stack(self, name: str, values: Floats) -> Floats:
        hidden = self._linear(f"{name}.0", values)
        for number, dilation in enumerate(DILATIONS[name], 1):
            hidden += self._block(f"{name}.{number}", hidden, dilation)
        return hidden

    def _block(self, name: str, values: Floats, dilation: int) -> Floats:
        taps, steps = self.weights[f"{name}.taps"], len(values)
        reach = len(taps) // 2 * dilation
        padded = np.zeros((steps + 2 * reach, values.shape[1]), np.float32)
        padded[reach : reach + steps] = values
        mixed = padded[:steps] * taps[0]
        for number in range(1, len(taps)):
            mixed += padded[number * dilation :][:steps] * taps[number]
        mixed -= mixed.mean(axis=1, keepdims=True)
        mixed /= np.sqrt(np.vecdot(mixed, mixed) / mixed.shape[1] + 1e-5)[:, None]
        wide = self._linear(f"{name}.widen", mixed)
        return self._linear(f"{name}.narrow", np.maximum(wide, 0, out=wide))

    def _linear(self, name: str, values: Floats) -> Floats:
        product = values @ self.weights[f"{name}.weight"].T
        product += self.weights[f"{name}.bias"]
        return product

    def tensors(self) -> dict[str, Array]:
        """Matrices are stored as bytes, with a step for each row."""
        tensors: dict[str, Array] = dict(self.weights)
        for name in filter(_is_matrix, self.weights):
            step = np.abs(tensors[name]).max(axis=1, keepdims=True).clip(min=1e-12) / 127
            step = step.astype(np.float16).clip(min=1e-7).astype(np.float32)
            tensors[name] = (tensors[name] / step).round().clip(-127, 127).astype(np.int8)
            tensors[f"{name}.step"] = step
        return tensors

    @classmethod
    def from_tensors(cls, tensors: Mapping[str, Array]) -> Self:
        weights = {name: array.astype(np.float32) for name, array in tensors.items()}
        for name in filter(_is_matrix, tensors):
            weights[name] *= weights.pop(f"{name}.step")
        return cls(weights)

    def check(self, questions: int, columns: int) -> None:
        """Raise KeyError or ValueError unless it takes that many questions and packed columns."""
        if not (self.weights["spread"] > 0).all():
            raise ValueError("a spread of the refiner is not positive")
        if self.weights["trust"].shape != (1,):
            raise ValueError("the refiner's trust is not one number")
        frame = np.zeros(1, int), np.zeros((1, PLACES), "f4"), np.zeros((1, columns), "f4")
        try:
            fits = self(np.zeros((1, questions), bool), *frame).shape == (1, columns + 1)
        except (ValueError, IndexError):
            fits = False
        if not fits or {self.weights[name].shape for name in _BY_COLUMN} != {(columns,)}:
            raise ValueError("the refiner does not fit its voice")
