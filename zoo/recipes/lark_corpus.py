"""Has hibari's bundled voice read lark's corpus: lark_corpus.py PROMPTS OUTPUT

PROMPTS has lines of `id|text`. Sentences teach neither words said alone, nor letters, nor the gap
between two sentences, so some of each are added.
"""

import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from string import ascii_uppercase

import numpy as np
from hibari import Hibari
from hibari.tts import write_wav
from numpy.typing import NDArray

SENTENCES, WORDS, SPELLINGS, PAIRS = 3500, 700, 150, 60
LEAD_INS = ("Now we will learn a new one.", "Here is one more.", "You will know my name.")
"""With no stop or hush in them, so that the first silence is the one after them."""
STEP = 240

Samples = NDArray[np.float32]


def alone(teacher: Hibari, text: str, lead_in: str, seed: int) -> Samples | None:
    """A very short text, cut from after a sentence: by itself, the teacher lets it trail off.

    None if no clear pause parts the two.
    """
    phonemes = teacher.phonemize(text)[0].rstrip(".?!") + text[-1]
    samples = teacher.from_phonemes(f"{teacher.phonemize(lead_in)[0]} {phonemes}", seed=seed)
    power = np.square(samples[: len(samples) // STEP * STEP]).reshape(-1, STEP).mean(axis=1)
    silences = np.flatnonzero(np.diff(np.pad(power < power.max() / 1e4, 1))).reshape(-1, 2)
    start, stop = next((gap for gap in silences[1:-1] if gap[1] - gap[0] > 2), (0, 0))
    return samples[(start + 2) * STEP :] if stop - start >= 10 else None


def readings(teacher: Hibari, prompts: list[str]) -> Iterator[tuple[str, Samples | None]]:
    chance = random.Random(0)
    counts = Counter(word for text in prompts for word in re.findall(r"\b[a-z]{2,}\b(?!')", text))
    words = chance.sample([word for word, _ in counts.most_common(4 * WORDS)], WORDS)
    briefs = [f"{letter}." for letter in ascii_uppercase for _ in LEAD_INS]
    briefs += [word.capitalize() + chance.choice("......!?") for word in words]
    for _ in range(SPELLINGS):
        briefs.append(", ".join(chance.choices(ascii_uppercase, k=chance.randint(2, 5))) + ".")
    short = [text for text in prompts if 20 < len(text) < 60]
    pairs = [" ".join(chance.sample(short, 2)) for _ in range(PAIRS)]
    for seed, text in enumerate(prompts + pairs):
        yield text, teacher(text, seed=seed)
    for seed, text in enumerate(briefs):
        yield text, alone(teacher, text, LEAD_INS[seed % len(LEAD_INS)], seed)


def main(prompts: Path, output: Path) -> None:
    rows = prompts.read_text(encoding="utf-8").splitlines()[:SENTENCES]
    listed = []
    (output / "wavs").mkdir(parents=True, exist_ok=True)
    texts = [row.split("|", 1)[1] for row in rows]
    for number, (text, samples) in enumerate(readings(Hibari(), texts)):
        if samples is not None:
            write_wav(str(output / "wavs" / f"lark{number:05}.wav"), samples)
            listed.append(f"lark{number:05}|{text}\n")
    (output / "metadata.csv").write_text("".join(listed), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
