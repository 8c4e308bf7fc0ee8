"""From a file's channels to sensors in a side view: cm, x forward and y up, with no gaps."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import Field, field_validator
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d

from voicezoo.plugin import Floats, Options, VoicezooError, printable
from voicezoo_articulation.ema.channels import Channels
from voicezoo_articulation.ema.files import read_ema

_ALIASES = {
    "td": ("td", "tr", "t3", "tonguedorsum", "tonguerear", "tongueroot", "tongueback", "tback"),
    "tb": ("tb", "tm", "t2", "tonguebody", "tongueblade", "tonguemid", "tmid"),
    "tt": ("tt", "t1", "tonguetip", "ttip"),
    "li": ("li", "jaw", "ja", "jw", "lj", "lowerincisor"),
    "ul": ("ul", "upperlip", "ulip"),
    "ll": ("ll", "lowerlip", "llip"),
}
_ADULT = {
    "td": (-5.0, 0.0),
    "tb": (-3.3, 0.0),
    "tt": (-1.4, -0.8),
    "li": (-0.2, -2.2),
    "ul": (1.0, 0.4),
    "ll": (0.9, -2.0),
}
"""Rough places in cm, only to tell which way a file's axes run and in which power of ten."""
_CM = {"m": 100.0, "cm": 1.0, "mm": 0.1, "10um": 0.001, "um": 0.0001}
_AXES = ("x,z", "-x,z", "y,z", "-y,z", "x,y", "-x,y")
_UNIT_IN_NAME = re.compile(r"[\W_]+(?:m|cm|mm)\W*$")
_ENTRY = re.compile(r"([a-z][a-z0-9]*)(?:\s*=\s*(\S.*))?")
_MOST_MISSING = 1 / 3
_SMOOTHING_SECONDS = 0.004


class EmaOptions(Options):
    sensors: str = Field(
        "", description="Which to use, and the files' names or columns: td=Ch1,tb=Ch2,tt=7/12,li"
    )
    axes: str = Field(
        "",
        pattern=r"^(-?[xyz],-?[xyz])?$",
        description="The files' forward and upward axes, such as -y,z; else told from the anatomy",
    )
    units: Literal["", "m", "cm", "mm", "10um", "um"] = Field(
        "", description="The files' units; else told from the anatomy"
    )
    ema_rate: float | None = Field(
        None, ge=10, le=10000, description="Samples a second, in place of the files' own times"
    )

    @field_validator("sensors")
    @classmethod
    def _is_a_list(cls, sensors: str) -> str:
        _entries(sensors)
        return sensors


def _entries(sensors: str) -> dict[str, str | None]:
    found = [_ENTRY.fullmatch(entry.strip()) for entry in sensors.split(",") if entry.strip()]
    if not all(found):
        raise ValueError("write it as td=Ch1,tb=Ch2, with our names in lower case")
    return {entry[1]: entry[2] for entry in found if entry}


@dataclass(frozen=True, eq=False)
class Sensors:
    tracks: Mapping[str, Floats]
    """Samples × (x, y), evenly spaced in time."""
    times: Floats
    filled: Mapping[str, float]
    """The seconds that each sensor with gaps has had filled in."""
    reading: str
    """How the file's units and axes were taken."""

    @property
    def seconds(self) -> float:
        return float(self.times[-1] + self.times[1] - self.times[0])

    def at(self, names: tuple[str, ...], times: Floats) -> Floats:
        """Times × (2 · names). Smoothing stops a fast file's noise from aliasing."""
        values = np.hstack([self.tracks[name] for name in names])
        spread = _SMOOTHING_SECONDS / (self.times[1] - self.times[0])
        spline = CubicSpline(self.times, gaussian_filter1d(values, spread, axis=0, mode="nearest"))
        return spline(times.clip(self.times[0], self.times[-1]))


def read_sensors(path: Path, options: EmaOptions) -> Sensors:
    """The sensors that the options name, or the usual six, less any that are absent or dead."""
    channels = read_ema(path)
    times = channels.times
    if options.ema_rate:
        times = np.arange(len(channels.values)) / options.ema_rate
    if times is None:
        raise VoicezooError(f"{path} has no column of times: give its rate with -p ema_rate=")
    times = times - times[0] * (not 0 <= times[0] < 0.1)  # a clock's reading, not an offset
    samples = round((times[-1] - times[0]) / np.median(np.diff(times))) + 1
    if samples * (1 - _MOST_MISSING) > len(times):
        raise VoicezooError(f"{path}: its times jump, and over a third of the samples are missing")
    even = np.linspace(times[0], times[-1], samples)

    raw, filled = {}, {}
    for name, columns in _columns(channels, options.sensors).items():
        values = channels.values[:, columns]
        # A sensor that has lost its signal gives NaN, or zero on every axis.
        good = ~np.isnan(values).any(axis=1) & values.any(axis=1)
        if good.mean() >= 1 - _MOST_MISSING:
            raw[name] = np.column_stack([np.interp(even, times[good], v[good]) for v in values.T])
            if samples > good.sum():
                filled[name] = float((samples - good.sum()) * (even[1] - even[0]))
    if not raw:
        names = printable(", ".join(channels.names), 90)
        raise VoicezooError(
            f"{path} has no live sensor of a known name among {names}\n"
            "name them, as in -p sensors=td=Ch1,tb=Ch2 or by columns, as in -p sensors=td=2/3"
        )
    axes, units = _axes_and_units(
        {name: np.median(v, axis=0) for name, v in raw.items()}, options, path
    )
    tracks = {name: _side_view(values, axes) * _CM[units] for name, values in raw.items()}
    return Sensors(tracks, even, filled, f"units={units} axes={axes}")


def wanted_sensors(options: EmaOptions) -> tuple[str, ...]:
    return tuple(_entries(options.sensors))


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", _UNIT_IN_NAME.sub("", name.lower()))


def _columns(channels: Channels, sensors: str) -> dict[str, list[int]]:
    """The columns of each sensor's x, y and any z."""
    index = {_key(name): number for number, name in enumerate(channels.names)}
    found = {}
    for name, source in (_entries(sensors) or dict.fromkeys(_ALIASES)).items():
        if source and "/" in source:
            ways = [[_key(column) for column in source.split("/")]]
        else:
            bases = [_key(source)] if source else _ALIASES.get(name, (name,))
            forms = ("{0}{1}", "{0}p{1}", "{0}pos{1}", "{1}{0}")
            ways = [
                [form.format(base, axis) for axis in axes]
                for base in bases
                for form in forms
                for axes in ("xyz", "xy", "xz", "yz")
            ]
        if way := next((way for way in ways if all(key in index for key in way)), None):
            found[name] = [index[key] for key in way]
    return found


def _side_view(values: Floats, axes: str) -> Floats:
    """A sensor with only two columns has the forward one first, whatever they are called."""
    forward, up = axes.split(",")
    order = ["xyz".index(forward[-1]), "xyz".index(up[-1])]
    if values.shape[-1] == 2:
        order = [0, 1] if order[0] < order[1] else [1, 0]
    return values[..., order] * [-1 if axis[0] == "-" else 1 for axis in (forward, up)]


def _axes_and_units(
    places: Mapping[str, Floats], options: EmaOptions, path: Path
) -> tuple[str, str]:
    """The axes and units under which the sensors lie most as they do in a mouth."""
    if options.axes and options.axes.lstrip("-")[0] == options.axes[-1]:
        raise VoicezooError(f"axes cannot be {options.axes!r}: forward and up must differ")
    if options.axes and options.units:
        return options.axes, options.units
    known = [name for name in places if name in _ADULT]

    def centred(points: list[Floats]) -> Floats:
        return np.ravel(points - np.mean(points, axis=0)) if points else np.zeros(0)

    flat = all(len(place) == 2 for place in places.values())
    choices = [options.axes] if options.axes else _AXES[-2:] if flat else _AXES
    views = {axes: centred([_side_view(places[name], axes) for name in known]) for axes in choices}
    usual = centred([np.array(_ADULT[name]) for name in known])
    axes = max(views, key=lambda axes: float(views[axes] @ usual))
    size, usual_size = np.linalg.norm(views[axes]), np.linalg.norm(usual)
    if not views[axes] @ usual > 0.6 * size * usual_size:
        raise VoicezooError(
            f"{path}: the sensors do not lie as in a mouth, so their units and axes are unclear\n"
            "check their names, or give both -p units= and -p axes="
        )
    nearest = min(_CM, key=lambda units: abs(np.log(size * _CM[units] / usual_size)))
    return axes, options.units or nearest
