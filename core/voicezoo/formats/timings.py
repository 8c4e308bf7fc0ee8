"""When each word and phone is spoken, written as JSON, a Praat TextGrid or SRT subtitles."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file

# One subtitle line, as broadcasters limit it.
_CUE_CHARACTERS, _CUE_SECONDS, _CUE_PAUSE = 42, 5.0, 0.1


@dataclass(frozen=True)
class Timing:
    """A word or a phone, with its start and end in seconds."""

    text: str
    start: float
    end: float


def check_timings_path(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in _WRITERS:
        raise VoicezooError(f"cannot write timings to {path}: end it in .json, .TextGrid or .srt")


def write_timings(
    path: str | os.PathLike[str], words: Sequence[Timing], phones: Sequence[Timing], seconds: float
) -> None:
    """Write the format that the suffix names. `seconds` is the length of the audio."""
    check_timings_path(path)
    text = _WRITERS[Path(path).suffix.lower()](words, phones, seconds)
    with atomic_file(path) as temporary:
        temporary.write_bytes(text.encode(errors="replace"))


def _rounded(seconds: float) -> float:
    return round(float(seconds), 6)


def _json(words: Sequence[Timing], phones: Sequence[Timing], seconds: float) -> str:
    import json

    tiers = {
        name: [{"text": t.text, "start": _rounded(t.start), "end": _rounded(t.end)} for t in tier]
        for name, tier in (("words", words), ("phones", phones))
    }
    return json.dumps({"seconds": _rounded(seconds), **tiers}, ensure_ascii=False, indent=1) + "\n"


def _textgrid(words: Sequence[Timing], phones: Sequence[Timing], seconds: float) -> str:
    # Praat refuses a grid of no length.
    end = _rounded(max(seconds, 0.001, *(timing.end for timing in (*words, *phones))))
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]
    lines += ["xmin = 0", f"xmax = {end:.6f}", "tiers? <exists>", "size = 2", "item []:"]
    for number, (name, tier) in enumerate((("words", words), ("phones", phones)), 1):
        intervals = list(_without_gaps(tier, end))
        lines.append(f"    item [{number}]:")
        head = ['class = "IntervalTier"', f'name = "{name}"', "xmin = 0", f"xmax = {end:.6f}"]
        lines += [" " * 8 + line for line in (*head, f"intervals: size = {len(intervals)}")]
        for i, interval in enumerate(intervals, 1):
            text = _one_line(interval.text).replace('"', '""')
            lines += [
                f"        intervals [{i}]:",
                f"            xmin = {interval.start:.6f}",
                f"            xmax = {interval.end:.6f}",
                f'            text = "{text}"',
            ]
    return "\n".join(lines) + "\n"


def _without_gaps(timings: Sequence[Timing], seconds: float) -> Iterator[Timing]:
    """Intervals that tile the whole time, none of them of no length, as Praat needs."""
    reached = 0.0
    for timing in timings:
        start, end = max(_rounded(timing.start), reached), _rounded(timing.end)
        if end > start:
            if start > reached:
                yield Timing("", reached, start)
            yield Timing(timing.text, start, end)
            reached = end
    if seconds > reached:
        yield Timing("", reached, seconds)


def _srt(words: Sequence[Timing], phones: Sequence[Timing], seconds: float) -> str:
    blocks = []
    for number, cue in enumerate(_cues([word for word in words if word.text.strip()]), 1):
        # SRT has no escapes, and players obey <tags> and {\overrides}.
        text = _one_line(" ".join(w.text for w in cue)).translate(str.maketrans("<>{}", "‹›()"))
        blocks.append(f"{number}\n{_clock(cue[0].start)} --> {_clock(cue[-1].end)}\n{text}\n\n")
    return "".join(blocks)


def _cues(words: Sequence[Timing]) -> Iterator[Sequence[Timing]]:
    start = 0
    for i in range(1, len(words) + 1):
        if i == len(words) or words[i].start - words[i - 1].end >= _CUE_PAUSE:
            yield from _halved(words[start:i])
            start = i


def _halved(phrase: Sequence[Timing]) -> Iterator[Sequence[Timing]]:
    """Halve a phrase until each part fits a cue, so that no word is left over on its own."""
    length = sum(len(word.text) + 1 for word in phrase) - 1
    fits = length <= _CUE_CHARACTERS and phrase[-1].end - phrase[0].start <= _CUE_SECONDS
    if fits or len(phrase) == 1:
        yield phrase
    else:
        yield from _halved(phrase[: len(phrase) // 2])
        yield from _halved(phrase[len(phrase) // 2 :])


def _clock(seconds: float) -> str:
    whole, milliseconds = divmod(round(seconds * 1000), 1000)
    return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02},{milliseconds:03}"


def _one_line(text: str) -> str:
    return "".join(c for c in " ".join(text.split()) if c >= " ")


_WRITERS = {".json": _json, ".textgrid": _textgrid, ".srt": _srt}
