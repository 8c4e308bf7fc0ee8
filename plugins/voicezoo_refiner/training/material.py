"""What a refiner learns from: a voice's tracks beside the recordings', end to end in memory."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from voicezoo.plugin import Array, Bools, Floats, Ints, Voice
from voicezoo.training import Example, Run, under_voice
from voicezoo_refiner.features import packed, phone_of_frame, places
from voicezoo_refiner.model import unedited_streams

CROP_FRAMES, CROP_PHONES = 384, 48
"""A crop has the phones of its frames, and a few on each side."""
_SURVEYED = 200
_LEAST_SPREAD = 1e-2
_LOUDEST = 4
"""Samples are kept as 16 bits, with this much room over full scale."""


class Piece(NamedTuple):
    """A sentence, or a batch of crops. `answers` goes by phones, and the rest by frames."""

    answers: Bools
    phone: Ints
    places: Floats
    given: Floats
    """The voice's tracks, packed."""
    wanted: Floats
    """The recording's."""
    samples: Array
    """Frames × frame shift."""


def realigned(voice: Voice, example: Example) -> Example:
    """Aligned by the voice's full-context models, where before it was by monophones."""
    for _ in range(2):  # a pass moves a boundary by 60 ms at most
        example = replace(example, durations=under_voice(voice, example).durations)
    return example


def sentence(voice: Voice, example: Example) -> Piece:
    utterance, durations, usual = example.utterance, example.durations, np.log(voice.usual_pitch)
    return Piece(
        voice.questions.answers(utterance.labels),
        phone_of_frame(durations),
        places(durations),
        packed(unedited_streams(voice, voice.states(utterance), durations), usual),
        packed(example.tracks(), usual),
        example.samples().reshape(-1, voice.card.space.frame_shift),
    )


@dataclass(frozen=True, eq=False)
class Material:
    """About 350 MB for an hour at 24 kHz. Tracks are standardised, and at half precision."""

    whole: Piece
    centre: Floats
    spread: Floats

    @classmethod
    def of(cls, run: Run, voice: Voice, examples: Sequence[Example]) -> "Material":
        usual = np.log(voice.usual_pitch)
        some = examples[:: 1 + len(examples) // _SURVEYED]
        survey = np.concatenate([packed(example.tracks(), usual) for example in some])
        centre, spread = survey.mean(axis=0), survey.std(axis=0).clip(min=_LEAST_SPREAD)
        centre[1] = spread[1] = 0.5  # voicing becomes −1 or 1
        pieces, phones = [], 0
        for piece in run.map(sentence, voice, examples, "Generating"):
            given, wanted = ((each - centre) / spread for each in (piece.given, piece.wanted))
            samples = (piece.samples * (2**15 / _LOUDEST)).round().clip(-32768, 32767)
            halves = (each.astype(np.float16) for each in (piece.places, given, wanted))
            pieces.append((piece.answers, piece.phone + phones, *halves, samples.astype(np.int16)))
            phones += len(piece.answers)
        return cls(Piece(*map(np.concatenate, zip(*pieces, strict=True))), centre, spread)

    def crops(self, count: int, chance: np.random.Generator) -> Piece:
        """A batch from anywhere in the recordings, as float32. A crop may span two sentences."""
        whole = self.whole
        frames = chance.integers(0, len(whole.phone) - CROP_FRAMES, (count, 1))
        frames = frames + np.arange(CROP_FRAMES)
        phone = whole.phone[frames]
        first = (phone[:, :1] + phone[:, -1:] - CROP_PHONES) // 2
        phones = (first + np.arange(CROP_PHONES)).clip(0, len(whole.answers) - 1)
        return Piece(
            whole.answers[phones],
            (phone - first).clip(0, CROP_PHONES - 1),
            whole.places[frames].astype(np.float32),
            whole.given[frames].astype(np.float32),
            whole.wanted[frames].astype(np.float32),
            whole.samples[frames] * np.float32(_LOUDEST / 2**15),
        )
