"""A guess at the pronunciation of a word that no lexicon has."""

from base64 import b64decode, b64encode
from functools import lru_cache

from voicezoo_english.dictionary import gruut_file
from voicezoo_english.phones import Sounds, from_lexicon_ipa, with_one_primary


@lru_cache(maxsize=2048)
def guess(word: str) -> Sounds:
    import pycrfsuite

    tagger = pycrfsuite.Tagger()
    tagger.open(str(gruut_file("g2p/model.crf")))
    letters = [b64encode(letter.encode()).decode() for letter in word]
    rows = []
    for i, letter in enumerate(letters):
        row = ["bias", f"grapheme:{letter}"] + ["begin"] * (i == 0) + ["end"] * (i == len(word) - 1)
        near = (k for k in (-3, -2, -1, 1, 2, 3) if 0 <= i + k < len(word))
        rows.append(row + [f"grapheme{k:+d}:{letters[i + k]}" for k in near])
    symbols = "|".join(b64decode(tag).decode() for tag in tagger.tag(rows)).split("|")
    return with_one_primary(tuple(from_lexicon_ipa(s) for s in symbols if s != "_"))
