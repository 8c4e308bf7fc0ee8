"""What RHVoice's voices add to HTS's: band aperiodicity, and each phone's place in its word."""

from dataclasses import replace
from itertools import groupby, pairwise

from voicezoo.acoustics import APERIODICITY
from voicezoo.labels import ENGLISH, family
from voicezoo.questions import Questions
from voicezoo.states import Gaussians, States
from voicezoo.utterance import Utterance
from voicezoo.voice import Voice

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


def asks_word_places(questions: Questions) -> bool:
    return family(questions.dialect) == ENGLISH and any(
        "*/K:1_*" in patterns for patterns in questions.patterns.values()
    )


class WordPlacedVoice(Voice):
    """A voice whose English labels end in `/K:` and the phone's place from each end of its word."""

    def states(self, utterance: Utterance) -> States:
        if not utterance.word_of_phone:  # labels from a file are taken as they are
            return super().states(utterance)
        places = []
        for word, run in groupby(utterance.word_of_phone):
            length = len(list(run))
            places += [f"{n + 1}_{length - n}" if word >= 0 else "x_x" for n in range(length)]
        labels = tuple(f"{a}/K:{b}" for a, b in zip(utterance.labels, places, strict=True))
        return replace(super().states(Utterance(labels)), utterance=utterance)
