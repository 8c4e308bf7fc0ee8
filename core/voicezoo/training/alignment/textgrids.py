"""Alignments, for people to inspect in Praat."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from voicezoo.formats.files import make_folder
from voicezoo.formats.timings import write_timings
from voicezoo.speaking.speech import phone_and_word_timings
from voicezoo.training.corpus.audio import audio_info
from voicezoo.training.corpus.examples import Example


def write_textgrids(examples: Sequence[Example], folder: Path | None) -> None:
    """Write the alignments if they were asked for. A later call replaces them with better ones."""

    if folder is None:
        return
    make_folder(folder)
    for example in examples:
        seconds = audio_info(example.recording.audio).seconds
        ends = example.frames[0] + np.cumsum(example.durations.sum(axis=1))[:-1] - 0.5
        times = [0.0, *(ends * example.features.space.frame_seconds).tolist(), seconds]
        phones, words = phone_and_word_timings(example.utterance, times)
        write_timings(folder / f"{example.recording.id}.TextGrid", words, phones, seconds)
