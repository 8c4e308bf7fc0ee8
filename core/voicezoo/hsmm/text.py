"""What goes into a front end, and the words that it finds there."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Span:
    """A stretch of text with its own controls or reading. A sentence may run over several."""

    text: str = ""
    controls: Mapping[str, object] = field(default_factory=dict)
    read_as: str | None = field(default=None, kw_only=True)
    """As SSML's `interpret-as`, with any `format` after a colon: `ordinal`, `date:dmy`."""
    phones: str | None = field(default=None, kw_only=True)
    """The pronunciation of the whole span; for English, ARPAbet or IPA."""
    accent: bool | None = field(default=None, kw_only=True)
    """Force a pitch accent on or off its words."""
    pause: float | None = field(default=None, kw_only=True)
    """Seconds of silence after the text; 0 removes a pause that punctuation would make."""
    ends_sentence: bool = field(default=False, kw_only=True)
    voice: str | None = field(default=None, kw_only=True)
    """Another voice to say it, by name. A change of voice ends the sentence."""


@dataclass(frozen=True)
class Word:
    """A spoken word: `$5` is two of them."""

    text: str
    phones: tuple[str, ...]
    stress: tuple[int, ...] = ()
    """One level for each vowel: 0 none, 1 primary, 2 secondary."""
    pause: bool = False
    """Whether a pause follows. Training sets this from the audio."""
    punctuation: str = ""
    part_of_speech: str = ""
    guessed: bool = False
    """Whether the pronunciation is a guess, for a word that no lexicon has."""
    span: Span = field(default_factory=Span, compare=False, repr=False)
    syllables: tuple[int, ...] = field(default=(), kw_only=True)
    """The phones in each syllable, if the front end has counted them."""
    tones: tuple[int, ...] = field(default=(), kw_only=True)
    """In a tone language, each syllable's, from 1 to 9."""
