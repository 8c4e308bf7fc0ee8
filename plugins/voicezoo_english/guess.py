"""A guess at the pronunciation of a word that no lexicon has.

A small neural network gives each letter none, one or two phones. It works from the end of the word
backwards, because English stress depends on endings. `zoo/recipes/english_guess.py` trains it.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from safetensors import safe_open

from voicezoo.plugin import Floats, Ints
from voicezoo_english.phones import Sounds, sounds, with_one_primary

WEIGHTS = Path(__file__).with_name("guess.safetensors")
_REACH = 6
_ENDS = 4
_SYMBOLS = 27
"""The alphabet, and a blank for beyond the word."""
LETTER_INPUTS = (2 * _REACH + 1 + 2 * _ENDS + 2) * _SYMBOLS
MEMORY = 2
"""How many of its own last answers the network sees."""
RHYTHMS = 25
_BEAM = 3


def letter_inputs(word: str) -> Ints:
    """(letters, inputs): the letters near each one, the word's two ends, and its place."""
    size = len(word)
    padded = np.zeros(size + 2 * _REACH, np.int64)
    padded[_REACH:-_REACH] = np.frombuffer(word.encode(), np.uint8) - (ord("a") - 1)
    place = np.arange(size)[:, None]
    ends = np.concatenate([padded[_REACH:][:_ENDS], padded[:-_REACH][-_ENDS:]])
    counts = np.minimum(np.hstack([place, size - 1 - place]), _SYMBOLS - 1)
    rows = np.hstack([padded[place + np.arange(2 * _REACH + 1)], np.tile(ends, (size, 1)), counts])
    return rows + _SYMBOLS * np.arange(rows.shape[1])


def history_inputs(answers: Sequence[int], said: Sounds, kinds: int) -> list[int]:
    """The last answers, and the rhythm of `said`, which is the rest of the word."""
    last = [kinds] * MEMORY + list(answers)
    levels = [sound[2] for sound in said if len(sound) == 3]
    until_primary = min(levels.index("1"), 3) + 1 if "1" in levels else 0
    rhythm = 5 * min(len(levels), 4) + until_primary
    remembered = [LETTER_INPUTS + RHYTHMS + k * (kinds + 1) + last[-1 - k] for k in range(MEMORY)]
    return [LETTER_INPUTS + rhythm, *remembered]


class Network(NamedTuple):
    weights: Mapping[str, Floats]
    answers: Sequence[Sounds]

    def say(self, word: str) -> Sounds:
        """A beam search over the letters of a word of `a` to `z`."""
        weights, kinds = self.weights, len(self.answers)
        paths: list[tuple[tuple[int, ...], Sounds]] = [((), ())]
        scores = np.zeros(1)
        for seen in weights["input"][letter_inputs(word)].sum(1, dtype=np.float32)[::-1]:
            history = [history_inputs(*path, kinds) for path in paths]
            first = np.maximum(seen + weights["input"][history].sum(1, dtype=np.float32), 0)
            second = np.maximum(first @ weights["hidden"] + weights["hidden_bias"], 0)
            logits = second @ weights["output"]
            logits -= logits.max(1, keepdims=True)
            totals = (scores[:, None] + logits - np.log(np.exp(logits).sum(1))[:, None]).ravel()
            best = np.argpartition(-totals, _BEAM)[:_BEAM]
            scores = totals[best]
            paths = [
                ((*paths[path][0], answer), self.answers[answer] + paths[path][1])
                for path, answer in (divmod(index, kinds) for index in best.tolist())
            ]
        return with_one_primary(paths[int(scores.argmax())][1])


@cache
def network() -> Network:
    with safe_open(WEIGHTS, "numpy") as file:
        # Only a few rows of the largest table are used at a time, so it stays in half precision.
        weights = {"input": file.get_tensor("input")}
        for name in ("hidden", "hidden_bias", "output"):
            weights[name] = file.get_tensor(name).astype(np.float32)
        return Network(weights, [sounds(text) for text in file.metadata()["answers"].split(",")])


def guess(word: str) -> Sounds:
    return network().say(word)
