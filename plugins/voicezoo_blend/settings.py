"""The settings with which a blend is generated, from those that each of its voices has learnt."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from voicezoo.plugin import APERIODICITY, SPECTRUM, Floats, StreamCard, VoiceCard
from voicezoo_blend.interpolation import leader

LEARNT = {SPECTRUM: {"postfilter", "gv_limits"}, APERIODICITY: {"noise_cut"}}


def mixed_settings(
    cards: Sequence[VoiceCard], weights: Mapping[str, Floats]
) -> dict[str, StreamCard]:
    """The first card's streams, with what is `LEARNT` weighted as the Gaussians are."""
    first, streams = cards[0], dict(cards[0].streams)
    for name in LEARNT.keys() & streams.keys():
        shares = weights[leader(name)].reshape(len(cards), -1).mean(axis=1)
        given = [_settings_for(card, name, first) for card in cards]
        mixed = {key: _mixed([getattr(own, key) for own in given], shares) for key in LEARNT[name]}
        streams[name] = streams[name].model_copy(update=mixed)
    return streams


def _settings_for(card: VoiceCard, name: str, first: VoiceCard) -> StreamCard:
    """A voice's settings for the first one's stream, or the first's own if they cannot apply."""
    own = card.streams.get(name)
    if own is None or (name == SPECTRUM and own.gv != first.streams[name].gv):
        return first.streams[name]
    if not own.gv_limits or name != SPECTRUM or card.space == first.space:
        return own
    # Orders are chosen to reach the same detail, so a cepstrum's place among them carries over.
    places = np.linspace(0, card.space.order, first.space.order + 1).round().astype(int)
    return own.model_copy(update={"gv_limits": tuple(own.gv_limits[at] for at in places)})


def _mixed(values: Sequence[Any], shares: Floats) -> Any:
    """Empty limits stand for a rule, which cannot be averaged: then the heaviest voice decides."""
    used = [(value, share) for value, share in zip(values, shares, strict=True) if share]
    distinct = {value for value, _ in used}
    if len(distinct) == 1 or () in distinct:
        return values[int(shares.argmax())]
    mean = np.round(sum(share * np.array(value) for value, share in used), 6).tolist()
    return tuple(map(tuple, mean)) if isinstance(mean, list) else mean
