"""What the sources of `train emotion` are: voices or corpora, of one style or many."""

import os
from collections import defaultdict
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from voicezoo.plugin import (
    ModelFolder,
    Voice,
    VoicezooError,
    dialect_of,
    family,
    load_voice,
    read_labels,
)
from voicezoo.training import Corpus, CorpusOptions, Recording, read_corpora
from voicezoo_emotion.training.styles import Naming, in_style, label_of, telling_parts


def voice_at(source: str) -> Voice | None:
    """The voice that a source names, or None if it is a corpus."""
    path = Path(source)
    if not os.path.exists(path):  # noqa: PTH110 - false, not an error, for any odd name
        missing = f"cannot find the corpus or voice {source}"
        if os.path.isdir(path.parent) and len(path.parts) > 1:  # noqa: PTH112
            raise VoicezooError(missing)
        try:
            return load_voice(source)
        except VoicezooError as error:  # it may say how to pull the voice, or what was meant
            raise VoicezooError(f"{missing}\n{error}") from error
    try:
        return load_voice(path.absolute())
    except VoicezooError:
        if path.suffix.lower() == ".htsvoice" or ModelFolder(path).has_card():
            raise
        return None


def source_styles(names: Sequence[str], given: Sequence[str], naming: Naming) -> list[str]:
    """The style of each source, from `-p styles` or else from the sources' names."""
    if given and len(given) != len(names):
        raise VoicezooError(f"styles names {len(given)} styles for {len(names)} sources")
    return [naming.style(name) for name in given or telling_parts(names)]


def read_styled(
    sources: Sequence[str], options: CorpusOptions, given: Sequence[str], naming: Naming
) -> list[Corpus]:
    """Each source's corpus, with ids that are unique among them all and a style in each row."""
    whole = options.model_copy(update={"limit": None})
    corpora = [read_corpora([source], whole) for source in sources]
    recordings = [each for corpus in corpora for each in corpus.recordings]
    unlabelled = len(corpora) > 1 and not (naming.graded or any(map(label_of, recordings)))
    if given or unlabelled:
        styles = source_styles([corpus.root.name for corpus in corpora], given, naming)
        own = [in_style(c.recordings, style) for c, style in zip(corpora, styles, strict=True)]
    else:
        own = [list(corpus.recordings) for corpus in corpora]
    clash = len({each.id for each in recordings}) < len(recordings)
    result = []
    for number, (corpus, members) in enumerate(zip(corpora, own, strict=True), 1):
        prefix = f"{number}_" * clash
        named = [replace(each, id=prefix + each.id) for each in _first(members, options.limit)]
        result.append(replace(corpus, recordings=tuple(named)))
    return result


def _first(recordings: Sequence[Recording], limit: int | None) -> list[Recording]:
    """`limit` counts in each style, or a corpus that is sorted by style would lose some."""
    taken: dict[tuple[str, str], int] = defaultdict(int)
    kept = []
    for each in recordings:
        taken[each.speaker, label_of(each)] += 1
        if limit is None or taken[each.speaker, label_of(each)] <= limit:
            kept.append(each)
    return kept


def by_language(corpora: Sequence[Corpus], used: Container[str]) -> list[Corpus]:
    """The recordings to use, as one corpus for each kind of transcript, in the order given."""
    merged: dict[str, Corpus] = {}
    for corpus in corpora:
        if recordings := tuple(each for each in corpus.recordings if each.id in used):
            kind = _transcripts(recordings)
            first = merged.get(kind, replace(corpus, recordings=()))
            unreadable = {**first.unreadable, **corpus.unreadable}
            merged[kind] = replace(
                first, recordings=first.recordings + recordings, unreadable=unreadable
            )
    return list(merged.values())


def _transcripts(recordings: Sequence[Recording]) -> str:
    files = [each.labels for each in recordings if each.labels]
    for file in files if 2 * len(files) > len(recordings) else ():
        with suppress(VoicezooError):
            return family(dialect_of(read_labels(file).labels[0]))
    return "text"
