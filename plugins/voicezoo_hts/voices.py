"""From an .htsvoice file's contents to a voice like any other."""

import re
from pathlib import Path

from pydantic import ValidationError

from voicezoo.plugin import (
    APERIODICITY,
    DURATION,
    ENGLISH,
    ENGLISH_CARET,
    ENGLISH_RHVOICE,
    IPA,
    JAPANESE,
    LOWPASS,
    OTHER,
    PHONES,
    PITCH,
    SPECTRUM,
    AcousticSpace,
    Questions,
    StreamCard,
    Voice,
    VoiceCard,
    VoicezooError,
    plain,
    read_notices,
    warn,
)
from voicezoo_hts import rhvoice
from voicezoo_hts.contents import Contents, Stream
from voicezoo_hts.parser import explained, read_contents

LABEL_FORMATS = {
    ENGLISH: "HTS_TTS_ENG",
    JAPANESE: "HTS_TTS_JPN",
    PHONES: "VOICEZOO_PHONES",
    OTHER: "OTHER",
}
"""The `FULLCONTEXT_FORMAT` of each family of dialects."""
IPA_FORMAT = "VOICEZOO_IPA_"
"""That of `ipa` labels, which the language's code follows."""

_THIRD_STREAMS = {"LPF": LOWPASS, "BAP": APERIODICITY}
_ENGLISH_PHONES = ("aa", "ae", "ah", "ao", "aw", "ay", "dh", "er", "ey", "hh", "ih", "iy", "uw")


def read_voice(path: Path) -> Voice:
    """The voice as its own engine plays it, with the notices that came with it."""
    voice = voice_of(read_contents(path), path)
    if path.name == rhvoice.DATA or APERIODICITY in voice.streams:
        voice = rhvoice.as_played(voice, rhvoice.home(path))
    # Not LICENSE: beside a loose file, that is more likely to be a program's.
    beside = [path.with_name(name) for name in ("COPYING", "COPYRIGHT", "COPYRIGHT.txt")]
    places = [rhvoice.home(path)] if path.name == rhvoice.DATA else filter(Path.is_file, beside)
    try:
        return voice.described(notices=[text for place in places for text in read_notices(place)])
    except VoicezooError as error:
        warn(f"{error}; the voice is used without that notice")
        return voice


def voice_of(contents: Contents, path: Path) -> Voice:
    """The voice as the file alone gives it."""
    with explained(str(path)):
        named = dict(zip(_stream_names(contents), contents.streams, strict=True))
        name = rhvoice.name_of(path) if path.name == rhvoice.DATA else path.stem
        card = _card(contents, named, name)
        streams = {name: stream.model for name, stream in named.items()}
        streams[DURATION] = contents.duration
        gv = {name: stream.gv for name, stream in named.items() if stream.gv}
        voice = Voice(card, Questions(contents.questions, card.labels), streams, gv)
        voice.check_shapes()
    return rhvoice.in_decibels(voice) if APERIODICITY in streams else voice


def _stream_names(contents: Contents) -> list[str]:
    """As in hts_engine, the first two go by their places, whatever they are called."""
    spectrum, pitch, *others = contents.streams
    if _option(spectrum, "GAMMA") or "LSP" in spectrum.kind.upper():
        raise NotImplementedError("its spectrum is line spectral pairs (MGC-LSP), not mel-cepstra")
    if pitch.size != 1 or pitch.model.leaves.voiced is None:
        raise NotImplementedError(f"its second stream, {pitch.kind}, is not a multi-space log F0")
    for stream in (spectrum, *others):
        if stream.model.leaves.voiced is not None:
            raise NotImplementedError(f"its {stream.kind} stream is multi-space")
    names = [SPECTRUM, PITCH]
    for stream in others:
        if stream.kind.upper() not in _THIRD_STREAMS:
            raise NotImplementedError(f"its third stream is {stream.kind}, not LPF or BAP")
        names.append(_THIRD_STREAMS[stream.kind.upper()])
        if names[-1] == LOWPASS and stream.size % 2 == 0:
            raise ValueError("its low-pass filter has an even number of taps")
    return names


def _option(stream: Stream, name: str) -> float:
    try:
        return float(stream.options.get(name, 0))
    except ValueError:
        raise ValueError(f"the option {name} is not a number") from None


def _card(contents: Contents, named: dict[str, Stream], name: str) -> VoiceCard:
    dialect, language = _dialect(contents)
    bands = named[APERIODICITY].size if APERIODICITY in named else 0
    licence = re.match(r"Licence: (.+?)\.(?: |$)", contents.comment)  # as `export` writes it
    try:
        return VoiceCard(
            name=plain(name),
            description=plain(contents.comment) or "An HTS voice",
            licence=licence[1] if licence else "unknown",
            notices=contents.notices,
            language=language,
            labels=dialect,
            space=AcousticSpace(
                rate=contents.rate,
                frame_shift=contents.frame_shift,
                order=named[SPECTRUM].size - 1,
                warping=_option(named[SPECTRUM], "ALPHA"),
                aperiodicity_hertz=rhvoice.band_centres(bands, contents.rate) if bands else (),
            ),
            states=contents.states,
            streams={n: StreamCard(windows=s.windows, gv="climb") for n, s in named.items()},
            gv_off=contents.gv_off,
        )
    except ValidationError as error:
        first = error.errors()[0]
        raise ValueError(f"{first['loc'][0]}: {first['msg']}") from error


def _dialect(contents: Contents) -> tuple[str, str]:
    """The label dialect and the language.

    Voices of many languages are built with the English demo's scripts and keep its header, so the
    phones that the trees ask about have to agree.
    """
    if contents.label_format == LABEL_FORMATS[JAPANESE]:
        return JAPANESE, "ja"
    if contents.label_format == LABEL_FORMATS[PHONES]:
        return PHONES, "und"
    if found := re.fullmatch(rf"{IPA_FORMAT}([\w-]{{2,35}})", contents.label_format):
        return IPA, found[1]
    patterns = {pattern for each in contents.questions.values() for pattern in each}
    asked = [pattern[2:-2] for pattern in patterns if pattern[:2] + pattern[-2:] == "*-+*"]
    english = sum(phone in _ENGLISH_PHONES for phone in asked)
    if contents.label_format != LABEL_FORMATS[ENGLISH] or english < len(asked) / 6:
        return OTHER, "und"
    if "*/K:1_*" in patterns:
        return ENGLISH_RHVOICE, "en"
    carets = any(f"*={n}^*" in patterns or f"*^{n}=*" in patterns for n in range(30))
    carets = carets or not patterns.isdisjoint({"*=?^*", "*^?=*"})
    return ENGLISH_CARET if carets else ENGLISH, "en"
