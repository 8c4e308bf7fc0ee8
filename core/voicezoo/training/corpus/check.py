"""Find what would hurt training, before it starts."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from statistics import median

from voicezoo.errors import VoicezooError
from voicezoo.formats.labelfiles import read_labels
from voicezoo.formats.progress import counted
from voicezoo.formats.textfiles import printable
from voicezoo.hsmm.frontend import FrontEnd
from voicezoo.hsmm.labels import ENGLISH, PAUSES, centre_phone, family
from voicezoo.hsmm.phonelabels import phone_name
from voicezoo.training.corpus.audio_check import AudioFindings, examine
from voicezoo.training.corpus.reading import Corpus, Recording

KINDS = {
    "missing": "missing audio",
    "unreadable": "unreadable audio",
    "truncated": "truncated audio",
    "silent": "silent audio",
    "tiny": "tiny audio",
    "too-long": "audio that is too long",
    "bad-text": "missing or unreadable text",
    "bad-labels": "missing or unreadable labels",
    "mismatch": "text that cannot fit its audio",
    "odd-pace": "text that may not match its audio",
    "label-times": "doubtful times in labels",
    "clipped": "clipped audio",
    "cut-off": "audio that ends abruptly",
    "low-rate": "sample rates under 16 kHz",
    "duplicate": "duplicate audio",
    "unlisted": "audio with no transcript",
    "unknown-word": "unknown words",
    "rare-phone": "rare phones",
}
"""What to call each kind of problem, the worst first."""

_FATAL = frozenset(list(KINDS)[: list(KINDS).index("mismatch") + 1])
# Phones a second. People speak 8 to 16, and five states of 5 ms allow no more than 40.
_FASTEST, _SLOWEST, _SLACK_SECONDS = 32.0, 2.5, 1.0
_ODD_PACE = 1.8
_LONGEST_PHONE_SECONDS = 1.0
_RARE = 5
_LONGEST_TEXT = 5000


@dataclass(frozen=True)
class Problem:
    id: str
    """The recording's; for a word or a phone, that of the first recording with it."""
    kind: str
    message: str
    fatal: bool
    """Whether training leaves the recording out."""


@dataclass(frozen=True)
class Report:
    utterances: int
    """All of the corpus's recordings, usable or not."""
    seconds: float
    rates: Mapping[str, int]
    """The sample rate of each recording whose audio opens, by id."""
    problems: tuple[Problem, ...]
    usable: tuple[Recording, ...]
    """These all give labels of one family: labels that do not belong are taken off."""
    lengths: Mapping[str, float]
    """The seconds of each recording whose audio opens, by id."""


@dataclass(frozen=True)
class _Script:
    """What a recording should say."""

    dialect: str = ""
    phones: tuple[str, ...] = ()
    guessed: tuple[tuple[str, str], ...] = ()
    last_phone_starts: float | None = None
    fault: tuple[str, str] | None = None
    longest_phone: float = 0.0


def check(corpus: Corpus, front_end: FrontEnd | None, lexicon: Mapping[str, str] = {}) -> Report:
    """Examine every recording. Labels count before text, unless they are English."""
    pool = ThreadPoolExecutor(min(16, os.cpu_count() or 1))  # decoding releases the GIL
    try:
        examined = pool.map(examine, [recording.audio for recording in corpus.recordings])
        recordings, scripts = _scripts(corpus, front_end, lexicon)
        findings = counted(examined, "Checking", len(recordings))
        audio = {each.id: found for each, found in zip(recordings, findings, strict=True)}
    finally:
        pool.shutdown(cancel_futures=True)
    faults = [(id, *fault) for id, found in audio.items() for fault in found.faults.items()]
    faults += [(id, *script.fault) for id, script in scripts.items() if script.fault]
    faults += _misfits(_without(recordings, faults), audio, scripts)
    usable = _without(recordings, faults)
    faults += _odd_paces(usable, audio, scripts)
    faults += _duplicates(usable, audio)
    faults += _words_and_phones({recording.id: scripts[recording.id] for recording in usable})
    faults += [
        (file.stem, "unlisted", f"{file.relative_to(corpus.root)} is not used")
        for file in corpus.unlisted
    ]
    faults.sort(key=lambda fault: list(KINDS).index(fault[1]))
    opened = {id: found for id, found in audio.items() if found.rate}
    return Report(
        utterances=len(recordings),
        seconds=sum(found.seconds for found in opened.values()),
        rates={id: found.rate for id, found in opened.items()},
        problems=tuple(Problem(id, kind, message, kind in _FATAL) for id, kind, message in faults),
        usable=tuple(usable),
        lengths={id: found.seconds for id, found in opened.items()},
    )


_Fault = tuple[str, str, str]
_Audio = Mapping[str, AudioFindings]
_Scripts = Mapping[str, _Script]


def _without(recordings: Sequence[Recording], faults: Sequence[_Fault]) -> list[Recording]:
    lost = {id for id, kind, _ in faults if kind in _FATAL}
    return [recording for recording in recordings if recording.id not in lost]


def _scripts(
    corpus: Corpus, front_end: FrontEnd | None, lexicon: Mapping[str, str]
) -> tuple[list[Recording], dict[str, _Script]]:
    """One voice takes one family of labels: that of most recordings."""
    own = family(front_end.labels) if front_end else ""
    labelled = {r.id: _from_labels(r) for r in corpus.recordings if r.labels}
    votes = Counter(labelled[r.id].dialect if r.labels else own for r in corpus.recordings)
    chosen = next((dialect for dialect, _ in votes.most_common() if dialect), "")
    recordings, scripts = [], {}
    for recording in corpus.recordings:
        script = labelled.get(recording.id)
        unreadable = corpus.unreadable.get(recording.audio)
        by_labels = script and (script.fault or script.dialect == chosen != ENGLISH)
        if front_end and chosen == own and recording.text and not by_labels:
            stray = script and script.dialect != own
            script = _from_text(recording, front_end, lexicon)
            recording = replace(recording, labels=None) if stray else recording
        elif script is None and chosen != own:
            script = _Script(fault=("bad-labels", unreadable or "it has no labels, unlike most"))
        elif script is None:
            lack = "it has no labels" if recording.text else "it has no transcript"
            script = _Script(fault=("bad-text", unreadable or lack))
        elif not script.fault and script.dialect != chosen:
            problem = f"its labels are of the {script.dialect} dialect, but most are {chosen}"
            script = _Script(fault=("bad-labels", problem))
        recordings.append(recording)
        scripts[recording.id] = script
    return recordings, scripts


def _from_labels(recording: Recording) -> _Script:
    try:
        file = read_labels(recording.labels or "")
    except VoicezooError as error:
        return _Script(fault=("bad-labels", str(error)))
    phones = {i: p for i, p in enumerate(map(centre_phone, file.labels)) if p not in PAUSES}
    if not phones:
        return _Script(fault=("bad-labels", f"{recording.labels} holds only pauses"))
    script = _Script(family(file.dialect), tuple(phones.values()))
    if not file.times:
        return script
    times = [file.times[i] for i in phones]
    longest = max(end - start for start, end in times)
    return replace(script, last_phone_starts=times[-1][0], longest_phone=longest)


def _from_text(recording: Recording, front_end: FrontEnd, lexicon: Mapping[str, str]) -> _Script:
    text = recording.text or ""
    if len(text) > _LONGEST_TEXT:
        return _Script(fault=("mismatch", f"its text is {len(text):,} characters long"))
    try:
        words = front_end.transcribe_row(text, recording.columns, lexicon)
    except VoicezooError as error:
        return _Script(fault=("bad-text", str(error)))
    phones = tuple(phone for word in words for phone in word.phones)
    if not phones:
        return _Script(fault=("bad-text", f"there is nothing to say in '{printable(text)}'"))
    guessed = tuple((word.text.lower(), " ".join(word.phones)) for word in words if word.guessed)
    return _Script(family(front_end.labels), phones, guessed)


def _misfits(recordings: Sequence[Recording], audio: _Audio, scripts: _Scripts) -> list[_Fault]:
    faults, overruns, timed = [], [], 0
    for id in (recording.id for recording in recordings):
        found, phones, last = audio[id], len(scripts[id].phones), scripts[id].last_phone_starts
        timed += last is not None
        if phones > _FASTEST * found.span_seconds + 2:
            message = f"{phones} phones are too many for {found.span_seconds:.1f} s of speech"
            faults.append((id, "mismatch", message))
        elif phones < _SLOWEST * (found.speech_seconds - _SLACK_SECONDS):
            message = f"{phones} phones are too few for {found.speech_seconds:.1f} s of speech"
            faults.append((id, "mismatch", message))
        elif last is not None and last > found.seconds + 0.05:
            overruns.append(
                (id, f"phones go on at {last:.2f} s, in {found.seconds:.2f} s of audio")
            )
        elif (longest := scripts[id].longest_phone) > _LONGEST_PHONE_SECONDS:
            faults.append(
                (
                    id,
                    "label-times",
                    f"one phone lasts {longest:.1f} s; is a pause or a word missing?",
                )
            )
    # If many overrun, the times are a synthesiser's, and say nothing about these recordings.
    kind = "mismatch" if len(overruns) <= max(1, timed // 10) else "label-times"
    return faults + [(id, kind, message) for id, message in overruns]


def _odd_paces(usable: Sequence[Recording], audio: _Audio, scripts: _Scripts) -> Iterator[_Fault]:
    speakers: dict[str, dict[str, float]] = {}
    for each in usable:
        pace = len(scripts[each.id].phones) / audio[each.id].speech_seconds
        speakers.setdefault(each.speaker, {})[each.id] = pace
    for paces in speakers.values():
        usual = median(paces.values())
        for id, pace in paces.items():
            if len(paces) >= 5 and not 1 / _ODD_PACE < pace / usual < _ODD_PACE:
                yield (
                    id,
                    "odd-pace",
                    f"{pace:.0f} phones a second; its speaker's usual is {usual:.0f}",
                )


def _duplicates(usable: Sequence[Recording], audio: _Audio) -> Iterator[_Fault]:
    first: dict[bytes, str] = {}
    for recording in usable:
        if (other := first.setdefault(audio[recording.id].digest, recording.id)) != recording.id:
            yield recording.id, "duplicate", f"the same audio as {other}"


def _words_and_phones(scripts: _Scripts) -> Iterator[_Fault]:
    words = Counter(word for script in scripts.values() for word in script.guessed)
    phones = Counter(phone for script in scripts.values() for phone in script.phones)
    latest_first = list(scripts.items())[::-1]
    with_word = {word: id for id, script in latest_first for word in script.guessed}
    with_phone = {phone: id for id, script in latest_first for phone in script.phones}
    for (word, guess), n in words.most_common():
        message = f"'{printable(word)}' is guessed as {guess} ({_times(n)})"
        yield with_word[word, guess], "unknown-word", message
    for n, phone in sorted((n, phone) for phone, n in phones.items() if n < _RARE):
        yield (
            with_phone[phone],
            "rare-phone",
            f"'{printable(phone_name(phone))}' occurs {_times(n)}",
        )


def _times(n: int) -> str:
    return {1: "once", 2: "twice"}.get(n, f"{n} times")
