"""`voicezoo hts-engine`, and its output formats."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument

from voicezoo import registry
from voicezoo.plugin import (
    APERIODICITY,
    LOWPASS,
    PITCH,
    SPECTRUM,
    AcousticSpace,
    Floats,
    ModelFolder,
    Tracks,
    Utterance,
    Voice,
    VoicezooError,
    atomic_file,
    load_voice,
    pcm,
    read_labels,
    wav_header,
)
from voicezoo_hts import engine
from voicezoo_hts.catalogue import voice_file
from voicezoo_hts.flags import parse_flags
from voicezoo_hts.parser import read_contents
from voicezoo_hts.rhvoice import DECIBELS_PER_UNIT
from voicezoo_hts.trace import trace
from voicezoo_hts.voices import voice_of

_UNVOICED = -1e10


def hts_engine(
    arguments: Annotated[list[str] | None, Argument(metavar="[FLAGS] LABELS")] = None,
) -> None:
    """Speak a label file, with hts_engine's flags and output formats.

    \b
    -m VOICE      a voice; repeat it to interpolate
    -i N W1..WN   the voices' weights
    -ow FILE      WAV audio            -or FILE  raw 16-bit audio
    -od FILE      timed labels         -ot FILE  a trace of the trees
    -om FILE      mel-cepstra          -of FILE  log F0
    -ol FILE      low-pass filters; these three are 32-bit floats
    -vp           keep the labels' times
    -r F          speed                -fm F     semitones to add
    -g F          volume in dB         -u F      voicing threshold
    -jm F         spectrum GV weight   -jf F     log F0 GV weight
    -a F          all-pass constant    -b F      postfilter strength
    -s N          sample rate          -p N      samples in a frame
    """
    flags = parse_flags(arguments or ())
    labels = read_labels(flags.labels)
    voices = [engine.literal(_voice(name), labels) for name in flags.voices]
    card = engine.card_for(voices, flags)
    if "-ol" in flags.outputs and not card.streams.keys() & {LOWPASS, APERIODICITY}:
        raise VoicezooError(f"-ol has nothing to write: {card.name!r} has no third stream")
    with ExitStack() as files:
        paths = {f: files.enter_context(atomic_file(path)) for f, path in flags.outputs.items()}
        states = engine.mixed_states(voices, Utterance(labels.labels), flags)
        tracks = engine.make_tracks(states, labels, flags, card)
        audio = cache(lambda: _audio(tracks, card.space, flags.decibels))
        formats: dict[str, Callable[[], bytes]] = {
            "-ow": lambda: wav_header(card.space.rate, len(audio())) + audio(),
            "-or": audio,
            "-od": lambda: _timed_labels(tracks, card.space).encode(),
            "-om": lambda: _floats(tracks.streams[SPECTRUM]),
            "-of": lambda: _floats(np.nan_to_num(tracks.streams[PITCH], nan=_UNVOICED)),
            "-ol": lambda: _floats(_third_stream(tracks)),
            "-ot": lambda: trace(voices, card, flags, tracks).encode(),
        }
        for flag, data in [(flag, formats[flag]()) for flag in paths]:
            paths[flag].write_bytes(data)


hts_engine.context_settings = {"ignore_unknown_options": True}  # type: ignore[attr-defined]


def _voice(name: str) -> Voice:
    """As in hts_engine, a file is played with no settings but the flags."""
    path = Path(name) if Path(name).is_file() else voice_file(name)
    if path is None or ModelFolder(Path(name)).has_card():
        return load_voice(name)
    return voice_of(read_contents(path), path)


def _audio(tracks: Tracks, space: AcousticSpace, decibels: float) -> bytes:
    """Loud samples are clipped, as by hts_engine, where `say` would turn them down."""
    samples = registry.get("vocoders", "fast")(tracks.streams, space, 0)
    if not np.isfinite(samples).all():
        raise VoicezooError("the voice is unstable with these flags")
    return pcm(samples * np.float32(10 ** (decibels / 20)) if decibels else samples)


def _timed_labels(tracks: Tracks, space: AcousticSpace) -> str:
    unit = space.frame_shift * 1e7 / space.rate
    ends = [int(frame * unit) for frame in tracks.durations.sum(axis=1).cumsum().tolist()]
    rows = zip([0, *ends], ends, tracks.utterance.labels, strict=False)
    return "".join(f"{start} {end} {label}\n" for start, end, label in rows)


def _third_stream(tracks: Tracks) -> Floats:
    if LOWPASS in tracks.streams:
        return tracks.streams[LOWPASS]
    return tracks.streams[APERIODICITY] / DECIBELS_PER_UNIT


def _floats(track: Floats) -> bytes:
    return track.astype(np.float32).tobytes()
