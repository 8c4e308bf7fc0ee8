"""`voicezoo stimuli`: the speech that listeners compare with the average voice's (Figure 3)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from voicezoo.plugin import (
    Synthesiser,
    Transforms,
    Utterance,
    Voice,
    VoicezooError,
    counted,
    load_voice,
    make_folder,
    plain_voice,
    read_labels,
    read_pairs,
    tell,
    unknown,
)
from voicezoo.training import CorpusOptions, Run, prepare_for, read_corpora
from voicezoo_quality.model import ALL
from voicezoo_quality.training.ratings import STREAMS, quoted
from voicezoo_quality.training.speakers import adapt_each, only

REFERENCE = "average"


def stimulus_voice(base: Voice, speaker: Transforms, stream: str) -> Voice:
    """Type I has `all` of a speaker's streams. Type II has one, and the base's for the rest."""
    if stream != ALL:
        gv = {name: factors for name, factors in speaker.gv.items() if name == stream}
        speaker = replace(speaker, streams={stream: speaker.streams[stream]}, gv=gv)
    return speaker.apply(base)


def stimuli(
    sources: Annotated[list[str], Argument(metavar="CORPUS...", help="The speakers' recordings.")],
    output: Annotated[Path, Option("--output", "-o", help="For OUT/<speaker>/<stream>/<id>.wav.")],
    batch: Annotated[Path | None, Option(help="id|text lines to speak.")] = None,
    labels: Annotated[Path | None, Option(help="A folder of label files to speak.")] = None,
    base: Annotated[str, Option(help="The average voice.")] = "average",
    speaker: Annotated[list[str] | None, Option(help="Only these speakers.")] = None,
    stream: Annotated[
        list[str] | None, Option(help="Only these: all (Type I), or a stream (Type II).")
    ] = None,
    jobs: Annotated[int | None, Option(min=1, help="Processes; by default, one a core.")] = None,
) -> None:
    """Render the speech that listeners rate for `train quality`.

    The average voice is adapted to each speaker. Its own speech goes in OUT/average/all.
    """
    # Only trees are adapted: a blend would ignore them, and a refiner would pull them back.
    voice, texts = plain_voice(load_voice(base)), _texts(batch, labels)
    streams = _chosen("stream", stream, [ALL, *(name for name in STREAMS if name in voice.streams)])
    corpus = read_corpora(sources, CorpusOptions())
    speakers = _chosen("speaker", speaker, [each.speaker for each in corpus.recordings])
    _check_names("id", texts)
    _check_names("speaker", speakers, taken=[REFERENCE])
    for name, text in texts.items():
        try:
            list(Synthesiser(voice, {}).sentences(text))
        except VoicezooError as error:
            raise VoicezooError(f"{name}: {error}") from error
    make_folder(output)

    with Run.on_workers(jobs, tell=tell) as run:
        voice, dataset = prepare_for(run, only(corpus, speakers), CorpusOptions(), voice)
        adapted = adapt_each(run, voice, dataset.examples)
    _speak(voice, texts, output / REFERENCE / ALL)
    for name, own in counted(adapted.items(), "Speakers", len(adapted)):
        for each in streams:
            _speak(stimulus_voice(voice, own.transforms, each), texts, output / name / each)
    tell(f"wrote {len(texts) * (1 + len(adapted) * len(streams))} files in {output}")


def _texts(batch: Path | None, labels: Path | None) -> Mapping[str, str | Utterance]:
    if batch and not labels:
        return read_pairs(batch)
    if batch or not labels:
        raise VoicezooError("give what to speak with either --batch or --labels")
    if not (paths := sorted(labels.glob("*.[lL][aA][bB]"))):
        raise VoicezooError(f"there are no .lab files in {labels}")
    return {path.stem: Utterance(read_labels(path).labels) for path in paths}


def _chosen(what: str, asked: list[str] | None, known: list[str]) -> list[str]:
    for name in asked or ():
        if name not in known:
            raise unknown(what, name, set(known))
    return list(dict.fromkeys(asked or known))


def _check_names(what: str, names: Iterable[str], taken: Iterable[str] = ()) -> None:
    """Some file systems ignore case."""
    seen = {"", ".", "..", *taken}
    for name in names:
        if name.casefold() in seen or set(name) & set("/\\\0"):
            raise VoicezooError(f"the {what} {quoted([name])} cannot name a file here: rename it")
        seen.add(name.casefold())


def _speak(voice: Voice, texts: Mapping[str, str | Utterance], folder: Path) -> None:
    make_folder(folder)
    for name, text in texts.items():
        voice.say(text).save(folder / f"{name}.wav")
