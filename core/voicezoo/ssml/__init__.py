"""SSML, read into spans as it arrives."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from voicezoo.hsmm.text import Span
from voicezoo.models.voice import Voice
from voicezoo.ssml.breaks import place_breaks
from voicezoo.ssml.elements import Reader
from voicezoo.ssml.markup import events


def parse_ssml(
    pieces: Iterable[str],
    controls: Mapping[str, object],
    voices: Callable[[str | None], Voice] | None = None,
) -> Iterator[Span]:
    """The spans of a document, whose pieces may be cut anywhere.

    Relative prosody stacks on `controls`, the call's own. `voices` gives a voice by its name, or
    the call's for None; only a pitch in hertz needs it.
    """
    return place_breaks(Reader(controls, voices).spans(events(pieces)))
