"""What hts_engine's flags do, in terms of the core's stages."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from voicezoo.plugin import (
    DURATION,
    OTHER,
    PITCH,
    SPECTRUM,
    AcousticSpace,
    Gaussians,
    Ints,
    LabelFile,
    Questions,
    States,
    Tracks,
    Utterance,
    Voice,
    VoiceCard,
    VoicezooError,
    family,
    generate,
    lay_out,
    state_durations,
    warn,
)
from voicezoo_hts import timing
from voicezoo_hts.flags import Flags
from voicezoo_hts.postfilter import postfilter

_LOG_HERTZ_LIMITS = np.log(20), np.log(20_000)
_MOST_FRAMES = 500_000


def literal(voice: Voice, labels: LabelFile) -> Voice:
    """The voice, matching labels just as they are spelt, as hts_engine does."""
    given, wanted = labels.dialect, voice.card.labels
    if wanted != OTHER and given != wanted:
        problem = f"these labels are of the dialect {given!r}, and {voice.card.name!r} needs"
        if given != OTHER and family(given) != family(wanted):
            raise VoicezooError(f"{problem} {wanted!r}")
        advice = "" if given == OTHER else "; `voicezoo say --labels` respells them"
        warn(f"{problem} {wanted!r}{advice}")
    return replace(voice, questions=Questions(voice.questions.patterns))


def card_for(voices: Sequence[Voice], flags: Flags) -> VoiceCard:
    """The voices' common card, with the flags' changes."""
    card, outline = voices[0].card, _outline(voices[0])
    for other in voices[1:]:
        for what, own in _outline(other).items():
            if own != outline[what]:
                raise VoicezooError(
                    f"{card.name!r} and {other.card.name!r} differ in {what}, "
                    "so they cannot be interpolated"
                )
    faster = flags.space.get("rate", card.space.rate) / card.space.rate
    bands = tuple(faster * hertz for hertz in card.space.aperiodicity_hertz)
    space = card.space.model_copy(update={**flags.space, "aperiodicity_hertz": bands})
    streams = dict(card.streams)
    if (threshold := flags.voicing_threshold) is not None:
        streams[PITCH] = streams[PITCH].model_copy(update={"voicing_threshold": threshold})
    return card.model_copy(update={"space": space, "streams": streams})


def _outline(voice: Voice) -> dict[str, object]:
    return {
        "rate, frame period, order or warping": voice.card.space,
        "streams or states": {n: tied.leaves.mean.shape[1] for n, tied in voice.streams.items()},
        "windows": {name: stream.windows for name, stream in voice.card.streams.items()},
        "global variance": set(voice.gv),
    }


def interpolate(parts: Sequence[Gaussians], weights: Sequence[float]) -> Gaussians:
    """Weighted sums of the means, the variances and the voiced weights."""
    shares = np.array(weights)
    mean = np.tensordot(shares, [part.mean for part in parts], 1)
    variances = np.array([part.variance for part in parts])
    variance = np.tensordot(shares, variances, 1)
    if (variance < 0).any():
        warn("the weights of -i make some variances negative, so the smallest stand in for them")
        variance = np.where(variance < 0, variances.min(axis=0), variance)
    voiced = [part.voiced for part in parts if part.voiced is not None]
    return Gaussians(mean, variance, np.tensordot(shares, voiced, 1) if voiced else None)


def mixed_states(voices: Sequence[Voice], utterance: Utterance, flags: Flags) -> States:
    each = [voice.states(utterance) for voice in voices]
    streams, gv = dict(each[0].streams), dict(each[0].gv)
    for name in streams if len(voices) > 1 else (DURATION, PITCH):
        streams[name] = interpolate([s.streams[name] for s in each], flags.weights_of(name))
    for name in gv:
        mixed = interpolate([s.gv[name] for s in each], flags.weights_of(name))
        gv[name] = replace(mixed, mean=mixed.mean.clip(0) * flags.gv_weight(name))
    if flags.semitones:
        mean = streams[PITCH].mean.copy()
        mean[..., 0] = (mean[..., 0] + flags.semitones * np.log(2) / 12).clip(*_LOG_HERTZ_LIMITS)
        streams[PITCH] = replace(streams[PITCH], mean=mean)
    return States(utterance, streams, gv)


def _check_length(frames: float) -> None:
    if frames > _MOST_FRAMES:
        raise VoicezooError(f"with these flags the speech would last over {_MOST_FRAMES:,} frames")


def _durations(states: States, labels: LabelFile, flags: Flags, space: AcousticSpace) -> Ints:
    duration = states.streams[DURATION]
    if flags.aligned and labels.times:
        per_unit = space.rate / (space.frame_shift * 1e7)
        _check_length(labels.times[-1][1] / space.frame_seconds)
        return timing.aligned(duration, [round(end * 1e7) * per_unit for _, end in labels.times])
    if flags.aligned:
        warn("-vp has no effect: the labels have no times")
    elif flags.speed != 1:
        _check_length(duration.mean.sum() / flags.speed)
        return timing.at_speed(duration, flags.speed)
    return state_durations(states)


def make_tracks(states: States, labels: LabelFile, flags: Flags, card: VoiceCard) -> Tracks:
    durations = _durations(states, labels, flags, card.space)
    tracks = generate(lay_out(states, durations, card.space.frame_seconds), card)
    if not flags.postfilter:
        return tracks
    spectrum = postfilter(tracks.streams[SPECTRUM], card.space.warping, flags.postfilter)
    return replace(tracks, streams={**tracks.streams, SPECTRUM: spectrum})
