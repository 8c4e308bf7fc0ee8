"""Borrowing phonetic contrasts from a voice that has heard many more words and speakers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicezoo.plugin import PAUSES, SPECTRUM, Bools, Floats, Ints, Voice, centre_phone

_SHARE = 0.3
"""More is clearer still, but drifts from the speaker's own recordings."""


@dataclass(frozen=True, eq=False)
class Hints:
    """A prior voice's spectra for some contexts, moved to the speaker's long-term spectrum."""

    means: Floats
    """Leaves × dimensions."""
    leaves: Ints
    """Contexts × states."""
    share: Floats
    """(contexts,): none for a pause, which is the speaker's own room."""

    @classmethod
    def of(cls, prior: Voice, voice: Voice, labels: Sequence[str], answers: Bools) -> "Hints":
        """`answers` are to the prior's questions."""
        tied = prior.streams[SPECTRUM]
        means = tied.leaves.mean + _long_term(voice) - _long_term(prior)
        share = np.array([_SHARE * (centre_phone(label) not in PAUSES) for label in labels], "f4")
        return cls(means.astype(np.float32), tied.forest.leaves(answers), share)

    def applied(self, mean: Floats, state: int) -> Floats:
        return mean + self.share[:, None] * (self.means[self.leaves[:, state]] - mean)


def _long_term(voice: Voice) -> Floats:
    assert voice.monophones
    spoken = voice.monophones.streams[SPECTRUM][[p not in PAUSES for p in voice.monophones.phones]]
    return np.average(spoken.mean, (0, 1), spoken.occupancy)
