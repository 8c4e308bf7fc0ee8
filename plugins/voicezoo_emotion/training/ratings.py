"""Arousal–valence ratings, and the anchors that they give."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from voicezoo.plugin import VoicezooError, read_table
from voicezoo_emotion.cards import NEUTRAL, Anchor
from voicezoo_emotion.training.styles import Naming

_LEAST_SPREAD = 0.2
"""Listeners differ by about this much. Averaged ratings hide it, and would make (11) jump."""
_LEAST_DISTANCE = 0.05


def read_anchors(path: Path, naming: Naming) -> dict[str, Anchor]:
    """From a table with a row for each rating: emotion, arousal, valence."""
    table = read_table(path, ("emotion", "arousal", "valence"), {"emotion": ("style",)})
    points = defaultdict(list)
    for row in table.rows:
        arousal, valence = row.number("arousal"), row.number("valence")
        if arousal is None or valence is None:
            continue
        if max(abs(arousal), abs(valence)) > 1:
            raise VoicezooError(
                f"{path}, line {row.line}: arousal and valence must be from -1 to 1, "
                f"not {arousal:g} and {valence:g}"
            )
        points[naming.style(row["emotion"])].append((arousal, valence))
    return {name: _anchor(own) for name, own in points.items()}


def _anchor(points: Sequence[tuple[float, float]]) -> Anchor:
    arousal, valence = np.mean(points, axis=0).round(6).tolist()
    first, second = np.std(points, axis=0).round(6).clip(_LEAST_SPREAD).tolist()
    return Anchor(arousal=arousal, valence=valence, arousal_spread=first, valence_spread=second)


def plane_anchors(rated: Mapping[str, Anchor], styles: Sequence[str]) -> dict[str, Anchor]:
    """The anchors of a model's styles, if they span a plane.

    Neutral is put at the origin, which is where the controls rest.
    """
    placed = {style: rated[style] for style in styles if style in rated}
    if len(placed) < 2:
        unrated = [style for style in styles if style not in rated]
        raise VoicezooError(
            "too few styles for the arousal–valence mapping: it needs neutral and two others, "
            f"and has {', '.join([NEUTRAL, *placed])}"
            + (f" (there are no ratings of {', '.join(unrated)})" if unrated else "")
        )
    means = np.array([(each.arousal, each.valence) for each in placed.values()])
    for style, mean in zip(placed, means, strict=True):
        if np.linalg.norm(mean) < _LEAST_DISTANCE:
            raise VoicezooError(f"{style} is rated at the centre of the plane, where neutral is")
    if np.linalg.svd(means, compute_uv=False)[1] < _LEAST_DISTANCE / 2:
        raise VoicezooError(
            f"too few styles for the arousal–valence mapping: {', '.join(placed)} and neutral "
            "are rated along one line, and do not span a plane"
        )
    neutral = rated.get(NEUTRAL) or _anchor([(0, 0)])
    return {NEUTRAL: neutral.model_copy(update={"arousal": 0.0, "valence": 0.0})} | placed
