"""What many speakers' styles do to whole sentences: their variance, and their mean pitch."""

from collections.abc import Mapping, Sequence

import numpy as np

from voicezoo.plugin import PITCH, Floats
from voicezoo.training import Example, Run, example_variances
from voicezoo_emotion.register import Register
from voicezoo_emotion.training.expectation import variance_offsets
from voicezoo_emotion.training.speakers import Factored
from voicezoo_emotion.training.styles import Vector

_SLOPE_RIDGE = 0.15
"""Speakers differ by about 0.12 in their changes, and slopes by 0.3: the ratio, squared."""


def _by_recording(
    languages: Sequence[Factored], vectors: Mapping[str, Vector]
) -> tuple[list[Example], Floats, Floats]:
    """The recordings, their style vectors, and a column for each speaker with 1 for their own."""
    examples = [example for language in languages for example in language.examples]
    speakers = [(n, e.speaker) for n, language in enumerate(languages) for e in language.examples]
    speaker = np.unique(speakers, axis=0, return_inverse=True)[1]
    styles = np.array([vectors[example.recording.id] for example in examples])
    return examples, styles, np.eye(speaker.max() + 1)[speaker]


def shared_variance(
    run: Run, languages: Sequence[Factored], vectors: Mapping[str, Vector]
) -> dict[str, Floats]:
    examples, styles, speakers = _by_recording(languages, vectors)
    sentences = list(run.map(example_variances, None, examples, "Global variance"))
    found = variance_offsets(sentences, np.hstack([styles, speakers]))
    return {name: each[: styles.shape[1]] for name, each in found.items()}


def _mean_pitch(_: None, example: Example) -> float:
    pitch = example.tracks()[PITCH]
    return np.nan if np.isnan(pitch).all() else float(np.nanmean(pitch))


def pitch_register(
    run: Run, languages: Sequence[Factored], vectors: Mapping[str, Vector]
) -> Register:
    """Regress each speaker's change of pitch in each style on their neutral pitch."""
    examples, styles, speakers = _by_recording(languages, vectors)
    pitch = np.array(list(run.map(_mean_pitch, None, examples, "Pitch")))
    size, own = styles.shape[1], []
    for rows in speakers.T.astype(bool) & ~np.isnan(pitch):
        xi = np.column_stack([np.ones(rows.sum()), styles[rows]])
        if len(xi) > size and np.linalg.matrix_rank(xi) > size:
            own.append(np.linalg.lstsq(xi, pitch[rows])[0])
    if len(own) < 2:
        return Register(np.zeros(3), np.zeros(size))
    neutral, changes = np.array(own)[:, 0], np.array(own)[:, 1:]
    centred = neutral - neutral.mean()
    slopes = centred @ changes / (centred @ centred + _SLOPE_RIDGE)
    return Register(np.array([neutral.min(), neutral.mean(), neutral.max()]), slopes)
