"""Telling that a corpus is in another language than the one that was given."""

from collections import Counter
from collections.abc import Sequence

from voicezoo.plugin import require
from voicezoo_espeak.scripts import script, scripts_of

_LEAST_LETTERS, _PASSAGE, _MOST_PASSAGES = 200, 100, 40
_PLAINLY = 0.8
# Languages that the identifier cannot be trusted to tell apart.
_KIN = """
    nb no nn da, bs hr sr hbs sl, id ms, af nl, es an gl ext, pt gl, ca oc, el grc, lv ltg,
    ar ary arz, hi mr ne sa gom, bn as, ht gcf gcr, cs sk, bg mk, tr az crh, tt ba, yue zh wuu,
    he hbo, en pcm, uz uzs
"""


def doubt(language: str, transcripts: Sequence[str]) -> str:
    text = " ".join(transcripts[:: 1 + len(transcripts) // 400]).lower()
    scripts = Counter(filter(None, map(script, text)))
    if not scripts:
        return ""
    commonest, count = scripts.most_common(1)[0]
    if commonest not in scripts_of(language) and count > _PLAINLY * scripts.total():
        return f"they are written in {commonest.title().replace('Cjk', 'Chinese')} script"
    main = language.partition("-")[0]
    if scripts.total() < _LEAST_LETTERS or "latn" in language:
        return ""
    identifier = require("py3langid", "languages")
    kin = {main}.union(*(group for group in map(str.split, _KIN.split(",")) if main in group))
    if kin.isdisjoint(code for code, _ in identifier.rank("a")):
        kin = set()  # it will name some neighbour, and only English is plainly a mistake
    step = max(len(text) // _MOST_PASSAGES, _PASSAGE)
    votes = Counter(identifier.classify(text[n : n + step])[0] for n in range(0, len(text), step))
    found, count = votes.most_common(1)[0]
    wrong = found not in kin if kin else found == "en"
    return f"they look like {found!r}" if wrong and count >= _PLAINLY * votes.total() else ""
