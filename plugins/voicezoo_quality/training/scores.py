"""From ratings to the weights ω of each stream, once it is sure that they can be told apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicezoo.plugin import Bools, Floats, Ints, VoicezooError
from voicezoo_quality.training.ratings import Ratings, quoted

_LEAST_SPEAKERS = 4
"""A corpus with fewer cannot show what its speakers have in common, so such corpora go together."""
_LEAST_VARIANCE = 0.005
"""Of a combination of standardised scores. For two of them, it is a correlation of 0.995."""


@dataclass(frozen=True, eq=False)
class Scores:
    expressions: tuple[str, ...]
    speakers: tuple[str, ...]
    corpus: Ints | None
    """Each speaker's corpus, if scores are centred in each."""
    streams: Mapping[str, Floats]
    """Speakers × expressions. A column of zeros leaves the stream alone."""

    def axes(self, stream: str) -> Ints:
        """The expressions that have a cluster in a stream."""
        return np.flatnonzero(self.streams[stream].any(axis=0))

    def span(self) -> Floats:
        """The M for which ω'Mω is 1 at the median speaker's distance, or at 1 if that is more."""
        squares = np.array(list(self.streams.values())) ** 2
        used = np.maximum(squares.any(axis=1).sum(axis=0), 1)
        median = np.median((squares.sum(axis=0) / used).sum(axis=1))
        return np.eye(len(self.expressions), dtype=np.float32) / max(float(median), 1)


def scores_for(
    ratings: Ratings, sources: Mapping[str, int], streams: Sequence[str], centre: bool = True
) -> Scores:
    """`sources` numbers the corpus of each rated speaker."""
    speakers, names = tuple(sources), np.array(ratings.expressions)
    corpus = _corpora(np.array(list(sources.values()))) if centre else None
    groups = np.zeros(len(speakers), int) if corpus is None else corpus
    given = np.array([ratings.of(speakers, stream) for stream in streams])
    known = ~np.isnan(given)
    given = np.nan_to_num(given)
    centred = np.array([_centred(*each, groups) for each in zip(given, known, strict=True)])
    varies = np.abs(centred).max(axis=1) > 1e-9 * np.abs(given).max(axis=1)
    if constant := names[~varies.any(axis=0)].tolist():
        within = " within each corpus (-p centre=false compares corpora)" * bool(groups.any())
        raise VoicezooError(
            f"the scores of {quoted(constant)} are constant or missing{within}: "
            "a slider needs speakers who differ"
        )
    values = (centred if centre else given) * varies[:, None]
    # Centring may take a score a little past 1; that is no reason to change its scale.
    other_scale = np.abs(given).max(axis=(0, 1)) > 1
    values /= np.where(other_scale, np.abs(values).max(axis=(0, 1)), 1)
    weights = {}
    for stream, own, has, used in zip(streams, values, known, varies, strict=True):
        if used.any():
            _check_separable(own[:, used], names[used].tolist(), stream)
            own[:, used] = completed(own[:, used], has[:, used])
            _check_separable(own[:, used], names[used].tolist(), stream)
            weights[stream] = own
    return Scores(ratings.expressions, speakers, corpus, weights)


def _corpora(sources: Ints) -> Ints:
    small = np.bincount(sources)[sources] < _LEAST_SPEAKERS
    return np.unique(np.where(small, -1, sources), return_inverse=True)[1]


def _centred(values: Floats, known: Bools, groups: Ints) -> Floats:
    member = (groups[:, None] == groups).astype(float)
    return (values - member @ values / np.maximum(member @ known, 1)) * known


def completed(values: Floats, known: Bools) -> Floats:
    """Fill each gap with what the speaker's other scores predict.

    With zero there, the missing expression's effect would be put down to those that go with it.
    """
    both = known.T.astype(float) @ known
    covariance = values.T @ values / np.maximum(both, 1)
    filled = values.copy()
    for row, has in zip(filled, known, strict=True):
        if has.any() and not has.all():
            # Each entry comes from other speakers, so the matrix may be a little indefinite.
            own = covariance[np.ix_(has, has)] * (1 + 0.1 * np.eye(has.sum()))
            row[~has] = covariance[np.ix_(~has, has)] @ np.linalg.lstsq(own, row[has], 0.01)[0]
    return filled.clip(values.min(axis=0), values.max(axis=0))


def _check_separable(values: Floats, names: Sequence[str], stream: str) -> None:
    unit = values / np.linalg.norm(values, axis=0)
    variances, directions = np.linalg.eigh(unit.T @ unit)
    if variances[0] >= _LEAST_VARIANCE:
        return
    if (rated := int(values.any(axis=1).sum())) <= len(names):
        raise VoicezooError(
            f"{rated} speakers are too few to tell {quoted(names, 8)} apart: "
            "rate more speakers than expressions"
        )
    share = np.abs(directions[:, variances < _LEAST_VARIANCE]).max(axis=1)
    tied = [name for name, own in zip(names, share, strict=True) if own > 0.1]
    raise VoicezooError(
        f"the scores of {quoted(tied, 8)} are collinear (in the {stream} stream), so their "
        "effects cannot be told apart: drop one, or rate speakers who differ in them"
    )
