"""Whole voices, stored inside another model."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from voicezoo.plugin import Array, Card, Voice


def provenance(cards: Iterable[Card]) -> dict[str, Any]:
    """The licence and credit of what is made from other models."""
    sources = list(cards)
    made_from = (f"Made from {card.name} (licence: {card.licence})." for card in sources)
    credit = (*(line for card in sources for line in card.credit), *made_from)
    licences = dict.fromkeys(name for card in sources for name in card.licence.split(" AND "))
    return {"licence": " AND ".join(licences), "credit": tuple(dict.fromkeys(credit))}


def embedded(voice: Voice) -> dict[str, Array]:
    card = np.frombuffer(voice.card.model_dump_json().encode(), np.uint8)
    return voice.tensors() | {"card": card}


def read_embedded(tensors: Mapping[str, Array], kind: type[Voice] = Voice) -> Voice:
    try:
        card = kind.card_type.model_validate_json(tensors["card"].tobytes())
    except ValueError:
        raise ValueError("the card of a voice inside it is not valid") from None
    voice = kind.from_tensors(card, tensors)
    if phones := voice.monophones:
        for name, tied in voice.streams.items():
            own, size = phones.streams[name], tied.leaves.mean.shape[1]
            fits = own.mean.shape == (len(phones.phones), len(tied.forest.roots), size)
            if not fits or (own.voiced is None) != (tied.leaves.voiced is None):
                raise ValueError(f"the monophones of a voice inside it do not fit its {name}")
    return voice
