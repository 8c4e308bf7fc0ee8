"""What is wrong with one recording's audio."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.arrays import Floats
from voicezoo.training.corpus.audio import audio_info, read_channels, to_mono

SHORTEST_SECONDS, LONGEST_SECONDS = 0.25, 60.0
LOWEST_RATE = 16000
_FRAME_SECONDS = 0.02
_SILENT_DB = -60.0
_SPEECH_RANGE_DB, _STEADY_RANGE_DB = 30.0, 6.0
_CLIPPED_SHARE = 0.001


@dataclass
class AudioFindings:
    rate: int = 0
    seconds: float = 0.0
    speech_seconds: float = 0.0
    """The time within 30 dB of its loud parts and clear of its noise."""
    span_seconds: float = 0.0
    """From the first of that time to the last."""
    digest: bytes = b""
    faults: dict[str, str] = field(default_factory=dict)
    """Messages, by kind of problem."""


def examine(path: Path) -> AudioFindings:
    found = AudioFindings()
    try:
        _examine(path, found)
    except VoicezooError as error:
        if isinstance(error.__cause__, FileNotFoundError):
            found.faults["missing"] = f"there is no audio file {path}"
        elif found.rate and "damaged" in str(error):  # the header was sound
            found.faults["truncated"] = "the audio is cut short or damaged part-way"
        else:
            found.faults["unreadable"] = str(error)
    return found


def _examine(path: Path, found: AudioFindings) -> None:
    info = audio_info(path)
    found.rate, found.seconds = info.rate, info.seconds
    if info.seconds > LONGEST_SECONDS:
        found.faults["too-long"] = (
            f"{info.seconds:.0f} s long; cut it into sentences of at most {LONGEST_SECONDS:.0f} s"
        )
        return
    channels, rate = read_channels(path)
    found.seconds = len(channels) / rate
    if info.truncated or found.seconds < info.seconds - 0.1:
        found.faults["truncated"] = f"the file is cut short, after {found.seconds:.2f} s"
    elif found.seconds < SHORTEST_SECONDS:
        found.faults["tiny"] = f"{found.seconds:.2f} s long; the least is {SHORTEST_SECONDS} s"
    else:
        _examine_samples(to_mono(channels), rate, found)


def _examine_samples(samples: Floats, rate: int, found: AudioFindings) -> None:
    size = max(1, round(rate * _FRAME_SECONDS))
    frames = samples[: len(samples) // size * size].reshape(-1, size)
    levels = 10 * np.log10(frames.var(axis=1) + 1e-12)  # the variance ignores a DC offset
    loud, quiet = np.sort(levels)[-min(3, len(levels))], np.percentile(levels, 3)
    if loud < _SILENT_DB:
        found.faults["silent"] = f"it never rises above {_SILENT_DB:.0f} dB of full scale"
        return
    if loud - quiet < _STEADY_RANGE_DB and found.seconds >= 1:
        found.faults["silent"] = "it holds steady noise or a tone, and no speech"
        return
    threshold = max(loud - _SPEECH_RANGE_DB, min(quiet + 6, loud - 10))
    speech = np.flatnonzero(levels > threshold)
    found.speech_seconds = len(speech) * size / rate
    found.span_seconds = (speech[-1] - speech[0] + 1) * size / rate
    found.digest = hashlib.sha256(samples.tobytes()).digest()
    if levels[-2:].min() > loud - 10 and loud - quiet > 20:
        found.faults["cut-off"] = "it ends at full loudness, perhaps in the middle of a word"
    if (share := _clipped_share(samples)) > _CLIPPED_SHARE:
        found.faults["clipped"] = f"{share:.1%} of its samples are clipped"
    if rate < LOWEST_RATE:
        found.faults["low-rate"] = f"{rate} Hz; training upsamples it, but it will sound muffled"


def _clipped_share(samples: Floats) -> float:
    """Samples at full scale, or in flat tops at any level, as when clipped audio is turned down."""
    size = np.abs(samples)
    top = size >= size.max() * 0.9995
    flat = top[:-2] & top[1:-1] & top[2:]
    return float(max(np.mean(size >= 0.99), np.mean(top) if flat.sum() >= 3 else 0))
