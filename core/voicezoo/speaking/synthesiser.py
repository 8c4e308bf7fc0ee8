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
from voicezoo.hsmm.states import States, Tracks
from voicezoo.hsmm.text import Span
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.catalogue import load_voice
from voicezoo.models.model import ModelName
from voicezoo.models.voice import Text, Voice
from voicezoo.speaking.controller import Controller
from voicezoo.speaking.controls import Controls
from voicezoo.speaking.languages import front_end_of
from voicezoo.speaking.limiter import limit
from voicezoo.speaking.readers import Reader
from voicezoo.speaking.speech import Speech, holdable
from voicezoo.speaking.steering import Steering, usable_controllers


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
            voice = self._steering(name).voice
            for utterance in front_end_of(voice.card).read(spans, self.lexicon):
                voice.questions.check_contexts(utterance.labels)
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

    def tracks(self, utterance: Utterance) -> Tracks:
        """What the vocoder would be given."""
        return make_tracks(self.steering, utterance)

    def controllers(self) -> dict[str, Controller | str]:
        """Every controller in the order of use, or the reason why this voice cannot use it."""
        return usable_controllers(self.voice, self.steering.models)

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
        self.voice.questions.check_contexts(utterance.labels)
        given, wanted = dialect_of(utterance.labels[0]), self.voice.card.labels
        if wanted != OTHER and family(given) != family(wanted):
            raise VoicezooError(
                f"these labels are of the dialect {given!r}, "
                f"and {self.voice.card.name!r} needs {wanted!r}"
            )


def make_tracks(steering: Steering, utterance: Utterance) -> Tracks:
    """Utterance ─trees→ States ─durations→ Frames ─MLPG→ Tracks, with the controllers at each."""
    voice, active = steering.voice, steering.active(utterance)
    frame_seconds = voice.card.space.frame_seconds

    own_states = voice.states(utterance)
    states, steady_states = _edit_states(own_states, active)

    durations = final_durations(states, frame_seconds)
    frames = lay_out(states, durations, frame_seconds)
    steady_frames, steady_durations = frames, None
    if steady_states is not states:
        steady_frames = lay_out(steady_states, durations, frame_seconds)
        steady_durations = final_durations(steady_states, frame_seconds)
    for controller, controls in active:
        frames = controller.frames(frames, controls)

    tracks = generate(frames, voice.card, steady_frames, steady_durations)
    unedited = tracks.streams if states is own_states and frames is steady_frames else None
    tracks = replace(tracks, unedited=unedited, own_share=states.own_share)
    for controller, controls in active:
        if controller.before_rules:
            tracks = controller.tracks(tracks, controls)
    for rule in registry.working("rules").values():
        tracks = rule(tracks, voice)
    for controller, controls in active:
        if not controller.before_rules:
            tracks = controller.tracks(tracks, controls)
    return silence_breaks(tracks, frame_seconds)


def _edit_states(
    states: States, active: Iterable[tuple[Controller, Controls]]
) -> tuple[States, States]:
    """The edited states, and those of the steady sentence: one object, until a control varies.

    The steady sentence has each control held at its typical value. `generate` says what it is for.
    """
    steady_states = states
    for controller, controls in active:
        steady_controls = controls.steady()
        if steady_states is states and steady_controls is controls:
            states = steady_states = controller.states(states, controls)
        else:
            states = controller.states(states, controls)
            steady_states = controller.states(steady_states, steady_controls)
    return states, steady_states
