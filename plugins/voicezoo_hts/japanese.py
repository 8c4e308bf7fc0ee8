"""Japanese text to labels, through Open JTalk's front end."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import redirect_stdout
from typing import Any

from voicezoo.plugin import (
    JAPANESE,
    PAUSES,
    FrontEnd,
    Span,
    Utterance,
    VoicezooError,
    Word,
    centre_phone,
    plain,
    require,
)

Piece = tuple[str, Span]

_LONGEST = 200
"""Characters in one utterance. Open JTalk's buffers are of a fixed size."""
_CLAUSE = re.compile(r".{1,100}?(?:[。．！？!?]+[」』）)]*|\.\s|[、，\n]|\Z)|.{100}", re.DOTALL)
_ENDS_SENTENCE = re.compile(r"[。．！？!?][」』）)]*\Z|\.\s\Z")
_KANA = re.compile(r"[ぁ-ゖァ-ヺー]+")
# pyopenjtalk-plus marks exclamations in a field that Open JTalk's voices know only as `xx`.
_EXCLAMATION = re.compile(r"([!#%]\d)_\d")


class Japanese(FrontEnd):
    labels = JAPANESE

    def __init__(self) -> None:
        with redirect_stdout(io.StringIO()):  # its advice on options would corrupt `say -o -`
            self._jtalk = require("pyopenjtalk", "japanese")
        if not hasattr(self._jtalk, "make_phoneme_mapping"):
            raise VoicezooError("this needs pyopenjtalk-plus: pip install 'voicezoo[japanese]'")

    def read(self, spans: Iterable[Span], lexicon: Mapping[str, str]) -> Iterator[Utterance]:
        written = "|".join(map(re.escape, sorted(filter(None, lexicon), key=len, reverse=True)))
        opening = None
        for pieces in _sentences(spans):
            if written:
                pieces = [
                    (re.sub(written, lambda w: _kana(lexicon[w[0]]), t), s) for t, s in pieces
                ]
            utterance, opening = self._utterance(pieces, opening)
            if utterance:
                yield utterance

    def _utterance(
        self, pieces: list[Piece], opening: float | None
    ) -> tuple[Utterance | None, float | None]:
        """A sentence, and the fixed length of the next one's first silence."""
        features: list[Any] = []
        words: list[Word] = []
        breaks = {} if opening is None else {0: opening}  # by the number of words before
        for text, span in pieces:
            found = self._features(text + "、" * bool(span.pause))
            if any(feature["mora_size"] for feature in found):
                for entry in self._jtalk.make_phoneme_mapping(found):
                    if phones := tuple(p for p in entry["phonemes"] if p not in PAUSES):
                        words.append(Word(entry["surface"], phones, span=span))
            features += found
            if span.pause is not None:
                breaks[len(words)] = breaks.get(len(words), 0) + span.pause
        if not words:
            return None, breaks.get(0)
        labels = tuple(_EXCLAMATION.sub(r"\1_xx", one) for one in self._jtalk.make_label(features))
        owners = iter([number for number, word in enumerate(words) for _ in word.phones])
        last = len(words) - 1
        of_phone = [-1 if centre_phone(one) in PAUSES else next(owners, last) for one in labels]
        if len(words) in breaks:  # a break between sentences is shared by their silences
            breaks[len(words)] /= 2
        before = [0, *(owner + 1 for owner in of_phone)]
        seconds = {
            at: breaks[before[at]]
            for at, owner in enumerate(of_phone)
            if owner < 0 and before[at] in breaks
        }
        return Utterance(labels, tuple(words), tuple(of_phone), seconds), breaks.get(len(words))

    def _features(self, text: str) -> list[Any]:
        printable = "".join(character for character in text if character.isprintable())
        return self._jtalk.run_frontend(printable, predict_nani=False) if printable.strip() else []


def _kana(reading: str) -> str:
    """A reading in katakana, which Open JTalk says as it is written."""
    if not _KANA.fullmatch(joined := "".join(reading.split())):
        raise VoicezooError(f"a Japanese reading must be in kana, not {plain(reading)!r}")
    return "".join(chr(ord(kana) + 0x60) if kana <= "ゖ" else kana for kana in joined)


def _sentences(spans: Iterable[Span]) -> Iterator[list[Piece]]:
    """Each sentence's text, in as few pieces as its spans allow: a piece is analysed alone."""
    pieces: list[Piece] = []
    ended = False  # it is held to the end of its line, because a timed pause may follow
    for span in spans:
        clauses = [_kana(span.phones)] if span.phones else _CLAUSE.findall(span.text) or [""]
        unbroken = Span(controls=span.controls)
        for number, clause in enumerate(clauses, 1):
            final = number == len(clauses)
            owner = span if final and span.pause is not None else unbroken
            length = sum(len(text) for text, _ in pieces) + len(clause)
            if length > _LONGEST or (ended and clause.strip()):
                yield pieces
                pieces, ended = [], False
            blank_line = bool(pieces) and not clause.strip() and pieces[-1][0].endswith("\n")
            if pieces and pieces[-1][1].pause is None and pieces[-1][1].controls == span.controls:
                clause = pieces.pop()[0] + clause
            pieces.append((clause, owner))
            if _ENDS_SENTENCE.search(clause) or blank_line or (final and span.ends_sentence):
                ended = True
            if ended and clause.endswith("\n"):
                yield pieces
                pieces, ended = [], False
    if pieces:
        yield pieces
