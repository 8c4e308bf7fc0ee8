"""Where a system's sounds come from."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import soundfile

from voicezoo.plugin import Floats, ModelFolder, Synthesiser, VoicezooError, load_voice, warn
from voicezoo_web.listening.design import System

MOST_SECONDS = 120
_AUDIO = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".aiff", ".aif")


class Spoken:
    """A voice and its controls. The same sentence always gives the same samples."""

    def __init__(
        self, system: System, voice: str, sentences: Mapping[str, str], home: Path
    ) -> None:
        if not sentences:
            raise VoicezooError("it has no sentences to speak")
        controls = {
            name: _near(value, home) if isinstance(value, str) and "/" in value else value
            for name, value in system.controls.items()
        }
        speaker = load_voice(_near(system.voice or voice or "slt", home))
        models = [_near(model, home) for model in system.models]
        self._synthesiser = Synthesiser(speaker, controls, models=models, ssml=system.ssml)
        self._sentences = sentences
        self.names, self.rate = list(sentences), speaker.card.space.rate
        # A mistake must show now, not halfway through a listener's session.
        for name, text in sentences.items():
            try:
                list(self._synthesiser.sentences(text))
            except VoicezooError as error:
                raise VoicezooError(f"sentence {name}: {error}") from error
        self.audio(self.names[0])

    def audio(self, name: str) -> tuple[Floats, int]:
        parts = self._synthesiser.stream(self._sentences[name])
        return np.concatenate([part.samples for part in parts]), self.rate


class Recorded:
    """A folder of `<id>.wav` or other audio files."""

    def __init__(self, folder: Path, sentences: Mapping[str, str]) -> None:
        if not folder.is_dir():
            raise VoicezooError(f"there is no folder {folder}")
        paths = sorted(folder.glob("[!.]*"))
        self._files = {path.stem: path for path in paths if path.suffix.lower() in _AUDIO}
        if not self._files:
            raise VoicezooError(f"there are no audio files in {folder}")
        missing = [name for name in sentences if name not in self._files]
        if 0 < len(missing) < len(sentences):
            raise VoicezooError(f"{folder} has no recording of the sentence {missing[0]!r}")
        if missing:
            warn(f"no file in {folder} is named for a sentence, so they are played in name order")
        self.names = list(self._files if missing or not sentences else sentences)
        self.rate = max(_checked_rate(self._files[name]) for name in self.names)

    def audio(self, name: str) -> tuple[Floats, int]:
        try:
            samples, rate = soundfile.read(self._files[name], dtype="float32", always_2d=True)
        except soundfile.LibsndfileError as error:
            raise VoicezooError(f"cannot read {self._files[name]}") from error
        return samples.mean(axis=1), rate


def _checked_rate(path: Path) -> int:
    try:
        about = soundfile.info(path)
    except soundfile.LibsndfileError as error:
        raise VoicezooError(f"cannot read {path}: {error.error_string}") from error
    if not about.frames:
        raise VoicezooError(f"{path} is empty")
    if about.duration > MOST_SECONDS:
        raise VoicezooError(f"{path} lasts over {MOST_SECONDS} s, which is the limit")
    return int(about.samplerate)


def _near(name: str, home: Path) -> str:
    """A model's path starts from the study's folder."""
    path = home / name
    return str(path) if path.is_file() or ModelFolder(path).has_card() else name
