"""Pairing a corpus's recordings with their EMA files."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from voicezoo.plugin import Floats, VoicezooError, atomic_file, make_folder
from voicezoo.training import (
    AUDIO_SUFFIXES,
    Corpus,
    Example,
    FileIndex,
    Recording,
    Run,
    audio_info,
    cache_folder,
    walk,
)
from voicezoo_articulation.ema.mview import read_speech
from voicezoo_articulation.ema.sensors import EmaOptions, read_sensors, wanted_sensors
from voicezoo_articulation.mouth import SENSORS

_OWN_SUFFIXES = (".ema", ".pos", ".mat", ".est")
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".bin")
_FOLDERS = ("ema", "pos", "mat")
_COLUMNS = ("ema_file", "ema", "ema file", "ema_path")
_SLACK_SECONDS = 0.05
_MOST_DIFFERENCE = 1 / 6
"""MOCHA-TIMIT's audio runs on past its EMA, but a wrong rate (200 for 250) must be caught."""


def unpacked(source: str, run: Run) -> str:
    """A folder of MVIEW files alone, laid out as a corpus in the cache; any other, as it is."""
    files = list(walk(Path(source).absolute()))
    packed = [file for file in files if file.suffix.lower() == ".mat"]
    if not packed or any(file.suffix.lower() in AUDIO_SUFFIXES for file in files):
        return source
    stamps = repr([(file, file.stat().st_mtime_ns) for file in packed]).encode()
    folder = cache_folder() / "mview" / hashlib.sha256(stamps).hexdigest()[:24]
    folder /= Path(source).resolve().name
    make_folder(folder)
    for file in packed:
        data = file.read_bytes()
        try:
            samples, rate, sentence = read_speech(data, str(file))
        except VoicezooError as error:
            run.tell(f"left out: {error}")
            continue
        stem = "_".join(file.relative_to(Path(source).absolute()).with_suffix("").parts)
        with atomic_file(folder / f"{stem}.wav") as temporary:
            soundfile.write(temporary, samples, rate, "FLOAT")
        for suffix, content in ((".txt", sentence.encode()), (".mat", data)):
            with atomic_file(folder / f"{stem}{suffix}") as temporary:
                temporary.write_bytes(content)
    if not any(folder.iterdir()):
        raise VoicezooError(f"{source} holds no audio, in its own files or in its .mat files")
    return str(folder)


def ema_files(corpus: Corpus, sources: Sequence[str], folder: Path | None) -> dict[str, Path]:
    """By id: the file that a recording's row names, or else one named as its audio is."""
    if folder and not folder.is_dir():
        raise VoicezooError(f"cannot find the folder of EMA files {folder}")
    roots = [Path(source).absolute() for source in sources]
    roots = [root if root.is_dir() else root.parents[root.parent.name == "etc"] for root in roots]
    files = [file for root in ([folder.absolute()] if folder else roots) for file in walk(root)]
    suffixes = (*_OWN_SUFFIXES, *_TEXT_SUFFIXES)
    anywhere = FileIndex(files, suffixes, _FOLDERS)
    # Outside a folder for EMA, a .txt named after a recording is its transcript.
    likely = [
        file
        for file in files
        if folder or file.suffix.lower() != ".txt" or file.parent.name.lower() in _FOLDERS
    ]
    index, found = FileIndex(likely, suffixes, _FOLDERS), {}
    for each in corpus.recordings:
        if named := next(filter(None, map(each.columns.get, _COLUMNS)), None):
            matches = anywhere.matches(named, each.speaker)
            found[each.id] = _nearest(matches, each) if matches else corpus.root / named
        elif matches := index.matches(each.audio.stem, each.speaker):
            found[each.id] = _nearest(matches, each)
    if folder and not found:
        raise VoicezooError(f"{folder} has no EMA file named after a recording")
    return found


def _nearest(files: Sequence[Path], recording: Recording) -> Path:
    def fit(file: Path) -> tuple[int, bool]:
        shared = set(file.parents) & set(recording.audio.parents)
        return len(shared), file.suffix.lower() in _OWN_SUFFIXES

    return max(files, key=fit)


@dataclass(frozen=True)
class _Summary:
    sensors: tuple[str, ...]
    reading: str
    notes: tuple[str, ...]


def _summarise(options: EmaOptions, pair: tuple[Path, Path | None]) -> _Summary | str:
    audio, file = pair
    if file is None:
        return f"{audio} has no EMA file"
    try:
        sensors, seconds = read_sensors(file, options), audio_info(audio).seconds
    except VoicezooError as error:
        return str(error)
    notes = []
    if (difference := abs(sensors.seconds - seconds)) > _SLACK_SECONDS:
        lengths = f"{file} lasts {sensors.seconds:.2f} s, and {audio.name} {seconds:.2f} s"
        if difference > _MOST_DIFFERENCE * seconds:
            return lengths
        notes.append(f"{lengths}; they are taken to start together")
    if sensors.filled:
        gaps = ", ".join(f"{name} {1000 * s:.0f} ms" for name, s in sensors.filled.items())
        notes.append(f"{file}: filled gaps in {gaps}")
    return _Summary(tuple(sensors.tracks), sensors.reading, tuple(notes))


@dataclass(frozen=True)
class Measured:
    """The EMA files that can be used, by id, and the sensors that they all have."""

    files: Mapping[str, Path]
    sensors: tuple[str, ...]
    options: EmaOptions


def survey(run: Run, corpus: Corpus, files: Mapping[str, Path], options: EmaOptions) -> Measured:
    """Read every file before the long work starts, and tell what is wrong with each."""
    pairs = [(each.audio, files.get(each.id)) for each in corpus.recordings]
    results = list(run.map(_summarise, options, pairs, "Reading EMA"))
    read = [result for result in results if isinstance(result, _Summary)]
    counts = Counter(name for summary in read for name in summary.sensors)
    sensors = wanted_sensors(options) or tuple(s for s in SENSORS if 2 * counts[s] >= len(read))
    kept, problems = {}, []
    for each, result in zip(corpus.recordings, results, strict=True):
        if isinstance(result, str):
            problems.append((each.id, result))
        elif missing := [name for name in sensors or SENSORS if name not in result.sensors]:
            why = f"the sensor {missing[0]} is missing, or dead for over a third of the time"
            problems.append((each.id, f"{files[each.id]}: {why}"))
        else:
            kept[each.id] = files[each.id]
            for note in result.notes:
                run.tell(note)
    if not kept:
        reason = next(why for name, why in problems if name in files)
        raise VoicezooError(f"none of the {len(files)} EMA files can be used: {reason}")
    for name, reason in problems:
        run.tell(f"left out {name}: {reason}")
    if not wanted_sensors(options) and (absent := [s for s in SENSORS if s not in sensors]):
        run.tell(f"going without {', '.join(absent)}: most files have no sensor of such a name")
    for reading, count in Counter(summary.reading for summary in read).items():
        run.tell(f"read {count} EMA files with {reading}; sensors: {', '.join(sensors)}")
    return Measured(kept, sensors, options)


def measured_tracks(measured: Measured, example: Example) -> Floats | str:
    """Frames × channels for the part of the recording that is used, or what is wrong."""
    file = measured.files[example.recording.id]
    sensors, speaking = read_sensors(file, measured.options), example.speaking()
    times = (example.frames[0] + np.arange(len(speaking))) * example.features.space.frame_seconds
    if times[speaking].max(initial=0) > sensors.seconds + _SLACK_SECONDS:
        return f"{file} ends before the speech does"
    return sensors.at(measured.sensors, times).astype(np.float32)
