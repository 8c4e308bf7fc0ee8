"""RHVoice's third stream: aperiodicity in bands."""

from dataclasses import replace
from itertools import pairwise

from voicezoo.plugin import APERIODICITY, Gaussians, Voice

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
