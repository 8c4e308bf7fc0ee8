"""One sentence as a row of context labels: the first stage of synthesis."""

from dataclasses import dataclass, field
from functools import cached_property

from voicezoo.hsmm.labels import centre_phone
from voicezoo.hsmm.text import Word


@dataclass(frozen=True, eq=False)
class Utterance:
    labels: tuple[str, ...]
    """One HTS full-context label for each phone, pauses included."""
    words: tuple[Word, ...] = ()
    word_of_phone: tuple[int, ...] = ()
    """Each phone's index in `words`, or -1 for a pause. Empty if the words are not known."""
    seconds: dict[int, float] = field(default_factory=dict)
    """Lengths that are fixed, by phone index: a timed break, say."""

    @cached_property
    def phones(self) -> tuple[str, ...]:
        return tuple(map(centre_phone, self.labels))
