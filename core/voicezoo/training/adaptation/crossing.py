"""A base voice for a language that has none, from the nearest phones of a voice in another."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from voicezoo.hsmm.acoustics import DURATION, PITCH, SPECTRUM
from voicezoo.hsmm.arrays import Bools, Ints
from voicezoo.hsmm.labels import IPA, PAUSES
from voicezoo.hsmm.phonelabels import escape_phone, phone_name
from voicezoo.hsmm.phonetic.asking import phone_questions, structure_questions
from voicezoo.hsmm.questions import Questions
from voicezoo.hsmm.trees import Forest, Tied
from voicezoo.models.monophones import Monophones
from voicezoo.models.voice import Voice
from voicezoo.training.alignment.dataset import Dataset
from voicezoo.training.alignment.statistics import gather
from voicezoo.training.estimation.maximisation import cluster, tie
from voicezoo.training.run import Run

_LEAST_SEEN = 3
"""How often a phone must occur to be given leaves of its own."""
_PITCH_MDL, _PITCH_PRIOR = 0.5, 10.0


def borrowed_monophones(base: Voice, phones: Iterable[str]) -> Monophones:
    """For each of `phones`, and each of the base's own in IPA, the nearest that the base has."""
    renaming, own = base.questions.renaming, base.phone_models
    every = {escape_phone(phone_name(phone)) for phone in (*phones, *renaming.known, "pau")}
    names = sorted(phone for phone in every if renaming[phone] in own.phones)
    rows = [own.phones.index(renaming[phone]) for phone in names]
    return Monophones(tuple(names), {name: each[rows] for name, each in own.streams.items()})


def crossed(run: Run, base: Voice, dataset: Dataset) -> Voice:
    """The base, asking about the dataset's phones. Each starts as the nearest of the base's.

    Where several have the same nearest, all but the commonest get a copy of its branches, so that
    adaptation can move them apart. Tones are no phone's neighbour: their trees are grown anew.
    """
    renaming = base.questions.renaming
    counts = Counter(p for each in dataset.examples for p in each.utterance.phones)
    models = borrowed_monophones(base, counts)
    inherited = renaming.questions(base.questions.patterns, models.phones)
    new = phone_questions(models.phones) | structure_questions()
    questions = Questions({f"Base-{name}": own for name, own in inherited.items()} | new, IPA)

    commonest = {renaming[phone]: phone for phone, _ in reversed(counts.most_common())}
    apart = [
        phone
        for phone, count in sorted(counts.items())
        if count >= _LEAST_SEEN and phone not in PAUSES and commonest[renaming[phone]] != phone
    ]
    asks = [list(questions.patterns).index(f"C-Phone_{phone}") for phone in apart]
    possible = questions.possible_answers(apart)
    streams = dict(base.streams)
    for name in (SPECTRUM, DURATION):
        streams[name] = _with_copies(streams[name], asks, possible)
    if any(word.tones for each in dataset.examples for word in each.utterance.words):
        statistics = gather(run, dataset.examples, None)
        answers, pitch = questions.answers(statistics.labels), statistics.streams[PITCH]
        forest = cluster(run, answers, {PITCH: pitch}, _PITCH_MDL)[PITCH]
        streams[PITCH] = tie(PITCH, forest, answers, pitch, _PITCH_PRIOR)
    fields = {key: dataset.card_fields()[key] for key in ("language", "labels", "phonemiser")}
    card = base.card.model_copy(update=fields | {"gv_off": ("*-pau+*",)})
    return replace(
        base, card=card, questions=questions, streams=streams, monophones=models
    ).trimmed()


def _with_copies(tied: Tied, asks: Sequence[int], possible: Bools) -> Tied:
    """Each tree first asks for some phones, and has a copy for each of the part that it reaches."""
    old, sources = tied.forest, list[int]()
    question: list[int] = []
    children: list[list[int]] = []

    def add(asked: int) -> int:
        question.append(asked)
        children.append([0, 0])
        return len(question) - 1

    def copy(root: int, can: Bools) -> int:
        top = [0]
        waiting = [(root, top, 0)]
        while waiting:
            at, parent, side = waiting.pop()
            while at >= 0 and not (ways := can[old.question[at]]).all():
                at = int(old.children[at, ways.argmax()])
            if at < 0:
                parent[side] = ~len(sources)
                sources.append(~at)
            else:
                parent[side] = node = add(int(old.question[at]))
                waiting += [(int(old.children[at, n]), children[node], n) for n in (1, 0)]
        return top[0]

    roots: list[int] = []
    for root in old.roots.tolist():
        roots.append(0)
        parent, side = roots, len(roots) - 1
        for number, asked in enumerate(asks):
            parent[side] = node = add(asked)
            parent, side = children[node], 0
            parent[1] = copy(root, possible[:, :, number])
        parent[side] = copy(root, np.ones(possible.shape[:2], bool))
    arrays: list[Ints] = [np.array(each, np.int32) for each in (roots, question, children)]
    return Tied(Forest(arrays[0], arrays[1], arrays[2].reshape(-1, 2)), tied.leaves[sources])
