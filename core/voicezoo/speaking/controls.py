"""Controls as tracks over a sentence's phones."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.arrays import Bools, Floats
from voicezoo.hsmm.utterance import Utterance
from voicezoo.speaking.options import Options, fields_by_name, parse_options


@dataclass(frozen=True, eq=False)
class Ramp:
    """A control that slides from one value to another over its span, or over each sentence."""

    start: float
    end: float


def checked(options: type[Options], given: Mapping[str, object], prefix: str) -> dict[str, Any]:
    """Every control's validated value, or its default. A ramp is checked at both ends."""
    ramps = {name: value for name, value in given.items() if isinstance(value, Ramp)}
    ends = [
        parse_options(
            options, {**given, **{n: getattr(r, end) for n, r in ramps.items()}}, "control", prefix
        )
        for end in (("start", "end") if ramps else ("start",))
    ]
    values = {name: getattr(ends[0], field) for name, field in fields_by_name(options).items()}
    for name, ramp in ramps.items():
        if not isinstance(values[name], float) or isinstance(ramp.start, str):
            raise VoicezooError(f"{prefix}{name} cannot follow a ramp: it must go between numbers")
    return values | ramps


@lru_cache(maxsize=64)
def default_values(options: type[Options], prefix: str) -> Mapping[str, Any]:
    return checked(options, {}, prefix)


@dataclass(frozen=True, eq=False)
class Controls:
    """One controller's controls, with a value for every phone of a sentence."""

    values: Mapping[str, list[Any]]

    @classmethod
    def over(
        cls, utterance: Utterance, base: Mapping[str, Any], of_word: list[Mapping[str, Any]]
    ) -> "Controls":
        """Spread each word's values over its phones.

        A pause takes a value only when the words on both sides share it, counting the first and
        last words as neighbours; otherwise it takes the sentence's `base` value.
        """
        if all(values is base for values in of_word):
            count = len(utterance.labels)
            return cls({name: _slide([value] * count) for name, value in base.items()})
        owners, sides, before = utterance.word_of_phone, [], -1
        for owner in owners:
            before = owner if owner >= 0 else before
            sides.append((before, owner if owner >= 0 else (before + 1) % len(of_word)))
        tracks = {}
        for name, otherwise in base.items():
            pairs = ((of_word[left][name], of_word[right][name]) for left, right in sides)
            tracks[name] = _slide([left if left == right else otherwise for left, right in pairs])
        return cls(tracks)

    def track(self, name: str) -> Floats:
        """A numeric control, phone by phone. An unset one (None) is NaN."""
        return np.array(self.values[name], float)

    def choices(self, name: str) -> list[tuple[Any, Bools]]:
        """Each value that a control takes, with the phones that take it."""
        found: list[tuple[Any, Bools]] = []
        start, values = 0, self.values[name]
        for value, run in groupby(values):
            where = next((mask for other, mask in found if other == value), None)
            if where is None:
                where = np.zeros(len(values), bool)
                found.append((value, where))
            end = start + len(list(run))
            where[start:end], start = True, end
        return found

    def value(self, name: str) -> Any:
        """A control's typical value in this sentence: the median, or the commonest."""
        values = self.values[name]
        if values.count(values[0]) == len(values):
            return values[0]
        if all(isinstance(value, float) for value in values):
            return sorted(values)[len(values) // 2]
        return max(self.choices(name), key=lambda choice: int(choice[1].sum()))[0]

    def steady(self) -> "Controls":
        """Each control held at its typical value; the same object if none varies."""
        values = {name: [self.value(name)] * len(track) for name, track in self.values.items()}
        return self if values == self.values else Controls(values)


def _slide(values: list[Any]) -> list[Any]:
    """Replace each run of one ramp with its numbers."""
    result: list[Any] = []
    for value, run in groupby(values):
        count = len(list(run))
        if isinstance(value, Ramp):
            result += np.linspace(value.start, value.end, count).tolist()
        else:
            result += [value] * count
    return result
