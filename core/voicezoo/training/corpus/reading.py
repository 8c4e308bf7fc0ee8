"""A folder of recordings and what they say, in whichever layout. Reading it opens no audio."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from voicezoo.errors import VoicezooError, VoicezooWarning, warn
from voicezoo.formats.labelfiles import looks_like_labels
from voicezoo.formats.tables import read_table
from voicezoo.formats.textfiles import printable, read_text
from voicezoo.training.corpus import layouts
from voicezoo.training.corpus.audio import AUDIO_SUFFIXES
from voicezoo.training.corpus.files import FileIndex, folded, walk
from voicezoo.training.corpus.layouts import Entry

_AUDIO_FOLDERS = ("wav", "wavs", "audio", "clips", "flac", "recordings")
_AUDIO_FOLDER = re.compile("|".join(_AUDIO_FOLDERS) + r"|wav_?\d\w*", re.IGNORECASE)
_LABEL_FOLDERS = ("lab", "labels")
_TEXT_FOLDERS = ("txt", "text", "transcripts")


@dataclass(frozen=True)
class Recording:
    id: str
    """Unique in its corpus, and safe as a file name."""
    audio: Path
    text: str | None
    labels: Path | None
    speaker: str
    columns: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Its whole row, if the corpus has a table."""


@dataclass(frozen=True)
class Corpus:
    root: Path
    layout: str
    """`festvox`, `ljspeech`, `table`, `librispeech`, `beside`, or `folders` of such corpora."""
    recordings: tuple[Recording, ...]
    speakers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The rows of speakers.csv, by speaker."""
    unlisted: tuple[Path, ...] = ()
    """Audio that has no transcript or labels, or that the list leaves out."""
    unreadable: Mapping[Path, str] = field(default_factory=dict)
    """Why a recording's own transcript file could not be read, by its audio."""


def read_corpus(path: str | os.PathLike[str], labels: Path | None = None) -> Corpus:
    """Read a corpus's folder, or its list of recordings. `labels` is a folder of `.lab` files."""
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        raise VoicezooError(f"cannot find the corpus {path}")
    if labels is not None and not os.path.isdir(labels):  # noqa: PTH112
        raise VoicezooError(f"cannot find the folder of labels {labels}")
    # Absolute, so that workers find the files from any folder; a link keeps its own name.
    root, listing = Path(os.path.abspath(path)), None  # noqa: PTH100
    if not root.is_dir():
        root, listing = root.parents[root.parent.name == "etc"], root
    given = None if labels is None else _label_index(list(walk(Path(labels).absolute())))
    # A thousand transcripts in one code page need not each say so.
    with warnings.catch_warnings(record=True, action="always", category=VoicezooWarning) as caught:
        corpus = _Folder(root, list(walk(root)), given).read(listing)
    if messages := list(dict.fromkeys(str(warning.message) for warning in caught or ())):
        warn(messages[0] + f" (and {len(messages) - 1:,} more like this)" * (len(messages) > 1))
    if not corpus.recordings:
        raise VoicezooError(_why_empty(path, corpus))
    if given and not any(recording.labels for recording in corpus.recordings):
        raise VoicezooError(f"{labels} has no .lab file named after a recording of {path}")
    return replace(corpus, recordings=_with_unique_ids(corpus.recordings, root))


def _label_index(files: Sequence[Path]) -> FileIndex:
    return FileIndex(files, (".lab",), ("full", *_LABEL_FOLDERS))


class _Folder:
    def __init__(self, root: Path, files: list[Path], given_labels: FileIndex | None):
        self.root, self.files, self.given_labels = root, files, given_labels
        self.audio = FileIndex(files, AUDIO_SUFFIXES, _AUDIO_FOLDERS)
        self.labels = _label_index([f for f in files if self._lies_in(f, _LABEL_FOLDERS)])
        self.texts = FileIndex([f for f in files if self._lies_in(f, _TEXT_FOLDERS)], [".txt"], [])
        self.by_name = {folded(str(file)): file for file in files}
        self.unreadable: dict[Path, str] = {}

    def read(self, listing: Path | None) -> Corpus:
        named, others = layouts.list_files(self.root, self.files)
        if listing := listing or next(iter(named), None):
            return self._listed(*layouts.read_list(listing), listing)
        if chapters := [file for file in self.files if file.name.endswith(".trans.txt")]:
            entries = [entry for file in chapters for entry in layouts.librispeech(file)]
            return self._listed("librispeech", entries, self.root)
        if parts := list(self._parts()):
            return self._joined(parts)
        beside = self._beside()
        return beside if beside.recordings else self._guessed(others) or beside

    def _listed(self, layout: str, entries: Sequence[Entry], source: Path) -> Corpus:
        recordings = [self._recording(self._audio_of(entry, source), entry) for entry in entries]
        if (
            entries
            and entries[0].columns
            and "text" not in entries[0].columns
            and not any(r.text or r.labels for r in recordings)
        ):
            columns = printable(", ".join(entries[0].columns), 120)
            raise VoicezooError(f"{source} has no 'text' column; it has: {columns}")
        return self._corpus(layout, recordings)

    def _guessed(self, candidates: Sequence[Path]) -> Corpus | None:
        """The one file, whatever its name, that lists this folder's audio."""
        found, errors = {}, []
        for file in candidates:
            try:
                layout, entries = layouts.read_list(file)
            except VoicezooError as error:
                errors += [error] * (file.suffix.lower() != ".txt")
                continue
            if any((e.text or e.label_file) and self.audio.matches(e.name) for e in entries):
                found[file.name] = (layout, entries, file)
        if len(found) > 1:
            names = printable(", ".join(found), 120)
            raise VoicezooError(f"{self.root} has several lists ({names}); name the one to use")
        if errors and not found:
            raise errors[0]
        return self._listed(*found.popitem()[1]) if found else None

    def _beside(self) -> Corpus:
        """Audio with a `.txt` or `.lab` of the same name."""
        found = (
            self._recording(file, Entry("", speaker=self._speaker_of(file)))
            for file in self.audio.files
        )
        recordings = [r for r in found if r.text or r.labels or r.audio in self.unreadable]
        # A transcript among the others whose audio is gone is a recording too, for the check.
        like = {recording.audio.parent: recording for recording in recordings}
        for file in self.files:
            is_note = re.match(r"readme|licen[cs]e|copying|notes?\b", file.name, re.I)
            if file.parent in like and file.suffix.lower() in (".txt", ".lab") and not is_note:
                stem = re.sub(r"\.(normalized|original)$", "", file.stem)
                if all(
                    audio.parent != file.parent
                    for audio in self.audio.matches(str(file.with_name(stem)))
                ):
                    other = like[file.parent]
                    audio = file.with_name(stem + other.audio.suffix)
                    recordings.append(self._recording(audio, Entry("", speaker=other.speaker)))
        return self._corpus("beside", list({r.audio: r for r in recordings}.values()))

    def _parts(self) -> Iterator[Corpus]:
        """The folders that have lists of their own."""
        inside: dict[Path, list[Path]] = {}
        for file in self.files:
            if file.parent != self.root:
                inside.setdefault(self.root / file.parts[len(self.root.parts)], []).append(file)
        for folder, files in inside.items():
            if layouts.list_files(folder, files)[0] and any(
                file.suffix.lower() in AUDIO_SUFFIXES for file in files
            ):
                yield _Folder(folder, files, self.given_labels).read(None)

    def _joined(self, parts: Sequence[Corpus]) -> Corpus:
        for part in parts:
            self.unreadable.update(part.unreadable)
        whole = self._corpus("folders", [r for part in parts for r in part.recordings])
        speakers = {name: row for part in (*parts, whole) for name, row in part.speakers.items()}
        return replace(whole, speakers=speakers)

    def _corpus(self, layout: str, recordings: Sequence[Recording]) -> Corpus:
        used = {recording.audio for recording in recordings}
        # A Festvox voice keeps other forms of each recording, in folders beside wav/.
        stems = {audio.stem for audio in used} if layout == "festvox" else ()
        unlisted = tuple(f for f in self.audio.files if f not in used and f.stem not in stems)
        speakers = self._speakers({recording.speaker for recording in recordings})
        return Corpus(self.root, layout, tuple(recordings), speakers, unlisted, self.unreadable)

    def _speakers(self, known: set[str]) -> dict[str, Mapping[str, str]]:
        file = self._file(self.root / "speakers.csv") or self._file(self.root / "speakers.tsv")
        if not file:
            return {}
        rows = read_table(
            file, ["speaker"], {"speaker": (*layouts.SPEAKER_NAMES, "id", "name")}
        ).rows
        spelling = {name.lstrip("0"): name for name in sorted(known)}  # spreadsheets drop zeros
        return {
            name if name in known else spelling.get(name.lstrip("0"), name): dict(row)
            for row in rows
            if (name := row["speaker"])
        }

    def _audio_of(self, entry: Entry, source: Path) -> Path:
        written = self.root / entry.name.replace("\\", "/")
        if os.path.isfile(written):  # noqa: PTH113
            return Path(os.path.normpath(written))
        matches = self.audio.matches(entry.name, entry.speaker)
        if len({file.parent for file in matches}) > 1:
            raise VoicezooError(
                f"{source}: '{printable(entry.name)}' could be {matches[0]} or {matches[-1]}; "
                "give its path"
            )
        # If its folder is there without it, a namesake elsewhere is another recording.
        gone = written.parent != self.root and os.path.isdir(written.parent)  # noqa: PTH112
        if matches and not (gone and folded(str(matches[0].parent)) != folded(str(written.parent))):
            return min(matches, key=lambda file: file.suffix.lower() not in (".wav", ".flac"))
        return written

    def _recording(self, audio: Path, entry: Entry) -> Recording:
        stem = self.audio.stem(audio.name)
        text, labels = entry.text, None
        for file in self._companions(audio, entry):
            try:
                content = read_text(file)
            except VoicezooError as error:
                self.unreadable[audio] = str(error)
                continue
            if file.suffix.lower() == ".lab" and looks_like_labels(content):
                labels = labels or file
            else:
                text = text.strip() or content
        if self.given_labels:
            labels = self._named_after(audio, self.given_labels, entry.speaker)
        elif entry.label_file:
            written = self.root / entry.label_file.replace("\\", "/")
            labels = self._file(written) or labels or written
        speaker = entry.speaker or self.root.name
        return Recording(
            stem, audio, " ".join(text.split()) or None, labels, speaker, entry.columns
        )

    def _companions(self, audio: Path, entry: Entry) -> Iterator[Path]:
        """The transcript and label files named after a recording, the most trusted first."""
        suffixes = (".lab",) if entry.text else (".normalized.txt", ".txt", ".lab")
        indexes = (self.labels,) if entry.text else (self.texts, self.labels)
        beside = [self._file(audio.parent / (self.audio.stem(audio.name) + s)) for s in suffixes]
        apart = [self._named_after(audio, index, entry.speaker) for index in indexes]
        yield from dict.fromkeys(filter(None, (*beside, *apart)))

    def _named_after(self, audio: Path, index: FileIndex, speaker: str) -> Path | None:
        stem, folders = self.audio.stem(audio.name), self._folders(audio)
        matches = index.matches("/".join((*folders, stem)), speaker)
        if folders and self.audio.is_shared(stem):  # not another speaker's file of that name
            matches = [file for file in matches if {folders[-1], speaker} & set(file.parts)]
        return matches[0] if len(matches) == 1 else None

    def _speaker_of(self, audio: Path) -> str:
        """A folder for each speaker, as the Montreal Forced Aligner, VCTK and LibriTTS have it."""
        folders = self._folders(audio)
        prefixes = [name for name in folders if audio.name.startswith(f"{name}_")]
        return (*prefixes, *folders, "")[0]

    def _folders(self, audio: Path) -> list[str]:
        """The folders between the root and a recording, less those that only mean "audio"."""
        parts = audio.relative_to(self.root).parts[:-1] if audio.is_relative_to(self.root) else ()
        return [name for name in parts if not _AUDIO_FOLDER.fullmatch(name)]

    def _file(self, path: Path) -> Path | None:
        return self.by_name.get(folded(str(path)))

    def _lies_in(self, file: Path, folders: Sequence[str]) -> bool:
        return any(part.lower() in folders for part in file.parts[len(self.root.parts) : -1])


def _with_unique_ids(recordings: Sequence[Recording], root: Path) -> tuple[Recording, ...]:
    """In order of id, so that the order of a list's lines changes nothing."""
    namesakes = Counter(folded(name) for name, _ in {(r.id, r.audio) for r in recordings})
    taken: set[str] = set()
    named = []
    for recording in sorted(recordings, key=lambda each: (each.id, each.audio)):
        parts = [recording.id]
        if namesakes[folded(recording.id)] > 1 and recording.audio.is_relative_to(root):
            folders = recording.audio.relative_to(root).parts[:-1]
            parts[:0] = (name for name in folders if name not in _AUDIO_FOLDERS)
        base = (
            re.sub(r"[^\w.+-]|^[.+-]", "_", "_".join(parts)).encode()[-180:].decode(errors="ignore")
        )
        name, copies = base or "_", 1
        while folded(name) in taken:
            copies += 1
            name = f"{base}_{copies}"
        taken.add(folded(name))
        named.append(replace(recording, id=name))
    return tuple(sorted(named, key=lambda each: each.id))


def _why_empty(path: str | os.PathLike[str], corpus: Corpus) -> str:
    if corpus.layout != "beside":
        return f"the list of recordings in {path} is empty"
    if not corpus.unlisted:
        return f"{path} holds no audio files"
    return (
        f"{path} has audio but no transcripts: put a .txt beside each recording, "
        "or add a metadata.csv with file_name and text columns"
    )
