"""Acoustic analysis, cached by the audio's content."""

import hashlib
import json
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import safetensors.numpy

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file, make_folder
from voicezoo.hsmm.acoustics import PITCH, SPECTRUM, warp
from voicezoo.hsmm.arrays import Floats
from voicezoo.models.space import AcousticSpace, Analyser
from voicezoo.training.corpus.audio import read_audio
from voicezoo.training.corpus.reading import Recording
from voicezoo.training.run import Run, cache_folder

_RANGE_CLIPS = 12


@cache
def analyser() -> Analyser:
    return registry.get("analysers", "world")()


def _cached(kind: str, audio: Sequence[Path], *settings: object) -> Path:
    digest = hashlib.sha256(repr((analyser().version, settings)).encode())
    for path in audio:
        try:
            digest.update(path.read_bytes())
        except OSError as error:
            raise VoicezooError(f"cannot read {path}: {error.strerror}") from error
    return cache_folder() / kind / digest.hexdigest()[:32]


def _keep(path: Path, data: bytes) -> None:
    make_folder(path.parent)
    with atomic_file(path) as temporary:
        temporary.write_bytes(data)


def pitch_ranges(
    run: Run, recordings: Sequence[Recording], rate: int
) -> dict[str, tuple[float, float]]:
    """The F0 range to search in each recording, by id."""
    styles = defaultdict(list)
    for each in recordings:
        styles[each.speaker, each.columns.get("emotion"), each.columns.get("style")].append(each)
    audio = [[each.audio for each in style] for style in styles.values()]
    found = zip(run.map(pitch_range, rate, audio, "F0 ranges", 1), styles.values(), strict=True)
    return {each.id: limits for limits, style in found for each in style}


def pitch_range(rate: int, audio: Sequence[Path]) -> tuple[float, float]:
    """The F0 range for one speaker in one style.

    It is widened to thirds of an octave, so that adding or dropping a few recordings seldom
    changes it and retires their cached features.
    """
    clips = audio[:: math.ceil(len(audio) / _RANGE_CLIPS)]
    path = _cached("ranges", clips, rate)
    try:
        low, high = json.loads(path.read_bytes())
    except (OSError, ValueError):
        low, high = analyser().pitch_range((read_audio(clip, rate) for clip in clips), rate)
        _keep(path, json.dumps([low, high]).encode())
    steps = math.floor(3 * math.log2(low / 50)), math.ceil(3 * math.log2(high / 50))
    return round(50 * 2 ** (steps[0] / 3), 1), round(50 * 2 ** (steps[1] / 3), 1)


@dataclass(frozen=True)
class Features:
    """All that is needed to get one recording's streams, on any worker."""

    audio: Path
    space: AcousticSpace
    pitch_range: tuple[float, float]

    def streams(self) -> dict[str, Floats]:
        path = _cached("features", [self.audio], self.space.model_dump(), self.pitch_range)
        try:
            streams = safetensors.numpy.load(path.read_bytes())
        except (OSError, safetensors.SafetensorError):
            samples = read_audio(self.audio, self.space.rate)
            found = analyser().analyse(samples, self.space, self.pitch_range)
            streams = {name: np.ascontiguousarray(s, np.float32) for name, s in found.items()}
            _keep(path, safetensors.numpy.save(streams))
        return dict(sorted(streams.items()))

    def level(self) -> float:
        """The recording's `speech_level`."""
        return speech_level(self.streams(), self.space)


def features_of(
    run: Run, recordings: Sequence[Recording], space: AcousticSpace | int
) -> list[Features]:
    """Each recording's features, in its speaker's F0 range. `space` may be just a sample rate."""
    space = space if isinstance(space, AcousticSpace) else analyser().space(space)
    ranges = pitch_ranges(run, recordings, space.rate)
    return [Features(each.audio, space, ranges[each.id]) for each in recordings]


def frame_levels(spectrum: Floats, space: AcousticSpace) -> Floats:
    """Each frame's RMS amplitude as a natural logarithm, so in the units of c0."""
    frequency = warp((np.arange(96) + 0.5) * np.pi / 96, space.warping)
    amplitude = spectrum @ np.cos(np.outer(np.arange(spectrum.shape[1]), frequency))
    return 0.5 * np.log(np.exp(2 * amplitude).mean(axis=1))


def speech_level(streams: dict[str, Floats], space: AcousticSpace) -> float:
    """The RMS level of the voiced frames, or of all frames in a whisper."""
    levels, voiced = frame_levels(streams[SPECTRUM], space), ~np.isnan(streams[PITCH][:, 0])
    return 0.5 * math.log(np.exp(2 * levels[voiced if voiced.any() else slice(None)]).mean())
