"""Which words take a pitch accent, and how each phrase ends, in ToBI's terms."""

from collections.abc import Sequence

from voicezoo.plugin import Word
from voicezoo_english.function_words import CONTENT, LETTER_NAME, word_class
from voicezoo_english.tables import word_set

FALL, CONTINUE, RISE = "L-L%", "L-H%", "H-H%"

LIGHT = word_set(
    "i me my you your he him she it we us they them there which whom whose than been being do "
    "does did shall upon onto till i'm i've i'll i'd you're you've you'll you'd he's he'll he'd "
    "she's she'll she'd it's it'll we're we've we'll we'd they're they've they'll they'd there's "
    "'em"
)
"""Words that Festival counts as content, but that speakers pass over."""
_HEAVY = word_set("no each another every all both neither many mine without ought")
_HEAVY_AT_END = word_set(
    "in on by up down over under through about before after this that these those yet who what "
    "where how when there do does did"
)
_QUESTION_WORDS = word_set("who whom whose what where how when why which")
_LEAD_INS = word_set("and but so then now well oh to for in on at by with from of")
_ASKING = word_set(
    "is am are was were has have had do does did will would can could shall should may might must "
    "isn aren wasn weren hasn haven don doesn didn won wouldn couldn shouldn"
)


def accents(phrase: Sequence[Word]) -> list[bool]:
    found = [_takes_accent(word) for word in phrase]
    found[0] |= phrase[0].text in _QUESTION_WORDS and "?" in phrase[-1].punctuation
    found[-1] |= phrase[-1].text in _HEAVY_AT_END or not any(found)
    return [
        usual if word.span.accent is None else word.span.accent
        for word, usual in zip(phrase, found, strict=True)
    ]


def _takes_accent(word: Word) -> bool:
    if word.text in _HEAVY or word.part_of_speech == LETTER_NAME:
        return True
    return word_class(word.text) == CONTENT and word.text not in LIGHT


def end_tones(phrases: Sequence[Sequence[Word]]) -> list[str]:
    tones = []
    sentence: list[Word] = []
    for number, phrase in enumerate(phrases, 1):
        sentence += phrase
        marks = phrase[-1].punctuation
        if "?" in marks:
            tones.append(RISE if _asks_yes_or_no(sentence) else FALL)
        elif any(mark in marks for mark in ".!;:"):
            tones.append(FALL)
        else:
            # A piece of a long sentence ends in a comma; a title or a transcript in nothing.
            tones.append(FALL if number == len(phrases) and "," not in marks else CONTINUE)
        if tones[-1] != CONTINUE:
            sentence = []
    return tones


def _asks_yes_or_no(words: Sequence[Word]) -> bool:
    """The last clause that opens as a question decides: "When you go, will you call?"."""
    answer, opening = True, True
    for word in words:
        text = word.text.partition("'")[0]
        if opening and (text in _QUESTION_WORDS or text in _ASKING):
            answer = text in _ASKING
        opening = bool(word.punctuation) or (opening and text in _LEAD_INS)
    return answer
