"""`voicezoo export`: any voice, in the terms in which hts_engine sounds most like voicezoo."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument, Option

from voicezoo.plugin import (
    APERIODICITY,
    DURATION,
    IPA,
    LOWPASS,
    OTHER,
    PITCH,
    SPECTRUM,
    Gaussians,
    Tied,
    Voice,
    VoiceCard,
    VoicezooError,
    atomic_file,
    family,
    load_voice,
    plain_voice,
    postfilter_taps,
    warn,
)
from voicezoo_hts.contents import Contents, Stream
from voicezoo_hts.lowpass import mixing_filters
from voicezoo_hts.voices import IPA_FORMAT, LABEL_FORMATS
from voicezoo_hts.writer import serialise

_REACH = 7
"""Frames each side at which the postfilter's inverse is cut off."""


def export(
    model: Annotated[str, Argument(help="A voice's name or path.")],
    output: Annotated[Path, Option("--output", "-o", help="The .htsvoice file to write.")],
) -> None:
    """Write a voice as an .htsvoice file, for hts_engine, Festival or Open JTalk."""
    write_voice(load_voice(model), output)


def write_voice(voice: Voice, path: str | os.PathLike[str]) -> None:
    if voice.card.caution:
        warn(voice.card.caution)
    if parts := " and ".join(voice.always_on):
        warn(
            f"the {parts} of {voice.card.name} is left out: the file holds the plain voice beneath"
        )
    try:
        data = serialise(contents_of(plain_voice(voice).trimmed(), voice.card))
    except ValueError as error:
        raise VoicezooError(f"cannot export {voice.card.name!r}: {error}") from error
    with atomic_file(path) as temporary:
        temporary.write_bytes(data)


def contents_of(voice: Voice, card: VoiceCard) -> Contents:
    options = {"ALPHA": repr(card.space.warping)}
    streams = [_stream(voice, SPECTRUM, "MCP", options), _stream(voice, PITCH, "LF0", {})]
    if APERIODICITY in card.streams:
        streams.append(Stream("LPF", ((1.0,),), _filters(voice), None, {}))
    elif LOWPASS in card.streams:
        streams.append(_stream(voice, LOWPASS, "LPF", {}))
    pointer = ["Notices to pass on are at the end of this file."] * bool(card.notices)
    credit = (f"Licence: {card.licence}.", *pointer, *card.credit)
    dialect = LABEL_FORMATS.get(family(card.labels), LABEL_FORMATS[OTHER])
    return Contents(
        card.space.rate,
        card.space.frame_shift,
        IPA_FORMAT + card.language if card.labels == IPA else dialect,
        card.gv_off,
        " ".join(credit) if card.credit or card.licence != "unknown" else card.description,
        voice.questions.patterns,
        voice.streams[DURATION],
        tuple(streams),
        card.notices,
    )


def _stream(voice: Voice, name: str, kind: str, options: dict[str, str]) -> Stream:
    card, model, gv = voice.card.streams[name], voice.streams[name], voice.gv.get(name)
    if (voiced := model.leaves.voiced) is not None and card.voicing_threshold != 0.5:
        moved = (voiced + 0.5 - card.voicing_threshold).clip(0, 1)  # hts_engine's is 0.5
        model = replace(model, leaves=replace(model.leaves, voiced=moved))
    windows = card.windows
    if gv and card.gv == "scale":
        # hts_engine scales to the target, and with no weight on it the later steps hardly move.
        gv = replace(gv, leaves=Gaussians(gv.leaves.mean, np.zeros_like(gv.leaves.mean)))
        windows = _sharpening(windows, card.postfilter) if name == SPECTRUM else windows
    return Stream(kind, windows, model, gv, options)


def _sharpening(windows: Sequence[Sequence[float]], boost: float) -> tuple[tuple[float, ...], ...]:
    """Windows that do the postfilter's work: with W F⁻¹ for W, MLPG gives F c in place of c."""
    response = np.abs(np.fft.rfft(postfilter_taps(boost), 256))
    inverse = np.roll(np.fft.irfft(1 / response), _REACH)[: 2 * _REACH + 1]
    return tuple(tuple(np.convolve(each, inverse / inverse.sum()).tolist()) for each in windows)


def _filters(voice: Voice) -> Tied:
    tied, space = voice.streams[APERIODICITY], voice.card.space
    taps = mixing_filters(tied.leaves.mean[:, : len(space.aperiodicity_hertz)], space)
    return Tied(tied.forest, Gaussians(taps, np.ones_like(taps)))
