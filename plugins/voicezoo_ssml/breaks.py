"""Timed pauses: how long a `<break>` is, and which voice keeps the silence."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from voicezoo.plugin import Span, VoicezooError, printable, unknown

MOST_SECONDS = 600

_STRENGTHS = {
    "none": 0.0,
    "x-weak": 0.08,
    "weak": 0.15,
    "medium": 0.3,
    "strong": 0.6,
    "x-strong": 1.2,
}
_TIME = re.compile(r"\+?([0-9]+\.?[0-9]*|\.[0-9]+) ?(ms|s)|0")
_UNSPOKEN = " .,;:!?…–—\"'“”‘’()。、！？"


def break_seconds(attributes: Mapping[str, str]) -> float:
    if "time" not in attributes:
        if (strength := attributes.get("strength", "medium")) not in _STRENGTHS:
            raise unknown("strength", printable(strength), _STRENGTHS)
        return _STRENGTHS[strength]
    time = attributes["time"]
    if len(time) > 30 or not (found := _TIME.fullmatch(time.lower())):
        raise VoicezooError(f"a break's time is like 250ms or 1.5s, not '{printable(time)}'")
    seconds = float(found[1] or 0) / (1000 if found[2] == "ms" else 1)
    if seconds > MOST_SECONDS:
        raise VoicezooError(f"a break can last {MOST_SECONDS} s at most, not {time}")
    return seconds


def place_breaks(spans: Iterable[Span]) -> Iterator[Span]:
    """Give each pause, and each stray mark, to a voice that has words beside it.

    A front end sees one voice's run at a time, and makes no silence without words. Between two
    voices, each takes half of the pause in place of its own opening or closing silence.
    """
    pause: float | None = None
    last: Span | None = None
    for span in spans:
        if span.pause is not None:
            pause = (pause or 0.0) + span.pause
        elif span.phones is None and span.read_as is None and not span.text.strip(_UNSPOKEN):
            yield replace(span, voice=last.voice) if last else span
        else:
            if pause is not None:
                voices = dict.fromkeys(((last or span).voice, span.voice))
                yield from (Span(pause=pause / len(voices), voice=voice) for voice in voices)
            pause, last = None, span
            yield span
    if pause is not None and last:
        yield Span(pause=pause, voice=last.voice)
