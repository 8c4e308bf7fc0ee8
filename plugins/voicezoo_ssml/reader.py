"""SSML, read into spans as it arrives."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from voicezoo.plugin import Reader, Span, Voice
from voicezoo_ssml.breaks import place_breaks
from voicezoo_ssml.elements import Elements
from voicezoo_ssml.markup import events


class Ssml(Reader):
    def read(self, pieces: Iterable[str]) -> Iterator[Span]:
        return parse_ssml(pieces, self.controls, self.voices)


def parse_ssml(
    pieces: Iterable[str],
    controls: Mapping[str, object],
    voices: Callable[[str | None], Voice] | None = None,
) -> Iterator[Span]:
    """The spans of a document, whose pieces may be cut anywhere.

    Relative prosody stacks on `controls`, the call's own. `voices` gives a voice by its name, or
    the call's for None; only a pitch in hertz needs it.
    """
    return place_breaks(Elements(controls, voices).spans(events(pieces)))
