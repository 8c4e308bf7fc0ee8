"""`train pool`: speakers in several emotions, from recordings or from finished voices."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import mode
from typing import Any

from pydantic import Field

from voicezoo.plugin import (
    ENGLISH,
    PAUSES,
    ModelOption,
    Voice,
    VoicezooError,
    dialect_of,
    family,
    load_voice,
    plain_voice,
    read_labels,
    unknown,
    warn,
)
from voicezoo.training import (
    Corpus,
    CorpusOptions,
    Dataset,
    Example,
    Recording,
    Run,
    Trainer,
    prepare,
    prepare_for,
    read_corpora,
    train_average,
    train_voice,
    write_textgrids,
)
from voicezoo_blend.distance import comparable
from voicezoo_blend.embedding import provenance
from voicezoo_blend.pool import Member, Pool, PoolCard
from voicezoo_blend.training.foreign import check_can_take, in_terms_of
from voicezoo_blend.training.members import emotion_name, listed, members_of, roster, voices_at
from voicezoo_blend.training.recordings import Groups, adapt_members, compact, levelled

_TEXT = "text"
_LEAST = 3
AMPLE = 200
"""With this many recordings in every member, each is trained from scratch, as in the paper."""


class PoolOptions(CorpusOptions):
    base: ModelOption = Field(
        None, description="The voice to adapt; by default average, or one made from the corpus"
    )
    speakers: str = Field("", description="The speakers to use, comma-separated; by default all")
    members: str = Field("", description="SPEAKER:EMOTION for each voice, comma-separated")
    neutral: str = Field("", description="The neutral style's name, if not neutral or normal")
    confirmed: str = Field(
        "", description="A column of what listeners heard: use only recordings where it agrees"
    )


class PoolTrainer(Trainer):
    options = PoolOptions

    def train(self, sources: Sequence[str], options: PoolOptions, run: Run) -> Pool:
        found = [voices_at(source) for source in sources]
        if not any(found):
            # `limit` counts in each emotion here, or a corpus sorted by emotion would lose some.
            whole = options.model_copy(update={"limit": None})
            return _from_recordings(read_corpora(sources, whole), options, run)
        if not all(found):
            raise VoicezooError("give either corpora or finished voices, and not both")
        return _from_voices([voice for own in found for voice in own], options)


def _wanted(members: Collection[Member], options: PoolOptions) -> list[Member]:
    names, present = listed(options.speakers), {speaker for speaker, _ in members}
    if strangers := [name for name in names if name not in present]:
        raise unknown("speaker", strangers[0], present)
    speakers = roster([member for member in members if not names or member[0] in names])
    return [(speaker, emotion) for speaker, own in speakers.items() for emotion in own]


def _card(members: Iterable[Member], like: Voice, **fields: Any) -> PoolCard:
    shared = like.card.model_dump(include={"language", "labels", "phonemiser", "space"})
    card = PoolCard(speakers=roster(list(members)), **shared, **fields)
    about = f"A pool of {len(card.speakers)} speakers: {', '.join(card.emotions)}."
    controls = {"blend.emotion": card.emotions}
    return card.model_copy(update={"controls": controls, "description": about})


def _from_voices(voices: Sequence[Voice], options: PoolOptions) -> Pool:
    names = members_of(voices, listed(options.members), options.neutral)
    given = dict(zip(names, voices, strict=True))
    kept = {member: _with_monophones(given[member]) for member in _wanted(given, options)}
    comparable([(voice.card, voice.phone_models) for voice in kept.values()])
    for (speaker, _), voice in kept.items():
        _check_alike(voice, next(v for member, v in kept.items() if member[0] == speaker))
    first = next(iter(kept.values()))
    return Pool(_card(kept, first, **provenance(given[m].card for m in kept)), kept)


def _with_monophones(voice: Voice) -> Voice:
    return replace(plain_voice(voice), monophones=voice.phone_models).trimmed()


def _check_alike(voice: Voice, other: Voice) -> None:
    """A difference between two of a speaker's voices must be one of emotion alone."""
    ours, theirs = (each.card.space.model_dump() for each in (voice, other))
    if differing := [f"{k} ({v} and {theirs[k]})" for k, v in ours.items() if v != theirs[k]]:
        raise VoicezooError(
            f"{voice.card.name!r} and {other.card.name!r} are one speaker's, so they need one "
            f"acoustic space, and they differ in {', '.join(differing)}"
        )


def _recordings_by_member(corpus: Corpus, options: PoolOptions) -> dict[Member, list[Recording]]:
    column, groups = options.confirmed.lower(), defaultdict(list)
    if options.members:
        raise VoicezooError("members is for voices; a corpus has speaker and emotion columns")
    if column and not any(column in each.columns for each in corpus.recordings):
        raise VoicezooError(f"the corpus has no column {options.confirmed!r}")
    for each in corpus.recordings:
        written = each.columns.get("emotion") or each.columns.get("style") or ""
        emotion = emotion_name(written, options.neutral)
        if emotion and emotion_name(each.columns.get(column, written), options.neutral) == emotion:
            groups[each.speaker, emotion].append(each)
    if not groups:
        why = f"that {options.confirmed!r} confirms" if column else "column in the corpus's table"
        raise VoicezooError(f"a pool needs speakers and emotions, and there is no emotion {why}")
    kept = {member: groups[member][: options.limit] for member in _wanted(groups, options)}
    return {member: kept[member] for member in _with_enough(kept)}


def _with_enough(groups: Mapping[Member, Sequence[object]]) -> list[Member]:
    enough = [member for member, own in groups.items() if len(own) >= _LEAST]
    if not enough:
        raise VoicezooError(f"a pool needs {_LEAST} usable recordings of each speaker's emotions")
    if short := [":".join(member) for member in groups if member not in enough]:
        warn(f"left out {', '.join(map(repr, short[:8]))}: fewer than {_LEAST} usable recordings")
    return [(speaker, emotion) for speaker, own in roster(enough).items() for emotion in own]


def _from_recordings(corpus: Corpus, options: PoolOptions, run: Run) -> Pool:
    recordings = _recordings_by_member(corpus, options)
    languages = _by_dialect(corpus, [each for own in recordings.values() for each in own])
    alone = not options.base and len(languages) == 1
    ample = alone and min(map(len, recordings.values())) >= AMPLE
    if ample or (alone and not _is_english(next(iter(languages)), options)):
        dataset = prepare(run, next(iter(languages.values())), options)
        groups = levelled(run, _regrouped(dataset.examples, recordings))
        if ample:
            return _from_scratch(run, dataset, groups)
        base, credit = _own_average(run, dataset, groups), ()
    else:
        given = load_voice(options.base or "average")
        base, examples = _prepared_for(run, given, languages, options)
        groups = levelled(run, _regrouped(examples, recordings))
        credit = provenance([given.card])["credit"]
    base = compact(base)
    speakers, styles, examples = adapt_members(run, base, groups)
    write_textgrids(examples, options.textgrids)
    return Pool(_card(styles, base, credit=credit), {}, base, speakers, styles)


def _by_dialect(corpus: Corpus, recordings: Sequence[Recording]) -> dict[str, Corpus]:
    """A corpus for each family of labels, or for text. Each speaker goes with most of theirs."""

    def dialect(recording: Recording) -> str:
        with suppress(VoicezooError):  # the corpus check reports it
            if recording.labels:
                return family(dialect_of(read_labels(recording.labels).labels[0]))
        return _TEXT

    found: dict[str, list[Recording]] = defaultdict(list)
    for speaker in dict.fromkeys(each.speaker for each in recordings):
        own = [each for each in recordings if each.speaker == speaker]
        found[mode(map(dialect, own))] += own
    return {name: replace(corpus, recordings=tuple(own)) for name, own in found.items()}


def _is_english(dialect: str, options: PoolOptions) -> bool:
    return dialect == ENGLISH or (dialect == _TEXT and options.language in ("", "en"))


def _prepared_for(
    run: Run, base: Voice, languages: Mapping[str, Corpus], options: PoolOptions
) -> tuple[Voice, list[Example]]:
    examples: list[Example] = []
    for dialect, corpus in languages.items():
        if dialect in (_TEXT, family(base.card.labels)):
            base, dataset = prepare_for(run, corpus, options, base)
            examples += dataset.examples
        else:
            check_can_take(base, dialect)
            dataset = prepare(run, corpus, options, base.card.space)
            examples += in_terms_of(run, base, dataset.examples)
    return base, examples


def _regrouped(
    examples: Sequence[Example], recordings: Mapping[Member, Sequence[Recording]]
) -> Groups:
    usable = {example.recording.id: example for example in examples if _well_timed(example)}
    groups = {m: [usable[r.id] for r in own if r.id in usable] for m, own in recordings.items()}
    return {member: groups[member] for member in _with_enough(groups)}


def _well_timed(example: Example) -> bool:
    """A phone of over a second has swallowed a pause, and would pass for slow speech."""
    spoken = [phone not in PAUSES for phone in example.utterance.phones]
    frames = example.durations.sum(axis=1)[spoken].max(initial=0)
    return bool(frames * example.features.space.frame_seconds <= 1)


def _from_scratch(run: Run, dataset: Dataset, groups: Groups) -> Pool:
    voices = {
        member: train_voice(run, replace(dataset, examples=tuple(examples)))[0]
        for member, examples in groups.items()
    }
    return Pool(_card(voices, next(iter(voices.values()))), voices)


def _own_average(run: Run, dataset: Dataset, groups: Groups) -> Voice:
    """Each member counts as a speaker, so that neither voices nor emotions shape the trees."""
    examples = tuple(
        replace(example, recording=replace(example.recording, speaker=str(number)))
        for number, own in enumerate(groups.values())
        for example in own
    )
    return train_average(run, replace(dataset, examples=examples))[0]
