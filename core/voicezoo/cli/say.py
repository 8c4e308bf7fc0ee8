"""`voicezoo say`: where the text comes from, and which outputs it gets."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from voicezoo.cli.outputs import Outputs
from voicezoo.cli.voices import VoiceName, chosen_voice
from voicezoo.errors import VoicezooError
from voicezoo.formats.textfiles import stream_text
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.voice import Text
from voicezoo.speaking.options import parse_pairs
from voicezoo.speaking.synthesiser import Synthesiser


def say(
    text: Annotated[str | None, Argument(help="What to say; else standard input.")] = None,
    file: Annotated[Path | None, Option("--file", "-f", help="A text file to read.")] = None,
    batch: Annotated[Path | None, Option(help="id|text lines, to OUT/<id>.wav.")] = None,
    labels: Annotated[Path | None, Option(help="A label file, or a folder of them.")] = None,
    voice: VoiceName = "slt",
    output: Annotated[
        str | None,
        Option("--output", "-o", help="A file (speech.wav), a folder, or - to stream WAV."),
    ] = None,
    control: Annotated[
        list[str] | None, Option("--control", "-c", help="NAME=VALUE; see `voicezoo controls`.")
    ] = None,
    models: Annotated[
        list[str] | None, Option("--with", help="The model behind a controller.")
    ] = None,
    ssml: Annotated[bool, Option("--ssml", help="The text is SSML.")] = False,
    seed: Annotated[int, Option(help="The seed of the noise.")] = 0,
    vocoder: Annotated[str, Option(help="fast, or world for the reference.")] = "fast",
    lexicon: Annotated[Path | None, Option(help="Your own pronunciations.")] = None,
    dump: Annotated[Path | None, Option(help="A folder for the tracks, as .npz.")] = None,
    plot: Annotated[Path | None, Option(help="Draw the spectrogram and pitch.")] = None,
    timings: Annotated[
        list[Path] | None, Option(help="Word and phone times: .json, .TextGrid or .srt.")
    ] = None,
) -> None:
    """Speak text or labels."""
    if sum(source is not None for source in (text, file, batch, labels)) > 1:
        raise VoicezooError("give only one of TEXT, --file, --batch and --labels")
    synthesiser = Synthesiser(
        chosen_voice(voice),
        parse_pairs(control or (), "-c"),
        models=models or (),
        seed=seed,
        vocoder=vocoder,
        lexicon=user_lexicon(lexicon),
        ssml=ssml,
    )
    outputs = Outputs(synthesiser, output, dump, plot, timings or [])
    if batch:
        from voicezoo.formats.tables import read_pairs

        outputs.write_each(read_pairs(batch))
    elif labels and labels.is_dir():
        paths = sorted(path for path in labels.iterdir() if path.suffix.lower() == ".lab")
        if not paths:
            raise VoicezooError(f"there are no .lab files in {labels}")
        outputs.write_each({path.stem: _labelled(path) for path in paths})
    else:
        outputs.write(_labelled(labels) if labels else text_from(text, file))


def _labelled(path: Path) -> Utterance:
    from voicezoo.formats.labelfiles import read_labels

    return Utterance(read_labels(path).labels)


def user_lexicon(path: Path | None) -> dict[str, str]:
    if path is None:
        return {}
    from voicezoo.formats.tables import read_lexicon

    return read_lexicon(path)


def text_from(text: str | None, file: Path | None = None) -> Text:
    if text is not None and text != "-":
        return text
    if file and str(file) != "-":
        return file
    if text is None and file is None and sys.stdin.isatty():
        raise VoicezooError("there is no text: give it as an argument, a file or standard input")
    return stream_text(sys.stdin.buffer, "standard input")
