"""`voicezoo continuum`: one text at each step of one control, with its formants."""

import math
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np
from typer import Argument, Option

from voicezoo.plugin import (
    SPECTRUM,
    AcousticSpace,
    Floats,
    Speech,
    Synthesiser,
    Timing,
    VoicezooError,
    counted,
    figure_file,
    load_voice,
    make_folder,
    parse_pairs,
    print_table,
    require,
    tell,
    unknown,
    warn,
    write_table,
)
from voicezoo_articulation.formants import ceiling, formants, vowels
from voicezoo_articulation.modification import named_phones
from voicezoo_articulation.mouth import SCALES, SHIFTS, TRACKS
from voicezoo_articulation.plots import draw_continuum

_RANGES = dict.fromkeys(SHIFTS, (-1.5, 1.5, 0.5)) | dict.fromkeys(SCALES, (0.7, 1.3, 0.1))
_MOST_STEPS = 200


class _Token(NamedTuple):
    word: str
    phone: Timing
    formants: Floats
    positions: Floats


def continuum(
    text: Annotated[str, Argument(help="What to say.")],
    output: Annotated[Path, Option("--output", "-o", help="A folder for audio, table and plot.")],
    voice: Annotated[str, Option("--voice", "-v", help="A name, path or hub model.")] = "slt",
    vary: Annotated[str, Option(help=f"One of {', '.join(_RANGES)}.")] = "tongue_height",
    phones: Annotated[str, Option(help="The phones to touch, comma-separated; else all.")] = "",
    first: Annotated[float | None, Option("--from", help="-1.5 cm, or a factor of 0.7.")] = None,
    last: Annotated[float | None, Option("--to", help="1.5 cm, or a factor of 1.3.")] = None,
    step: Annotated[float | None, Option(help="0.5 cm, or 0.1.")] = None,
    control: Annotated[
        list[str] | None, Option("--control", "-c", help="NAME=VALUE, for every step.")
    ] = None,
    models: Annotated[
        list[str] | None, Option("--with", help="The model behind a controller.")
    ] = None,
) -> None:
    """Move an articulator in steps: write the audio, formants.csv and continuum.png."""
    if (name := vary.removeprefix("articulation.")) not in _RANGES:
        raise unknown("control to vary", vary, _RANGES)
    given = zip((first, last, step), _RANGES[name], strict=True)
    values = _steps(*(usual if own is None else own for own, usual in given))
    speaker, fixed = load_voice(voice), parse_pairs(control or (), "-c")
    if f"articulation.{name}" in fixed:
        raise VoicezooError(f"articulation.{name} is being varied, so -c cannot set it")
    phones = phones or fixed.get("articulation.phones", "")
    # The function changes nothing, but makes the step at rest generate its tracks too.
    always = {**fixed, "articulation.phones": phones, "articulation.function": np.asarray}
    synthesisers = [
        Synthesiser(speaker, {**always, f"articulation.{name}": value}, models=models or ())
        for value in values
    ]
    card = synthesisers[0].steering.controller("articulation").model.card
    top, rows, steps = ceiling(speaker.usual_pitch), [], {}
    for number, value in enumerate(counted(values, "Steps", len(values))):
        speech = synthesisers[number].say(text)
        names = [phone.text for phone in speech.phones]
        chosen = named_phones(phones, names, card.phones) if phones else vowels(names)
        if not (tokens := list(_tokens(speech, chosen.tolist(), speaker.card.space, top))):
            raise VoicezooError(f"the text has no {phones}: `voicezoo text` shows its phones")
        make_folder(output)
        file = f"{number + 1:0{len(str(len(values)))}}_{name}_{value:+g}.wav"
        speech.save(output / file)
        for word, phone, hertz, _ in tokens:
            times = round(phone.start, 3), round(phone.end, 3)
            rows.append([file, value, word, phone.text, *times, *_whole(hertz)])
        steps[value] = _median([t.formants for t in tokens]), _median([t.positions for t in tokens])
    columns = ("file", name, "word", "phone", "start", "end", "f1", "f2", "f3")
    write_table(output / "formants.csv", columns, rows)
    print_table((name, "F1", "F2", "F3"), ([f"{v:+g}", *_whole(f)] for v, (f, _) in steps.items()))
    try:
        require("matplotlib", "plot")
    except VoicezooError as error:
        warn(f"there is no plot: {error}")
    else:
        with figure_file(output / "continuum.png", (13, 4.5)) as figure:
            draw_continuum(figure, name, card.mouth, steps)
    tell(f"wrote {len(values)} steps to {output}")


def _steps(first: float, last: float, step: float) -> list[float]:
    if not (math.isfinite(first + last + step) and abs(step) >= 0.001):
        raise VoicezooError("--from, --to and --step must be numbers, and the step at least 0.001")
    if abs(last - first) >= _MOST_STEPS * abs(step):
        raise VoicezooError(f"a continuum has at most {_MOST_STEPS} steps: give a larger --step")
    count, step = 1 + int(abs((last - first) / step) + 1e-6), math.copysign(step, last - first)
    return [round(first + number * step, 6) + 0.0 for number in range(count)]


def _tokens(
    speech: Speech, chosen: list[bool], space: AcousticSpace, top: float
) -> Iterator[_Token]:
    """Each chosen phone, measured over its middle half."""
    lengths = speech.durations.sum(axis=1)
    for phone, wanted, end, length in zip(
        speech.phones, chosen, lengths.cumsum(), lengths, strict=True
    ):
        if wanted and length:
            middle, time = slice(end - length + length // 4, end - length // 4), phone.start + 1e-4
            word = next((word.text for word in speech.words if word.start <= time < word.end), "")
            hertz = formants(speech.streams[SPECTRUM][middle], space, top)
            yield _Token(word, phone, _median(hertz), _median(speech.streams[TRACKS][middle]))


def _median(rows: Floats | list[Floats]) -> Floats:
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # a column of NaN
        return np.nanmedian(rows, axis=0)


def _whole(hertz: Floats) -> list[int | str]:
    return ["" if math.isnan(each) else round(each) for each in hertz.tolist()]
