"""A tiny corpus, spoken on the spot by the tiny voice."""

import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from voicezoo.errors import VoicezooError, unknown
from voicezoo.formats.files import make_folder
from voicezoo.formats.tables import write_table
from voicezoo.speaking.controls import Ramp
from voicezoo.speaking.speech import Speech
from voicezoo.testing.voice import tiny_voice

SENTENCES = (
    "The young boy put five shells in a jar.",
    "How much good cheese do you think we have?",
    "A usual day brings rain, then cold fog.",
    "She saw three brown owls near the church.",
    "Please give Joy the other yellow book.",
    "My father measures each long wooden shelf.",
    "Thick vines grow over that huge arch.",
    "Can you hear the noisy birds sing now?",
    "We took a short path, just south of town.",
    "His beige van was full of pink toys.",
    "They caught both fish with very cheap bait.",
    "Look, the magic zebra is walking home.",
)
"""The first four have every English phone between them."""


class _Style(NamedTuple):
    semitones: float
    rate: float
    decibels: float
    tilt: float


_EMOTIONS = {
    "neutral": _Style(0, 1, 0, 0),
    "happy": _Style(5, 1.1, 2, 4),
    "angry": _Style(3, 1.2, 4, 10),
    "sad": _Style(-2, 0.8, -4, -8),
}


def tiny_corpus(
    folder: str | os.PathLike[str],
    sentences: int | Sequence[str] = 8,
    *,
    speakers: int = 1,
    emotions: Sequence[str] = (),
    labels: bool = False,
) -> Path:
    """Write a corpus in the table layout, and return its folder. The speech is simulated.

    Each speaker says each sentence (a number of `SENTENCES`, or your own) in each emotion: any of
    neutral, happy, angry and sad. Speakers `s1`, `s2`… are men and women by turns, and
    speakers.csv has what was planted in each. With `labels`, the true phone times are written too.
    """
    if isinstance(sentences, int) and not 1 <= sentences <= len(SENTENCES):
        raise VoicezooError(f"there are 1 to {len(SENTENCES)} sentences; for more, give your own")
    if strange := [emotion for emotion in emotions if emotion not in _EMOTIONS]:
        raise unknown("emotion", strange[0], _EMOTIONS)
    texts = SENTENCES[:sentences] if isinstance(sentences, int) else sentences
    root = Path(folder)
    rows: list[tuple[str, ...]] = []
    people = {f"s{number + 1}": _speaker(number) for number in range(speakers)}
    make_folder(root / "audio")
    for speaker, emotion in product(people, emotions or ["neutral"]):
        (_, pitch, formants, tilt), style = people[speaker], _EMOTIONS[emotion]
        voice = tiny_voice(pitch, formants, tilt + style.tilt)
        for number, text in enumerate(texts, 1):
            name, random = f"{speaker}_{emotion}_{number:02}", np.random.default_rng(len(rows))
            speech = voice.say(text, _delivery(style, random), seed=len(rows))
            room = random.normal(0, 1e-4, len(speech.samples)).astype(np.float32)
            replace(speech, samples=speech.samples + room).save(root / "audio" / f"{name}.wav")
            if labels:
                _write_labels(root / "lab" / f"{name}.lab", speech)
            rows.append((f"audio/{name}.wav", text, speaker, emotion)[: 4 if emotions else 3])
    header = ("file_name", "text", "speaker", "emotion")[: 4 if emotions else 3]
    write_table(root / "metadata.csv", header, rows)
    write_table(
        root / "speakers.csv",
        ("speaker", "sex", "pitch", "formants", "tilt"),
        [(name, *traits) for name, traits in people.items()],
    )
    return root


def _speaker(number: int) -> tuple[str, float, float, float]:
    """Sex, then the arguments of `tiny_voice`. The first speaker is the tiny voice itself."""
    sex, pitch, formants = (("male", 130.0, 1.0), ("female", 210.0, 1.15))[number % 2]
    own = np.random.default_rng(number).uniform(-1, 1, 3) * (number > 0)
    traits = np.array([pitch, formants, 0]) + own * (0.15 * pitch, 0.04, 6)
    pitch, formants, tilt = traits.round(2).tolist()
    return sex, pitch, formants, tilt


def _delivery(style: _Style, random: np.random.Generator) -> dict[str, object]:
    """No two recordings are alike, so that there are variances to estimate."""
    pitch, rate, volume = random.uniform(-1, 1, 3).tolist()
    return {
        "prosody.pitch": Ramp(style.semitones + pitch + 2, style.semitones - 2),
        "prosody.rate": style.rate * (1 + 0.06 * rate),
        "prosody.volume": style.decibels + volume - 3,
    }


def _write_labels(path: Path, speech: Speech) -> None:
    make_folder(path.parent)
    lines = (f"{round(p.start * 1e7)} {round(p.end * 1e7)} {p.text}\n" for p in speech.phones)
    path.write_text("".join(lines), "utf-8")
