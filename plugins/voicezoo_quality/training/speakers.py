"""The speakers of some corpora, and the base voice adapted to each."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from voicezoo.plugin import Voice
from voicezoo.training import (
    AdaptationSettings,
    Adapted,
    Corpus,
    Example,
    Recording,
    Run,
    transforms_by_group,
)


def only(corpus: Corpus, speakers: Collection[str]) -> Corpus:
    kept = tuple(each for each in corpus.recordings if each.speaker in speakers)
    return replace(corpus, recordings=kept)


def source_numbers(recordings: Iterable[Recording], sources: Sequence[str]) -> dict[str, int]:
    """Which source each speaker is from: the one that shares most of their audio's path."""
    roots = [Path(os.path.abspath(source)) for source in sources]  # noqa: PTH100 (keeps links)

    def number(audio: Path) -> int:
        shared = [len({*audio.parents} & {root, *root.parents}) for root in roots]
        return shared.index(max(shared))

    audio = {each.speaker: each.audio for each in recordings}
    return {speaker: number(path) for speaker, path in audio.items()}


def by_speaker(examples: Iterable[Example]) -> dict[str, list[Example]]:
    groups = defaultdict(list)
    for example in examples:
        groups[example.speaker].append(example)
    return dict(groups)


def adapt_each(run: Run, base: Voice, examples: Iterable[Example]) -> dict[str, Adapted]:
    return transforms_by_group(run, base, by_speaker(examples), AdaptationSettings(passes=2))
