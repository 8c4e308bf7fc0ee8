"""Audio, with its timings and the tracks that made it."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

import numpy as np

from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_file
from voicezoo.formats.timings import Timing, write_timings
from voicezoo.formats.wav import pcm, wav_header, write_audio
from voicezoo.hsmm.acoustics import PITCH
from voicezoo.hsmm.arrays import Floats, Ints
from voicezoo.hsmm.labels import IPA, PHONES, dialect_of
from voicezoo.hsmm.phonelabels import phone_name
from voicezoo.hsmm.states import Tracks
from voicezoo.hsmm.utterance import Utterance
from voicezoo.models.space import AcousticSpace

MOST_HOURS = 2


@dataclass(frozen=True, eq=False, repr=False)
class Speech:
    samples: Floats
    """Mono float32, within ±1."""
    rate: int
    words: tuple[Timing, ...]
    phones: tuple[Timing, ...]
    durations: Ints
    """Phones × states, in frames."""
    streams: Mapping[str, Floats]
    """Frames × dimensions, as the vocoder got them."""

    @classmethod
    def of(cls, samples: Floats, tracks: Tracks, space: AcousticSpace) -> "Speech":
        utterance, frames = tracks.utterance, tracks.durations.sum(axis=1).tolist()
        times = [end * space.frame_shift / space.rate for end in accumulate(frames, initial=0)]
        phones, words = phone_and_word_timings(utterance, times)
        return cls(samples, space.rate, words, phones, tracks.durations, tracks.streams)

    @classmethod
    def join(cls, parts: Sequence["Speech"]) -> "Speech":
        """One after another. A stream is NaN wherever a part lacks it."""
        if len(parts) == 1:
            return parts[0]
        starts = list(accumulate((part.seconds for part in parts), initial=0.0))
        placed = list(zip(parts, starts, strict=False))
        names = dict.fromkeys(name for part in parts for name in part.streams)
        lengths = [len(part.streams[PITCH]) for part in parts]
        return cls(
            np.concatenate([part.samples for part in parts]),
            parts[0].rate,
            tuple(t for part, start in placed for t in delayed(part.words, start)),
            tuple(t for part, start in placed for t in delayed(part.phones, start)),
            _stack([p.durations for p in parts], [len(p.phones) for p in parts], 0).astype(int),
            {n: _stack([part.streams.get(n) for part in parts], lengths, np.nan) for n in names},
        )

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate

    @property
    def f0(self) -> Floats:
        """Hz for each frame, and 0 where it is unvoiced."""
        return np.nan_to_num(np.exp(self.streams[PITCH][:, 0]))

    def resampled(self, rate: int) -> "Speech":
        if rate == self.rate:
            return self
        import soxr

        return replace(self, samples=soxr.resample(self.samples, self.rate, rate), rate=rate)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .wav, .flac, .ogg, .mp3 or .aiff file."""
        write_audio(path, [self.samples], self.rate)

    def save_timings(self, path: str | os.PathLike[str]) -> None:
        """Write the word and phone timings as .json, .TextGrid or .srt."""
        write_timings(path, self.words, self.phones, self.seconds)

    def dump(self, path: str | os.PathLike[str]) -> None:
        """Write `f0`, `durations` and the other streams as an .npz file."""
        arrays = {name: track for name, track in self.streams.items() if name != PITCH}
        with atomic_file(path) as temporary, temporary.open("wb") as file:
            np.savez(file, f0=self.f0, durations=self.durations, **arrays)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        return f"<Speech: {self.seconds:.2f} s at {self.rate} Hz>"

    def _repr_html_(self) -> str:
        import base64

        data = pcm(self.samples)
        encoded = base64.b64encode(wav_header(self.rate, len(data)) + data).decode()
        return f'<audio controls src="data:audio/wav;base64,{encoded}"></audio>'


def holdable(parts: Iterable[Speech]) -> Iterator[Speech]:
    """Pass the parts on, unless they come to more than should be kept in memory."""
    seconds = 0.0
    for part in parts:
        if (seconds := seconds + part.seconds) > MOST_HOURS * 3600:
            raise VoicezooError(
                f"over {MOST_HOURS} hours of speech is too much to hold in memory: "
                "stream it, or write it to a file without --dump and --plot"
            )
        yield part


def phone_and_word_timings(
    utterance: Utterance, times: Sequence[float]
) -> tuple[tuple[Timing, ...], tuple[Timing, ...]]:
    """`times` holds the start of each phone, and then the end of the last."""
    names = utterance.phones
    if dialect_of(utterance.labels[0]) in (PHONES, IPA):
        names = tuple(map(phone_name, names))
    words, start = [], 0
    for owner, run in groupby(utterance.word_of_phone):
        end = start + len(list(run))
        if owner >= 0:
            words.append(Timing(utterance.words[owner].text, times[start], times[end]))
        start = end
    return tuple(map(Timing, names, times, times[1:])), tuple(words)


def delayed(timings: Sequence[Timing], seconds: float) -> list[Timing]:
    return [Timing(each.text, each.start + seconds, each.end + seconds) for each in timings]


def _stack(arrays: Sequence[Floats | Ints | None], lengths: Sequence[int], fill: float) -> Floats:
    """Concatenate rows that may differ in width, as those of two voices do."""
    width = max(array.shape[1] for array in arrays if array is not None)
    whole = np.full((sum(lengths), width), fill, float)
    for array, start in zip(arrays, accumulate(lengths, initial=0), strict=False):
        if array is not None:
            whole[start : start + len(array), : array.shape[1]] = array
    return whole
