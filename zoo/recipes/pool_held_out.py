"""Compare borrowed emotions with the real ones of a corpus's speakers who are not in a pool.

    python zoo/recipes/pool_held_out.py CORPUS POOL [AUDIO]

Each speaker's voice is the pool's base, adapted with their neutral recordings alone. It then says
their emotional recordings' sentences. AUDIO gets METHOD/SPEAKER/EMOTION/ID.wav, for other measures.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from voicezoo.plugin import Synthesiser, Voice, load, print_table
from voicezoo.training import (
    CorpusOptions,
    Example,
    Run,
    estimate_transforms,
    prepare_for,
    read_corpus,
    refine,
    sentence_errors,
    summarise,
)
from voicezoo_blend.pool import NEUTRAL, Member, Pool
from voicezoo_blend.training.blend import emotional_average

Groups = dict[Member, list[Example]]
System = tuple[str, Voice, dict[str, object]]
METHODS: dict[str, dict[str, object]] = {
    "difference": {},
    "difference-1": {"blend.neighbours": 1},
    "interpolation": {"blend.method": "interpolation"},
    "paper": {"blend.method": "interpolation", "blend.variance": "squared"},
}


def held_out(source: str, pool: Pool) -> Groups:
    """Each emotion is prepared apart, so that nothing of it reaches the neutral voices."""
    assert pool.base, "the pool must have been made from recordings"
    corpus, groups = read_corpus(source), defaultdict(list)
    others = [each for each in corpus.recordings if each.speaker not in pool.card.speakers]
    for emotion in (NEUTRAL, *pool.card.emotions):
        own = replace(
            corpus, recordings=tuple(r for r in others if r.columns["emotion"] == emotion)
        )
        for example in prepare_for(Run(), own, CorpusOptions(), pool.base)[1].examples:
            groups[example.speaker, emotion].append(example)
    return dict(groups)


def systems(pool: Pool, neutral: Sequence[Example]) -> Iterator[tuple[str, list[System]]]:
    """For each emotion, the voice and controls of each method."""
    assert pool.base
    voice = refine(Run(), pool.base, estimate_transforms(Run(), pool.base, neutral))
    for emotion in pool.card.emotions:
        average = emotional_average(pool, emotion)
        adapted = estimate_transforms(Run(), average, neutral).transforms.apply(average)
        borrowed = [(n, voice, {"blend.emotion": emotion, **c}) for n, c in METHODS.items()]
        yield emotion, [(NEUTRAL, voice, {}), *borrowed, ("adaptation", adapted, {})]


def main(source: str, pool_name: str, audio: str = "") -> None:
    pool = load(pool_name)
    groups, found = held_out(source, pool), defaultdict(list)
    for speaker in sorted({speaker for speaker, _ in groups}):
        for emotion, methods in systems(pool, groups[speaker, NEUTRAL]):
            for example in groups.get((speaker, emotion), ()):
                natural, seconds = example.tracks(), example.features.space.frame_seconds
                for method, voice, controls in methods:
                    made = Synthesiser(voice, controls, models=[pool]).tracks(example.utterance)
                    scores = sentence_errors(made, natural, seconds)
                    found[emotion, method].append(scores)
                    found["all", method].append(scores)
                    if audio:
                        folder = Path(audio, method, speaker, emotion)
                        folder.mkdir(parents=True, exist_ok=True)
                        speech = voice.say(example.utterance, controls, models=[pool])
                        speech.save(folder / f"{example.recording.id}.wav")
    rows = []
    for key in sorted(found, key=lambda key: key[0]):
        each = summarise(found[key])
        figures = f"{each.mcd:.2f}", f"{each.f0_rmse:.1f}", f"{each.duration_error:.1f}"
        rows.append((*key, each.utterances, *figures))
    print_table(("EMOTION", "METHOD", "CLIPS", "MCD dB", "F0 Hz", "DURATION ms"), rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
