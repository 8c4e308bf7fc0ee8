"""SSML's ways of writing rate, pitch, range and volume, as the `prosody` controls."""

import math
import re
from collections.abc import Callable

from voicezoo import registry
from voicezoo.plugin import Ramp, VoicezooError, limits, printable

WORDS = {
    "rate": {"x-slow": 0.5, "slow": 0.75, "fast": 1.3, "x-fast": 1.75},
    "pitch": {"x-low": -6.0, "low": -3.0, "high": 3.0, "x-high": 6.0},
    "range": {"x-low": 0.25, "low": 0.6, "high": 1.4, "x-high": 2.0},
    "volume": {"silent": -96.0, "x-soft": -12.0, "soft": -6.0, "loud": 4.0, "x-loud": 8.0},
}
"""Each word's change from the call's own value."""

_PER_DECADE = {"pitch": 12 / math.log10(2), "volume": 20.0}
"""Semitones and decibels add. The other two controls are factors."""
_EXAMPLES = {
    "rate": "80%, +20% or 1.2",
    "pitch": "+2st, -10%, +20Hz or 180Hz",
    "range": "150%, -20% or 1.5",
    "volume": "+6dB or -50%",
}
_AMOUNT = re.compile(r"([-+]?)([0-9]{1,9}\.?[0-9]{0,20}|\.[0-9]{1,20}) ?(%|st|hz|db|)")

Value = float | Ramp


def value_of(name: str, given: object) -> Value:
    """A control's value as a number or a ramp, from None or whatever the user wrote."""
    if isinstance(given, Ramp):
        return given
    if given is None:
        return 0.0 if name in _PER_DECADE else 1.0
    try:
        return float(str(given))
    except ValueError:
        raise VoicezooError(f"prosody.{name} must be a number, not '{printable(given)}'") from None


def changed(name: str, text: str, outer: Value, call: Value, hertz: Callable[[], float]) -> Value:
    """What an attribute makes of the enclosing value. `hertz` gives the voice's usual pitch."""
    text = text.lower()
    if text in ("default", "medium"):
        return call
    if text in WORDS[name]:
        return stacked(name, call, WORDS[name][text])
    found = _AMOUNT.fullmatch(text)
    sign, amount, unit = (found[1], float(found[1] + found[2]), found[3]) if found else ("", 0, "?")
    match name, unit:
        case ("pitch", "st") | ("volume", "db"):
            return stacked(name, outer, amount)
        case "pitch", "hz":

            def shifted(semitones: float) -> float:
                start = 2 ** (min(semitones, 100) / 12) if sign else 0
                return _from_ratio(name, start + amount / hertz())

            return _each(outer, shifted)
        # An unsigned 0% is how Azure and its imitators write "no change".
        case _, "%":
            return stacked(name, outer, _from_ratio(name, amount / 100 + bool(sign or not amount)))
        case ("rate" | "range", "") if not sign:
            return stacked(name, outer, amount)
        case "volume", "" if not sign:  # SSML 1.0's scale, on which 100 is the default
            return stacked(name, call, _from_ratio(name, amount / 100))
    raise VoicezooError(
        f"{name} cannot be '{printable(text)}': write it like {_EXAMPLES[name]}, "
        f"or as {', '.join(WORDS[name])} or medium"
    )


def stacked(name: str, value: Value, change: float) -> Value:
    return _each(value, lambda number: number + change if name in _PER_DECADE else number * change)


def within_range(name: str, value: Value) -> Value:
    """The nearest value that the control allows, as SSML asks."""
    low, high = limits(registry.get("controllers", "prosody").options, name)
    assert low is not None
    assert high is not None
    ends = (value.start, value.end) if isinstance(value, Ramp) else (value,)
    if all(low <= end <= high for end in ends):
        return value
    return _each(value, lambda number: float(min(max(number, low), high)))


def _from_ratio(name: str, ratio: float) -> float:
    return _PER_DECADE[name] * math.log10(max(ratio, 1e-9)) if name in _PER_DECADE else ratio


def _each(value: Value, change: Callable[[float], float]) -> Value:
    if isinstance(value, Ramp):
        return Ramp(change(value.start), change(value.end))
    return change(value)
