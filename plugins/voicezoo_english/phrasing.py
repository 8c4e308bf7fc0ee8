"""Where a speaker would breathe in a long stretch without punctuation."""

from collections.abc import Sequence

from voicezoo_english.function_words import CONTENT, word_class
from voicezoo_english.intonation import LIGHT
from voicezoo_english.tables import word_list

LONGEST_PHRASE = 17
_SHORTEST_PHRASE = 4
_OPENS = {
    **dict.fromkeys(word_list("but because although though whereas unless while which until"), 5),
    **dict.fromkeys(word_list("when where who if so since after before whether"), 4),
    **dict.fromkeys(word_list("and or that as then"), 3),
    **dict.fromkeys(word_list("with without for from in on at by during into through to"), 2),
    **dict.fromkeys(word_list("i he she we they is was are were has had will would"), 1.5),
    **dict.fromkeys(["the", "a", "an"], 1),
}
"""How strongly a word suggests that a phrase starts with it."""


def best_break(words: Sequence[str]) -> int:
    """The index of the word before which to break: at a likely word, and near the middle."""

    def merit(index: int) -> float:
        last = words[index - 1]
        dangling = word_class(last) != CONTENT or last in _OPENS or last in ("my", "your")
        off_centre = abs(index / len(words) - 0.5)
        return _OPENS.get(words[index], 0) - 6 * dangling - (last in LIGHT) - 6 * off_centre

    return max(range(_SHORTEST_PHRASE, len(words) - _SHORTEST_PHRASE + 1), key=merit)


def breaks(words: Sequence[str]) -> list[int]:
    if len(words) <= LONGEST_PHRASE:
        return []
    cut = best_break(words)
    return [*breaks(words[:cut]), cut, *(cut + index for index in breaks(words[cut:]))]
