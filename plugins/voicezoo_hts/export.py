"""`voicezoo export`: any voice, in the terms in which hts_engine sounds most like voicezoo."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument, Option

from voicezoo.acoustics import APERIODICITY, DURATION, LOWPASS, PITCH, SPECTRUM
from voicezoo.catalogue import load_voice
from voicezoo.errors import VoicezooError
from voicezoo.files import atomic_file
from voicezoo.labels import OTHER, family
from voicezoo.states import Gaussians
from voicezoo.trees import Tied
from voicezoo.variance import scale_variance
from voicezoo.voice import Voice
from voicezoo_hts.contents import Contents, Stream
from voicezoo_hts.lowpass import mixing_filters
from voicezoo_hts.voices import LABEL_FORMATS
from voicezoo_hts.writer import serialise

_KEPT_BY_MLPG = 0.9
"""The share of the state means' variance that a sentence's track has, as measured on ARCTIC."""
_SENTENCE_FRAMES = 500


def export(
    model: Annotated[str, Argument(help="A voice's name or path.")],
    output: Annotated[Path, Option("--output", "-o", help="The .htsvoice file to write.")],
) -> None:
    """Write a voice as an .htsvoice file, for hts_engine, Festival or Open JTalk."""
    write_voice(load_voice(model), output)


def write_voice(voice: Voice, path: str | os.PathLike[str]) -> None:
    try:
        data = serialise(contents_of(voice.trimmed()))
    except ValueError as error:
        raise VoicezooError(f"cannot export {voice.card.name!r}: {error}") from error
    with atomic_file(path) as temporary:
        temporary.write_bytes(data)


def contents_of(voice: Voice) -> Contents:
    card = voice.card
    options = {"ALPHA": repr(card.space.warping)}
    streams = [_stream(voice, SPECTRUM, "MCP", options), _stream(voice, PITCH, "LF0", {})]
    if APERIODICITY in card.streams:
        streams.append(Stream("LPF", ((1.0,),), _filters(voice), None, {}))
    elif LOWPASS in card.streams:
        streams.append(_stream(voice, LOWPASS, "LPF", {}))
    credit = (f"Licence: {card.licence}.", *card.credit)
    return Contents(
        card.space.rate,
        card.space.frame_shift,
        LABEL_FORMATS.get(family(card.labels), LABEL_FORMATS[OTHER]),
        card.gv_off,
        " ".join(credit) if card.credit or card.licence != "unknown" else card.description,
        voice.questions.patterns,
        voice.streams[DURATION],
        tuple(streams),
    )


def _stream(voice: Voice, name: str, kind: str, options: dict[str, str]) -> Stream:
    card, model, gv = voice.card.streams[name], voice.streams[name], voice.gv.get(name)
    if (voiced := model.leaves.voiced) is not None and card.voicing_threshold != 0.5:
        moved = (voiced + 0.5 - card.voicing_threshold).clip(0, 1)  # hts_engine's is 0.5
        model = replace(model, leaves=replace(model.leaves, voiced=moved))
    if gv and card.gv == "scale":
        gv = replace(gv, leaves=_scaling_only(gv.leaves, model.leaves))
    return Stream(kind, card.windows, model, gv, options)


def _scaling_only(gv: Gaussians, leaves: Gaussians) -> Gaussians:
    """A global variance with which hts_engine's search ends where our scaling would.

    It scales without limits, so the targets become what ours reach in a sentence. With no
    weight on the variance, its later steps hardly move.
    """
    weights = np.ones(len(leaves.mean)) if leaves.occupancy is None else leaves.occupancy
    weights = weights * (1 if leaves.voiced is None else leaves.voiced > 0.5) + 1e-9
    means = leaves.mean[:, : gv.mean.shape[1]]
    spread = np.average((means - np.average(means, 0, weights)) ** 2, 0, weights)
    typical = np.outer(np.sqrt(_KEPT_BY_MLPG * spread), np.resize([-1, 1], _SENTENCE_FRAMES))
    counted = np.ones(_SENTENCE_FRAMES, bool)
    reached = [scale_variance(typical, counted, gv[n]).var(axis=1) for n in range(len(gv.mean))]
    return Gaussians(np.array(reached), np.zeros_like(gv.mean))


def _filters(voice: Voice) -> Tied:
    tied, space = voice.streams[APERIODICITY], voice.card.space
    taps = mixing_filters(tied.leaves.mean[:, : len(space.aperiodicity_hertz)], space)
    return Tied(tied.forest, Gaussians(taps, np.ones_like(taps)))
