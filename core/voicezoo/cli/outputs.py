"""Writing what `voicezoo say` was asked for."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file, make_folder
from voicezoo.formats.progress import counted
from voicezoo.formats.terminal import tell
from voicezoo.formats.timings import Timing, check_timings_path, write_timings
from voicezoo.formats.wav import stream_wav, write_audio
from voicezoo.hsmm.arrays import Floats
from voicezoo.models.voice import Text
from voicezoo.speaking.parallel import speak_all
from voicezoo.speaking.speech import Speech, delayed, holdable
from voicezoo.speaking.synthesiser import Sentence, Synthesiser


@dataclass(frozen=True)
class Outputs:
    synthesiser: Synthesiser
    audio: str | None
    dump: Path | None
    plot: Path | None
    timings: list[Path]

    def write(self, text: Text) -> None:
        """One text, to a file or to standard output."""
        rate = self.synthesiser.voice.card.space.rate
        if self.audio == "-":
            if sys.stdout.isatty():
                raise VoicezooError("-o - would write audio to the terminal: pipe it to a player")
            spoken = self.synthesiser.stream(text)
            stream_wav(sys.stdout.buffer, self._samples(spoken, "speech"), rate)
            return
        spoken = speak_all(self.synthesiser, self.synthesiser.sentences(text))
        samples = self._samples(counted(spoken, "Sentences"), "speech")
        write_audio(self.audio or "speech.wav", samples, rate)
        if self.audio is None:
            tell("wrote speech.wav")

    def write_each(self, texts: Mapping[str, Text]) -> None:
        """Several texts, to `<id>.wav` in a folder."""
        if self.audio in (None, "-"):
            raise VoicezooError("several texts need a folder: give one with -o")
        if self.plot or self.timings:
            raise VoicezooError("--plot and --timings take one text, not several")
        sentences: list[Sentence] = []
        owners: list[str] = []
        for name, text in texts.items():
            if name in ("", ".", "..") or set(name) & set("/\\\0"):
                raise VoicezooError(f"the id {name!r} cannot be a file's name")
            try:
                sentences += self.synthesiser.sentences(text)
            except VoicezooError as error:
                raise VoicezooError(f"{name}: {error}") from error
            owners += [name] * (len(sentences) - len(owners))
        folder = Path(str(self.audio))
        make_folder(folder)
        spoken = counted(speak_all(self.synthesiser, sentences), "Sentences", len(sentences))
        for name, group in groupby(zip(spoken, owners, strict=True), lambda pair: pair[1]):
            samples = self._samples((speech for speech, _ in group), name)
            write_audio(folder / f"{name}.wav", samples, self.synthesiser.voice.card.space.rate)

    def _samples(self, spoken: Iterable[Speech], name: str) -> Iterator[Floats]:
        """Pass the audio on, keep only what the other outputs need, and write those at the end."""
        kept: list[Speech] = []
        words: list[Timing] = []
        phones: list[Timing] = []
        seconds = 0.0
        with ExitStack() as files:
            for path in self.timings:
                check_timings_path(path)
            timings = [files.enter_context(atomic_file(path)) for path in self.timings]
            if self.plot:
                from voicezoo.speaking.plots import draw_speech, figure_file

                figure = files.enter_context(figure_file(self.plot))
            for speech in holdable(spoken) if self.dump or self.plot else spoken:
                if self.dump or self.plot:
                    kept.append(speech)
                if timings:
                    words += delayed(speech.words, seconds)
                    phones += delayed(speech.phones, seconds)
                seconds += speech.seconds
                yield speech.samples
            for path in timings:
                write_timings(path, words, phones, seconds)
            if self.dump:
                make_folder(self.dump)
                Speech.join(kept).dump(self.dump / f"{name}.npz")
            if self.plot:
                steering = self.synthesiser.steering
                draw_speech(figure, Speech.join(kept), map(steering.controller, steering.given))
