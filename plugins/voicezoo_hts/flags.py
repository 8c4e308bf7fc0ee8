"""hts_engine's command line, which no option parser reads: `-ow FILE`, `-i 2 0.3 0.7`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from voicezoo.plugin import LOWPASS, PITCH, SPECTRUM, VoicezooError, unknown

OUTPUTS = ("-ow", "-or", "-od", "-om", "-of", "-ol", "-ot")

_CLAMPED = {
    "-b": ("postfilter", 0.0, 1.0),
    "-r": ("speed", 1e-6, math.inf),
    "-fm": ("semitones", -math.inf, math.inf),
    "-u": ("voicing_threshold", 0.0, 1.0),
    "-jm": ("spectrum_gv", 0.0, 1e3),
    "-jf": ("pitch_gv", 0.0, 1e3),
    "-g": ("decibels", -1e3, 200.0),
}
"""As in hts_engine, a value outside its range counts as the nearest inside."""
_SPACE = {"-s": ("rate", 4000, 192_000), "-p": ("frame_shift", 8, 4800), "-a": ("warping", 0, 0.99)}
_ALIASES = {"-op": "-of", "-jp": "-jf"}


@dataclass
class Flags:
    voices: list[str] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    """One for each voice, adding up to 1."""
    labels: str = ""
    outputs: dict[str, str] = field(default_factory=dict)
    """Paths, by flag."""
    space: dict[str, float] = field(default_factory=dict)
    """The fields of the voice's acoustic space that are overridden."""
    aligned: bool = False
    postfilter: float = 0.0
    speed: float = 1.0
    semitones: float = 0.0
    voicing_threshold: float | None = None
    spectrum_gv: float = 1.0
    pitch_gv: float = 1.0
    decibels: float = 0.0

    def weights_of(self, stream: str) -> list[float]:
        """hts_engine applies `-i` to durations, spectrum and pitch, and mixes filters evenly."""
        return [1 / len(self.voices)] * len(self.voices) if stream == LOWPASS else self.weights

    def gv_weight(self, stream: str) -> float:
        return {SPECTRUM: self.spectrum_gv, PITCH: self.pitch_gv}.get(stream, 1)


def parse_flags(arguments: Sequence[str]) -> Flags:
    flags, rest = Flags(), iter(arguments)
    for argument in rest:
        if argument.startswith("-"):
            _take(flags, _ALIASES.get(argument, argument), rest)
        else:
            flags.labels = argument
    if not flags.voices or not flags.labels:
        raise VoicezooError("give a voice and labels: hts-engine -m VOICE -ow OUT.wav FILE.lab")
    weights = flags.weights or [1.0] * len(flags.voices)
    if len(weights) != len(flags.voices):
        raise VoicezooError(f"-i gives {len(weights)} weights for {len(flags.voices)} voices")
    if abs(sum(weights)) <= 1e-3 * max(map(abs, weights)):
        raise VoicezooError("the weights of -i add up to 0")
    flags.weights = [weight / sum(weights) for weight in weights]
    return flags


def _take(flags: Flags, flag: str, rest: Iterator[str]) -> None:
    if flag == "-m":
        flags.voices.append(_value(flag, rest))
    elif flag in OUTPUTS:
        flags.outputs[flag] = _value(flag, rest)
    elif flag == "-vp":
        flags.aligned = True
    elif flag == "-i":
        flags.weights = [_number(flag, rest) for _ in range(int(_number(flag, rest)))]
    elif flag in _CLAMPED:
        name, low, high = _CLAMPED[flag]
        setattr(flags, name, min(max(_number(flag, rest), low), high))
    elif flag in _SPACE:
        name, low, high = _SPACE[flag]
        if not low <= (value := _number(flag, rest)) <= high:
            raise VoicezooError(f"{flag} must be from {low} to {high}, not {value:g}")
        flags.space[name] = value if flag == "-a" else int(value)
    elif flag == "-z":
        if _number(flag, rest) > 0:
            raise VoicezooError("-z, playing aloud, is not supported: pipe -ow /dev/stdout instead")
    else:
        raise unknown("flag", flag, ("-m", "-i", "-vp", "-z", *OUTPUTS, *_CLAMPED, *_SPACE))


def _value(flag: str, rest: Iterator[str]) -> str:
    if (value := next(rest, None)) is None:
        raise VoicezooError(f"{flag} lacks its value")
    return value


def _number(flag: str, rest: Iterator[str]) -> float:
    text = _value(flag, rest)
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise VoicezooError(f"{flag} takes a number, not {text!r}")
    return number
