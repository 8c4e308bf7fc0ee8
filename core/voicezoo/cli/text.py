"""`voicezoo text`."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from voicezoo.cli.say import text_from, user_lexicon
from voicezoo.cli.voices import VoiceName, chosen_voice
from voicezoo.formats.terminal import plain
from voicezoo.hsmm.labels import respell
from voicezoo.hsmm.phonelabels import phone_name
from voicezoo.speaking.languages import front_end_for
from voicezoo.speaking.synthesiser import Synthesiser


class Form(StrEnum):
    words = "words"
    phones = "phones"
    labels = "labels"


def text(
    text: Annotated[str | None, Argument(help="What to read; else standard input.")] = None,
    form: Annotated[Form, Option("--as", help="What to print.")] = Form.words,
    file: Annotated[Path | None, Option("--file", "-f", help="A text file to read.")] = None,
    voice: VoiceName = "slt",
    lexicon: Annotated[Path | None, Option(help="Your own pronunciations.")] = None,
    ssml: Annotated[bool, Option("--ssml", help="The text is SSML.")] = False,
    language: Annotated[str, Option(help="Read in this language; it needs no voice.")] = "",
) -> None:
    """Show how text is read: a line of words or phones for each sentence, or its labels."""
    speaker = chosen_voice(voice)
    if language:
        card = {"language": language, "labels": front_end_for(language).labels, "phonemiser": ""}
        speaker = replace(speaker, card=speaker.card.model_copy(update=card))
    synthesiser = Synthesiser(speaker, {}, lexicon=user_lexicon(lexicon), ssml=ssml)
    for sentence in synthesiser.sentences(text_from(text, file)):
        utterance = sentence.utterance
        if form is Form.labels:
            print(*(respell(label, speaker.card.labels) for label in utterance.labels), sep="\n")
        elif form is Form.phones:
            print(*map(phone_name, utterance.phones))
        else:
            print(*(plain(word.text) for word in utterance.words))
