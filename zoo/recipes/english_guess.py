"""Train and measure the English guess for unknown words. It takes about two minutes of one core.

    python zoo/recipes/english_guess.py [--measure]

The data is the letter-to-phone alignment of gruut-lang-en's lexicon (MIT), which derives from the
CMU Pronouncing Dictionary. One word in twenty is held out, also from the network that ships.
"""

import sqlite3
import sys
import zlib
from collections import Counter
from collections.abc import Callable

import numpy as np
from safetensors.numpy import save_file
from scipy.sparse import csr_array

from voicezoo.plugin import Floats, Ints
from voicezoo_english import guess
from voicezoo_english.dictionary import entries, gruut_file
from voicezoo_english.phones import Sounds, from_lexicon_ipa, split_stress
from voicezoo_english.pronounce import compound, derived, listed

WIDTH = 320
EPOCHS = 7
BATCH = 512
LEARNING_RATE = 3e-3
RAREST_ANSWER = 20


def held_out(word: str) -> bool:
    return zlib.crc32(word.encode()) % 20 == 0


def alignments() -> dict[str, list[Sounds]]:
    """Each word's phones, letter by letter. The first letter of a pair has the pair's phones."""
    database = sqlite3.connect(gruut_file("lexicon.db").as_uri() + "?immutable=1", uri=True)
    aligned = {}
    for word, text in database.execute("SELECT word, alignment FROM g2p_alignments"):
        answers: list[Sounds] = []
        for letters, phones in (pair.split("}") for pair in text.split()):
            answers.append(tuple(from_lexicon_ipa(p) for p in phones.split("|") if p != "_"))
            answers += [()] * letters.count("|")
        if word.isascii() and word.isalpha() and len(answers) == len(word):
            aligned[word] = answers
    return aligned


def examples(aligned: dict[str, list[Sounds]], answers: list[Sounds]) -> tuple[Ints, Ints]:
    """(letters, inputs) and each letter's right answer."""
    numbers = {answer: number for number, answer in enumerate(answers)}
    letters, histories, targets = [], [], []
    for word, parts in aligned.items():
        if not all(part in numbers for part in parts):
            continue
        letters.append(guess.letter_inputs(word)[::-1].astype(np.int16))
        given: list[int] = []
        said: Sounds = ()
        for part in reversed(parts):
            histories.append(guess.history_inputs(given, said, len(answers)))
            given.append(numbers[part])
            said = part + said
        targets += given
    return np.hstack([np.vstack(letters), np.array(histories, np.int16)]), np.array(targets)


def gradients(weights: dict[str, Floats], inputs: Ints, targets: Ints) -> dict[str, Floats]:
    """Of the mean cross-entropy."""
    rows = np.arange(0, inputs.size + 1, inputs.shape[1])
    shape = (len(inputs), len(weights["input"]))
    active = csr_array((np.ones(inputs.size, np.float32), inputs.ravel(), rows), shape=shape)
    first = np.maximum(active @ weights["input"], 0)
    second = np.maximum(first @ weights["hidden"] + weights["hidden_bias"], 0)
    logits = second @ weights["output"]
    error = np.exp(np.maximum(logits - logits.max(1, keepdims=True), -30))
    error /= error.sum(1, keepdims=True)
    error[np.arange(len(targets)), targets] -= 1
    error /= len(targets)
    at_second = error @ weights["output"].T * (second > 0)
    at_first = at_second @ weights["hidden"].T * (first > 0)
    return {
        "input": active.T @ at_first,
        "hidden": first.T @ at_second,
        "hidden_bias": at_second.sum(0),
        "output": second.T @ error,
    }


def train(inputs: Ints, targets: Ints, kinds: int) -> dict[str, Floats]:
    """RMSProp, with a learning rate that falls to nothing."""
    random = np.random.default_rng(0)
    size = guess.LETTER_INPUTS + guess.RHYTHMS + guess.MEMORY * (kinds + 1)
    shapes = {"input": (size, WIDTH), "hidden": (WIDTH, WIDTH), "output": (WIDTH, kinds)}
    weights: dict[str, Floats] = {"hidden_bias": np.zeros(WIDTH, np.float32)}
    for name, shape in shapes.items():
        weights[name] = random.normal(0, 0.06, shape).astype(np.float32)
    squares = {name: np.full_like(values, 1e-5) for name, values in weights.items()}
    order = np.concatenate([random.permutation(len(targets)) for _ in range(EPOCHS)])
    for start in range(0, len(order), BATCH):
        batch = order[start : start + BATCH]
        rate = LEARNING_RATE * (1 - start / len(order))
        for name, gradient in gradients(weights, inputs[batch], targets[batch]).items():
            squares[name] *= 0.995
            squares[name] += 0.005 * gradient * gradient + 1e-14
            weights[name] -= rate * gradient / np.sqrt(squares[name])
    return weights


def report(name: str, say: Callable[[str], Sounds], words: list[str]) -> None:
    """A word is right if it equals any of its entries."""
    phones = stress = 0
    for word in words:
        said = say(word)
        truths = [entry.sounds for entry in entries(word)]
        phones += split_stress(said)[0] in [split_stress(truth)[0] for truth in truths]
        primary = " ".join(said).replace("2", "0")
        stress += primary in [" ".join(truth).replace("2", "0") for truth in truths]
    count = len(words)
    print(f"{name}: {phones / count:.1%} of {count} words; {stress / count:.1%} with main stress")


def as_the_front_end_does(word: str) -> Sounds:
    def look(other: str) -> Sounds | None:
        return None if held_out(other) else listed(other)

    return derived(word, look) or compound(word, look) or guess.guess(word)


def main() -> None:
    aligned = alignments()
    if "--measure" not in sys.argv:
        training = {word: parts for word, parts in aligned.items() if not held_out(word)}
        counts = Counter(part for parts in training.values() for part in parts)
        answers = sorted(part for part, count in counts.items() if count >= RAREST_ANSWER)
        weights = train(*examples(training, answers), len(answers))
        halves = {name: values.astype(np.float16) for name, values in weights.items()}
        save_file(halves, guess.WEIGHTS, {"answers": ",".join(map(" ".join, answers))})
    words = [word for word in aligned if held_out(word)]
    report("network alone", guess.guess, words)
    report("stems and compounds first", as_the_front_end_does, words)


if __name__ == "__main__":
    main()
