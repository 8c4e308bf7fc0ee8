"""How long a speaker pauses at each kind of punctuation."""

from collections.abc import Sequence

import numpy as np

from voicezoo.hsmm.pauses import BREATH, CLAUSE, COMMA, SENTENCE, inner_pauses
from voicezoo.models.cards import Pauses
from voicezoo.training.corpus.examples import Example

_USUAL_SECONDS = {BREATH: 0.15, COMMA: 0.25, CLAUSE: 0.35, SENTENCE: 0.65}
_USUAL_GROWTH = 0.3
_LEAST_SECONDS = 0.12
"""A shorter silence at a comma is a stop's closure or a catch in the voice, and no pause."""
_PRIOR_PAUSES = 10
"""A corpus of single sentences says little of the gap between two, and so keeps the usual one."""


def learn_pauses(examples: Sequence[Example]) -> Pauses:
    """Regress the logarithm of each pause's length on its kind and on that of its size."""
    kinds = list(_USUAL_SECONDS)
    usual = np.append(np.log(list(_USUAL_SECONDS.values())), _USUAL_GROWTH)
    rows = list(np.eye(len(usual)) * _PRIOR_PAUSES**0.5)
    lengths = list(usual * _PRIOR_PAUSES**0.5)
    for example in examples:
        for pause in inner_pauses(example.utterance):
            length = example.durations[pause.phone].sum() * example.features.space.frame_seconds
            if length >= _LEAST_SECONDS:
                rows.append(np.array([*(kind == pause.kind for kind in kinds), np.log(pause.size)]))
                lengths.append(np.log(length))
    *logs, growth = np.linalg.lstsq(np.array(rows), np.array(lengths))[0]
    seconds = np.exp(logs).clip(0.05, 2).round(3).tolist()
    fields = {"seconds": dict(zip(kinds, seconds, strict=True))}
    return Pauses.model_validate({**fields, "growth": round(float(np.clip(growth, 0, 1)), 2)})
