"""RHVoice's voices: aperiodicity in bands, and the settings in the files beside them."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from voicezoo.plugin import (
    APERIODICITY,
    PITCH,
    SPECTRUM,
    Gaussians,
    Voice,
    VoicezooError,
    plain,
    printable,
    read_text,
    warn,
)
from voicezoo_hts.postfilter import emphasised

DATA = "voice.data"
_SETTINGS = {"beta": (0.4, -0.8, 0.8), "gain": (1.0, 0.5, 2.0), "voicing": (0.5, 0.0, 1.0)}
"""RHVoice's default for each, and the range outside which it keeps the default."""
DECIBELS_PER_UNIT = 2.0
"""RHVoice's noise amplitude is 10^(BAP / 10), and ours is 10^(dB / 20)."""


def band_centres(bands: int, rate: int) -> tuple[float, ...]:
    """The middles of the bands 0–1, 1–2, 2–4, 4–6 … kHz."""
    edges = [0, 1000, *range(2000, rate // 2, 2000), rate / 2]
    if bands != len(edges) - 1:
        raise NotImplementedError(
            f"its BAP stream has {bands} values, where RHVoice's has {len(edges) - 1} bands"
        )
    return tuple((low + high) / 2 for low, high in pairwise(edges))


def in_decibels(voice: Voice) -> Voice:
    """The voice with its BAP stream in the units of the aperiodicity stream."""
    streams, gv, factor = dict(voice.streams), dict(voice.gv), DECIBELS_PER_UNIT
    # hts_engine multiplies by a global variance's second moment, where others divide by theirs.
    for group, mean, variance in ((streams, factor, factor**2), (gv, factor**2, factor**-4)):
        if tied := group.get(APERIODICITY):
            leaves = Gaussians(tied.leaves.mean * mean, tied.leaves.variance * variance)
            group[APERIODICITY] = replace(tied, leaves=leaves)
    return replace(voice, streams=streams, gv=gv)


def home(path: Path) -> Path:
    """The folder of the whole voice, which has a folder of data for each sample rate."""
    folder = path.absolute().parent
    is_rate = folder.name.isdecimal() and not (folder / "voice.params").exists()
    return folder.parent if is_rate else folder


def name_of(path: Path) -> str:
    return plain(_pairs(home(path) / "voice.info").get("name") or home(path).resolve().name)


def as_played(voice: Voice, folder: Path) -> Voice:
    """The voice with the folder's `voice.params` in its Gaussians and its card.

    So they stay with it when it is saved, blended or exported.
    """
    beta, gain, voicing = _settings(folder / "voice.params")
    card, spectrum = voice.card, voice.streams[SPECTRUM]
    leaves, size = spectrum.leaves, card.space.order + 1
    strength = max(beta, 0)  # as hts_engine takes a negative one
    leaves = emphasised(leaves, size, card.space.warping, strength)
    leaves.mean[:, 0] += np.log(gain)
    gv = dict(voice.gv)
    if spread := gv.get(SPECTRUM):
        factor = np.where(np.arange(size) < 2, 1, 1 + strength)
        wider = Gaussians(spread.leaves.mean * factor**2, spread.leaves.variance * factor**-4)
        gv[SPECTRUM] = replace(spread, leaves=wider)
    pitch = card.streams[PITCH].model_copy(update={"voicing_threshold": voicing})
    voice = voice.described(streams={**card.streams, PITCH: pitch})
    streams = {**voice.streams, SPECTRUM: replace(spectrum, leaves=leaves)}
    return replace(voice, streams=streams, gv=gv)


def _settings(path: Path) -> list[float]:
    given, values = _pairs(path), []
    for name, (default, low, high) in _SETTINGS.items():
        try:
            value = float(given.get(name, default))
        except ValueError:
            value = np.nan
        if not low <= value <= high:
            wrong = f"{name}={printable(given[name])} is not a number from {low:g} to {high:g}"
            warn(f"in {path}, {wrong}, so {default:g} is used")
            value = default
        values.append(value)
    return values


def _pairs(path: Path) -> dict[str, str]:
    """The `key=value` lines of a file that need not exist."""
    lines = _lines(path) if path.is_file() else []
    pairs = (line.partition(";")[0].partition("=") for line in lines)
    return {key.strip().lower(): value.strip() for key, equals, value in pairs if equals}


def _lines(path: Path) -> list[str]:
    """A comment in a code page that cannot be told should not cost the settings, or the voice."""
    try:
        return read_text(path).splitlines()
    except VoicezooError as error:
        warn(f"{error}; only its ASCII lines are used")
    with suppress(OSError):
        return [line.decode() for line in path.read_bytes().splitlines() if line.isascii()]
    return []
