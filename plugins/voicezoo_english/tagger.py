"""Parts of speech, from the conditional random field that gruut-lang-en ships."""

import threading
from binascii import b2a_base64
from collections.abc import Sequence
from functools import cache

import pycrfsuite

from voicezoo_english.dictionary import gruut_file

_LOCK = threading.Lock()


@cache
def _model() -> pycrfsuite.Tagger:
    model = pycrfsuite.Tagger()
    model.open(str(gruut_file("pos/model.crf")))
    return model


def _features(word: str) -> dict[str, float]:
    """Named as they were when the model was trained."""
    named = (
        "bias",
        f"word:{b2a_base64(word.encode(), newline=False).decode()}",
        *(f"word[:{size}]:{word[:size]}" for size in (2, 3)),
        *(f"word[-{size}:]:{word[-size:]}" for size in (2, 3)),
    )
    measured = {"len(word)": len(word), "word.ispunctuation": not word[0].isalnum()}
    return dict.fromkeys(named, 1.0) | measured


def tags(words: Sequence[str]) -> list[str]:
    """Each word's Penn Treebank tag."""
    own = [_features(word) for word in words]
    rows = [dict(row) for row in own]
    for i, row in enumerate(rows):
        for step in (-2, -1, 1, 2):
            if 0 <= i + step < len(own):
                row.update({f"{step:+d}:{name}": value for name, value in own[i + step].items()})
    rows[0]["BOS"] = rows[-1]["EOS"] = 1.0
    with _LOCK:
        return list(_model().tag(rows))
