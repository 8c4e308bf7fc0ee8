"""Speaking for a stranger: within limits, and with the served models alone."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from voicezoo import registry
from voicezoo.plugin import Span, Speech, Synthesiser, collected_warnings, confined
from voicezoo_web.library import Library, Served
from voicezoo_web.responses import RefusalError

MOST_CHARACTERS = 10_000
MOST_SECONDS = 900
MOST_PAUSE_SECONDS = 120
MOST_PHONES = 1000
"""These two bound one sentence, whose frames are all in memory at once."""

_KEPT_STREAMS = ("pitch", "articulation")
_UNTYPABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")

Value = bool | int | float | str


@dataclass(frozen=True)
class Order:
    """What a request asks for, in the terms of `voicezoo say`."""

    text: str
    served: Served
    controls: Mapping[str, Value]
    ssml: bool = False
    seed: int = 0

    @classmethod
    def of(
        cls, text: str, served: Served, controls: Mapping[str, Value], ssml: bool, seed: int
    ) -> "Order":
        """Control characters become spaces: no command line could be given them."""
        if len(text) > MOST_CHARACTERS:
            raise RefusalError(
                f"the text has {len(text):,} characters, and the limit is {MOST_CHARACTERS:,}", 413
            )
        text = _UNTYPABLE.sub(" ", re.sub("\r\n?", "\n", text))
        tidied = {
            name: _UNTYPABLE.sub(" ", value).strip() if isinstance(value, str) else value
            for name, value in controls.items()
        }
        return cls(text, served, tidied, ssml, seed)


def speak(library: Library, order: Order) -> tuple[Speech, list[str]]:
    """The speech, and any warnings."""
    with confined(library.loadable), collected_warnings() as warnings:
        synthesiser = Synthesiser(
            order.served.voice,
            library.handed_over(order.served, order.controls),
            models=library.models.values(),
            seed=order.seed,
        )
        text = list(_spans(library, order)) if order.ssml else order.text
        parts, seconds = [], 0.0
        for sentence in synthesiser.sentences(text):
            if sum(sentence.utterance.seconds.values()) > MOST_PAUSE_SECONDS:
                raise RefusalError(f"a sentence can pause for {MOST_PAUSE_SECONDS} s at most", 413)
            if len(sentence.utterance.labels) > MOST_PHONES:
                raise RefusalError(f"a sentence can have {MOST_PHONES:,} phones at most", 413)
            part = synthesiser.speak(sentence)
            if (seconds := seconds + part.seconds) > MOST_SECONDS:
                raise RefusalError(f"the audio would last over {MOST_SECONDS // 60} minutes", 413)
            kept = {name: part.streams[name] for name in _KEPT_STREAMS if name in part.streams}
            parts.append(replace(part, streams=kept))
        return Speech.join(parts), warnings


def _spans(library: Library, order: Order) -> Iterator[Span]:
    def served(name: str | None) -> Served:
        return order.served if name is None else library.voice(name)

    reader = registry.get("readers", "ssml")(order.controls, lambda name: served(name).voice)
    for span in reader.read([order.text]):
        yield replace(span, controls=library.handed_over(served(span.voice), span.controls))
