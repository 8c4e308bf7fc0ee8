"""Plausible contexts that a corpus happens not to have."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import PAUSES

_QUINPHONE = re.compile(
    r"(?P<before>[^-]*?(\w+))-(?P<phone>[^+]+)\+(?P<after>(\w+)=\w+)(?P<rest>.*)"
)


def more_contexts(labels: Sequence[str], count: int) -> list[str]:
    """The labels, then copies in which each phone has neighbours that it had somewhere else.

    A pause stays a pause, so that the place in the phrase still makes sense.
    """
    parsed = [found for found in map(_QUINPHONE.fullmatch, labels) if found]
    sides = [
        [(found["phone"], side, found[next_to] in PAUSES) for side, next_to in _SIDES]
        for found in parsed
    ]
    seen = defaultdict(list)
    for found, keys in zip(parsed, sides, strict=True):
        for key in keys:
            seen[key].append(found[key[1]])
    # Rare neighbours come up more than in the corpus, since it is for them that this is needed.
    choices = {key: texts[::4] + sorted(set(texts)) for key, texts in seen.items()}
    more = list(labels)
    draws = np.random.default_rng(0).integers(0, 2**30, (max(count - len(labels), 0), 2))
    for number, pair in enumerate(draws.tolist() if parsed else ()):
        found, keys = parsed[number % len(parsed)], sides[number % len(parsed)]
        before, after = (choices[k][n % len(choices[k])] for k, n in zip(keys, pair, strict=True))
        more.append(f"{before}-{found['phone']}+{after}{found['rest']}")
    return more


_SIDES = (("before", 2), ("after", 5))
"""Each side's group in the pattern, and that of its nearest phone."""
