"""The one synthesiser: it runs the stages, and offers each to the active controllers."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.formats.textfiles import read_lines
from voicezoo.hsmm.acoustics import Vocoder
from voicezoo.hsmm.durations import final_durations, lay_out, silence_breaks
from voicezoo.hsmm.generation import generate
from voicezoo.hsmm.labels import OTHER, dialect_of, family
from voicezoo.hsmm.states import Tracks
from voicezoo.hsmm.text import Span
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.catalogue import load_voice
from voicezoo.models.model import ModelName
from voicezoo.models.voice import Text, Voice
from voicezoo.speaking.limiter import limit
from voicezoo.speaking.readers import Reader
from voicezoo.speaking.speech import Speech, holdable
from voicezoo.speaking.steering import Steering


class Sentence(NamedTuple):
    """A piece of work that needs no other."""

    number: int
    utterance: Utterance
    voice: str | None = None


class Synthesiser:
    def __init__(
        self,
        voice: Voice,
        controls: Mapping[str, object],
        *,
        models: Iterable[ModelName] = (),
        seed: int = 0,
        vocoder: str = "fast",
        lexicon: Mapping[str, str] | None = None,
        reader: str | None = None,
        ssml: bool = False,
    ) -> None:
        """`reader` names the format of the text; `ssml=True` is short for `reader="ssml"`."""
        if not 0 <= seed < 2**32:
            raise VoicezooError(f"the seed must be from 0 to {2**32 - 1}, not {seed}")
        self.voice, self.controls, self.seed = voice, controls, seed
        reader = "ssml" if ssml else reader
        self.reader: type[Reader] | None = registry.get("readers", reader) if reader else None
        self.lexicon = lexicon or {}
        self.vocoder: Vocoder = registry.get("vocoders", vocoder)
        self.steering = Steering(voice, controls, [models] if isinstance(models, str) else models)
        self._others: dict[str, Steering] = {}

    def say(self, text: Text) -> Speech:
        return Speech.join(list(holdable(self.stream(text))))

    def stream(self, text: Text) -> Iterator[Speech]:
        return map(self.speak, self.sentences(text))

    def sentences(self, text: Text) -> Iterator[Sentence]:
        if isinstance(text, Utterance):
            self._check_dialect(text)
            yield Sentence(0, text)
            return
        number = 0
        for name, spans in groupby(self._spans(text), lambda span: span.voice):
            card = self._steering(name).voice.card
            front_end = registry.front_end(card.language)
            if family(front_end.labels) != family(card.labels):
                raise VoicezooError(
                    f"{card.name!r} was trained on {card.labels} labels, not on text: give labels"
                )
            for utterance in front_end.read(spans, self.lexicon):
                yield Sentence(number, utterance, name)
                number += 1
        if not number:
            raise VoicezooError("there is nothing to say: the text is empty or has no words")

    def speak(self, sentence: Sentence) -> Speech:
        steering = self._steering(sentence.voice)
        space = steering.voice.card.space
        tracks = make_tracks(steering, sentence.utterance)
        samples = self.vocoder(tracks.streams, space, self.seed << 32 | sentence.number)
        if not np.isfinite(samples).all():
            raise VoicezooError(f"{steering.voice.card.name!r} is unstable with these controls")
        speech = Speech.of(samples, tracks, space).resampled(self.voice.card.space.rate)
        return replace(speech, samples=limit(speech.samples, speech.rate))

    def _spans(self, text: str | Path | Iterable[str | Span]) -> Iterable[Span]:
        pieces = [text] if isinstance(text, str) else text
        if self.reader is None:
            pieces = read_lines(pieces) if isinstance(pieces, Path) else pieces
            return (Span(piece) if isinstance(piece, str) else piece for piece in pieces)
        reader = self.reader(self.controls, lambda name: self._steering(name).voice)
        if isinstance(pieces, Path):
            return reader.read_file(pieces)
        return reader.read(piece if isinstance(piece, str) else piece.text for piece in pieces)

    def _steering(self, name: str | None) -> Steering:
        if name is None:
            return self.steering
        if name not in self._others:
            self._others[name] = Steering(load_voice(name), self.controls, self.steering.models)
        return self._others[name]

    def _check_dialect(self, utterance: Utterance) -> None:
        if not utterance.labels:
            raise VoicezooError("there is nothing to say: there are no labels")
        given, wanted = dialect_of(utterance.labels[0]), self.voice.card.labels
        if wanted != OTHER and family(given) != family(wanted):
            raise VoicezooError(
                f"these labels are of the dialect {given!r}, "
                f"and {self.voice.card.name!r} needs {wanted!r}"
            )


def make_tracks(steering: Steering, utterance: Utterance) -> Tracks:
    """Utterance → States → Frames → Tracks."""
    card, active = steering.voice.card, steering.active(utterance)
    states = steady = steering.voice.states(utterance)
    for controller, controls in active:
        held = controls.steady()
        edited = controller.states(states, controls)
        same = steady is states and held is controls
        states, steady = edited, edited if same else controller.states(steady, held)
    seconds = card.space.frame_seconds
    durations = final_durations(states, seconds)
    frames = lay_out(states, durations, seconds)
    reference = frames if steady is states else lay_out(steady, durations, seconds)
    for controller, controls in active:
        frames = controller.frames(frames, controls)
    lengths = None if steady is states else final_durations(steady, seconds)
    tracks = generate(frames, card, reference, lengths)
    for rule in registry.working("rules").values():
        tracks = rule(tracks, steering.voice)
    for controller, controls in active:
        tracks = controller.tracks(tracks, controls)
    return silence_breaks(tracks, seconds)
