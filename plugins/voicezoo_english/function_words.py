"""The small words: their classes, and their weak and strong forms."""

from voicezoo_english.phones import Sounds, sounds

CONTENT = "content"
LETTER_NAME = "letter"
"""A content word to the labels, but never mistaken for the words "a" and "I"."""
CLASSES = {
    "in": "of for in on that with by at from as if against about before because under after over "
    "into while without through between among until per up down",
    "to": "to",
    "det": "the a an no some this each another those every all any these both neither many",
    "md": "will may would can could should must ought might",
    "cc": "and but or plus yet nor",
    "wp": "who what where how when",
    "pps": "her his their its our mine",
    "aux": "is am are was were has have had be",
}
"""Festival's guessed parts of speech (`gpos`), on which HTS voices are trained."""

_CLASS_OF = {word: name for name, words in CLASSES.items() for word in words.split()}

# The form in running speech, then the form before a pause, then any others that people say.
_FORMS = {
    "a": "ax0, ey1",
    "am": "ae1 m, ae1 m, ax0 m",
    "an": "ax0 n, ae1 n",
    "and": "ax0 n d, ae1 n d, ax0 n, ae1 n",
    "are": "aa1 r, aa1 r, er0",
    "as": "ae1 z, ae1 z, ax0 z",
    "at": "ae1 t, ae1 t, ax0 t",
    "because": "b ih0 k ah1 z, b ih0 k ao1 z",
    "been": "b ih1 n, b ih1 n, b iy1 n",
    "but": "b ah1 t, b ah1 t, b ax0 t",
    "can": "k ax0 n, k ae1 n",
    "could": "k uh1 d, k uh1 d, k ax0 d",
    "for": "f er0, f ao1 r",
    "from": "f r ah1 m, f r ah1 m, f er0 m",
    "had": "hh ae1 d, hh ae1 d, hh ax0 d, ax0 d",
    "has": "hh ae1 z, hh ae1 z, hh ax0 z, ax0 z",
    "have": "hh ae1 v, hh ae1 v, hh ax0 v, ax0 v",
    "he": "hh iy1, hh iy1, iy0",
    "her": "hh er0, hh er1, er0",
    "him": "hh ih1 m, hh ih1 m, ih0 m",
    "his": "hh ih1 z, hh ih1 z, ih0 z",
    "in": "ih0 n, ih1 n",
    "into": "ih1 n t uw0, ih1 n t uw0, ih1 n t ax0",
    "of": "ax0 v, ah1 v",
    "on": "aa1 n, aa1 n, ao1 n",
    "or": "ao1 r, ao1 r, er0",
    "our": "aw1 er0, aw1 er0, aa1 r",
    "than": "dh ax0 n, dh ae1 n",
    "that": "dh ae1 t, dh ae1 t, dh ax0 t",
    "the": "dh ax0, dh iy1, dh iy0",
    "them": "dh eh1 m, dh eh1 m, dh ax0 m",
    "to": "t ax0, t uw1, t uw0",
    "was": "w ax0 z, w ah1 z, w aa1 z",
    "were": "w er0, w er1",
    "will": "w ih1 l, w ih1 l, w ax0 l",
    "with": "w ih1 th, w ih1 th, w ih1 dh",
    "you": "y uw1, y uw1, y ax0",
    "your": "y ao1 r, y ao1 r, y er0",
}
FORMS = {word: tuple(map(sounds, forms.split(","))) for word, forms in _FORMS.items()}
_BEFORE_VOWEL = {"the": sounds("dh iy0"), "to": sounds("t uw0")}
_STRONG_AFTER_PAUSE = frozenset({"and", "can", "for", "was", "were"})


def word_class(word: str) -> str:
    return _CLASS_OF.get(word, CONTENT)


def form(word: str, *, after_pause: bool, following: Sounds) -> Sounds:
    """How a word of `FORMS` is said before the sounds `following`, which are none at a pause."""
    weak, strong = FORMS[word][:2]
    if not following or (after_pause and word in _STRONG_AFTER_PAUSE):
        return strong
    return _BEFORE_VOWEL.get(word, weak) if len(following[0]) == 3 else weak
