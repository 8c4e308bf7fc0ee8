"""Estimating positions for a speaker who has no EMA, from a teacher who has.

The teacher speaks the same labels with the same timing, which places the consonants. In vowels, its
tracks are then corrected by how far the speaker's formants are from those that the tracks imply.
Formants are standardised for each speaker, so a cm is as large a part of the speaker's vowel space
as it is of the teacher's: that is the whole calibration.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, median_filter

from voicezoo.plugin import PITCH, SPECTRUM, Bools, Floats
from voicezoo.training import Example, Run
from voicezoo_articulation.formants import ceiling, formants, vowels
from voicezoo_articulation.model import Joint

_SMOOTHING_FRAMES = 1.5
_FADING_FRAMES = 6.0


def _median_f0(_: None, example: Example) -> float:
    pitch = example.tracks()[PITCH]
    return 0.0 if np.isnan(pitch).all() else float(np.exp(np.nanmedian(pitch)))


def _log_formants(top: float, example: Example) -> Floats:
    tracks, lengths = example.tracks(), example.durations.sum(axis=1)
    wanted = np.repeat(vowels(example.utterance.phones), lengths) & ~np.isnan(tracks[PITCH][:, 0])
    found = np.full((len(wanted), 3), np.nan, np.float32)
    found[wanted] = np.log(formants(tracks[SPECTRUM][wanted], example.features.space, top))
    known = _known(found)
    found[~known] = np.nan
    found[known] = median_filter(found[known], (5, 1), mode="nearest")  # a pole skips now and then
    return found


def _known(values: Floats) -> Bools:
    return ~np.isnan(values.sum(axis=1))


def standard_formants(run: Run, examples: Sequence[Example]) -> list[Floats]:
    """Frames × 3 for each: ln F1–F3 as standard scores (Lobanov, 1971), NaN outside vowels."""
    top = ceiling(float(np.median(list(run.map(_median_f0, None, examples[:50])))))
    found = list(run.map(_log_formants, top, examples, "Formants"))
    pooled = np.concatenate([each[_known(each)] for each in found])
    if len(pooled) < 2:
        return found
    return [(each - pooled.mean(axis=0)) / (pooled.std(axis=0) + 1e-6) for each in found]


def vowel_statistics(scores: Sequence[Floats], tracks: Sequence[Floats]) -> tuple[Floats, Floats]:
    """What a model needs to be a teacher: `Joint.formants` and `Joint.vowel_centre`."""
    both = np.vstack(
        [np.hstack(pair)[_known(pair[0])] for pair in zip(scores, tracks, strict=True)]
    )
    if len(both) < 2:
        return np.eye(both.shape[1]), np.zeros(both.shape[1] - 3)
    return np.cov(both.T), both[:, 3:].mean(axis=0)


@dataclass(frozen=True, eq=False)
class Inversion:
    teacher: Joint
    reads_labels: bool
    """Whether the teacher knows the corpus's labels. If not, formants alone move the sensors."""

    def regressions(self) -> tuple[Floats, Floats]:
        """The teacher's formants from its positions (Dy × 3), and the reverse (3 × Dy)."""
        covariance = self.teacher.formants + 1e-4 * np.eye(len(self.teacher.formants))
        return (
            np.linalg.solve(covariance[3:, 3:], covariance[3:, :3]),
            np.linalg.solve(covariance[:3, :3], covariance[:3, 3:]),
        )


def estimated_tracks(inversion: Inversion, item: tuple[Example, Floats]) -> Floats:
    """Frames × channels, from the teacher's mean positions."""
    (example, scores), teacher = item, inversion.teacher
    tracks = np.tile(teacher.vowel_centre, (len(scores), 1))
    if inversion.reads_labels:
        tracks = teacher.system(example.utterance, example.durations).articulation()
    to_formants, to_positions = inversion.regressions()
    known, frames = _known(scores), np.arange(len(scores))
    if not known.any():
        return tracks
    surprise = (scores - (tracks - teacher.vowel_centre) @ to_formants)[known].clip(-3, 3)
    bridged = np.column_stack([np.interp(frames, frames[known], each) for each in surprise.T])
    nearness = gaussian_filter1d(known.astype(float), _FADING_FRAMES, mode="nearest")
    weight = np.where(known, 1, np.minimum(2 * nearness, 1))[:, None]
    correction = gaussian_filter1d(weight * bridged, _SMOOTHING_FRAMES, axis=0, mode="nearest")
    return (tracks + correction @ to_positions).astype(np.float32)
