"""Which style each recording or voice is in: its style vector (5)."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from voicezoo.plugin import Row, VoicezooError, printable
from voicezoo.training import Recording
from voicezoo_emotion.cards import MOST_STYLES, NEUTRAL, RESERVED, STRONGEST, STYLE_NAME

Vector = tuple[float, ...]


@dataclass(frozen=True)
class Naming:
    """How a corpus tells its styles; the trainer's parameters of these names describe them."""

    neutral: str = ""
    graded: tuple[str, ...] = ()
    confirmed: str = ""

    def style(self, written: str) -> str:
        neutral = (_tidy(self.neutral),) if self.neutral else (NEUTRAL, "normal")
        return NEUTRAL if _tidy(written) in neutral else _tidy(written)

    def strengths(self, recording: Recording) -> dict[str, float] | None:
        """The styles in a recording, so none if it is neutral; None if it is not to be used."""
        if self.graded:
            found = {self.style(name): _strength(recording, name) for name in self.graded}
            if all(value is None for value in found.values()):
                return None
            return {name: value for name, value in found.items() if value}
        style = self.style(label_of(recording))
        heard = recording.columns.get(self.confirmed.lower())
        if not style or (heard is not None and self.style(heard) != style):
            return None
        strength = None if style == NEUTRAL else _strength(recording, "intensity")
        return {} if style == NEUTRAL or strength == 0 else {style: strength or 1.0}


def _tidy(name: str) -> str:
    return "_".join(unicodedata.normalize("NFKC", name).lower().split()).rstrip(".")


def label_of(recording: Recording) -> str:
    return recording.columns.get("emotion") or recording.columns.get("style") or ""


def _strength(recording: Recording, column: str) -> float | None:
    row, column = recording.columns, column.lower()
    if column not in row:
        return None
    with suppress(VoicezooError):
        value = Row(row, 0, recording.id).number(column)
        if value is None or 0 <= value <= STRONGEST:
            return value
    raise VoicezooError(
        f"{recording.id}: {printable(column)} is '{printable(row[column])}'; it must be a number "
        f"from 0 (neutral) to {STRONGEST:g}, with 1 as the style's usual strength"
    )


def in_style(recordings: Sequence[Recording], style: str) -> list[Recording]:
    """The recordings of a corpus that is all in one style, and one speaker's unless it says."""
    alone = len({each.speaker for each in recordings}) == 1
    return [
        replace(
            each,
            speaker="speaker" if alone and "speaker" not in each.columns else each.speaker,
            columns={**each.columns, "emotion": style},
        )
        for each in recordings
    ]


def telling_parts(names: Sequence[str]) -> list[str]:
    """Names less the words that they all begin or end with: `mei_sad` among others is `sad`."""
    words = [re.split(r"[-_. ]+", name) for name in names]
    for end in (0, -1):
        while min(map(len, words)) > 1 and len({each[end] for each in words}) == 1:
            for each in words:
                del each[end]
    return ["_".join(each) for each in words]


def axes_of(found: Sequence[str], has_neutral: bool) -> tuple[str, ...]:
    """The styles in order, if a model can be made of them."""
    styles = tuple(sorted(set(found)))
    if not has_neutral:
        raise VoicezooError(
            f"there is no neutral style, only {printable(', '.join(styles))}: emotions are learnt "
            "as differences from it. If it has another name, give -p neutral=NAME"
        )
    if not styles:
        raise VoicezooError("there is only the neutral style: at least one other is needed")
    if len(styles) > MOST_STYLES:
        raise VoicezooError(f"there are {len(styles)} styles, and the limit is {MOST_STYLES}")
    for style in styles:
        if style in RESERVED or not re.fullmatch(STYLE_NAME, style):
            raise VoicezooError(
                f"a style cannot be called '{printable(style)}': use up to 40 letters, digits, "
                f"- and _, and not {', '.join(RESERVED)}"
            )
    return styles


def style_vectors(
    recordings: Sequence[Recording], naming: Naming
) -> tuple[tuple[str, ...], dict[str, Vector]]:
    """The styles, and the vector of each recording that is to be used, by id."""
    columns = {column for each in recordings for column in each.columns}
    for column in (*naming.graded, naming.confirmed):
        if column and column.lower() not in columns:
            raise VoicezooError(f"no corpus has a column '{printable(column)}'")
    found = {r.id: own for r in recordings if (own := naming.strengths(r)) is not None}
    if not found and any(map(label_of, recordings)) and naming.confirmed:
        raise VoicezooError(f"no recording's '{printable(naming.confirmed)}' agrees with its style")
    if not found:
        raise VoicezooError(
            "no recording has a style: give the corpus's table an 'emotion' column, "
            "or give one corpus or voice for each style"
        )
    styles = axes_of([name for own in found.values() for name in own], {} in found.values())
    vectors = {name: tuple(own.get(s, 0.0) for s in styles) for name, own in found.items()}
    check_separable(styles, [r for r in recordings if r.id in vectors], vectors)
    return styles, vectors


def check_separable(
    styles: Sequence[str], recordings: Sequence[Recording], vectors: Mapping[str, Vector]
) -> None:
    """Each style must vary within a speaker, and apart from the others."""
    centred = np.array(list(centred_vectors(recordings, vectors).values()))
    _, sizes, directions = np.linalg.svd(centred.T @ centred)
    if sizes[-1] < 1e-6:
        lost = [s for s, share in zip(styles, directions[-1], strict=True) if abs(share) > 0.01]
        raise VoicezooError(
            f"cannot learn {' and '.join(lost)}: each style needs usable recordings of its own, "
            "from a speaker who also recorded neutral speech"
        )


def centred_vectors(
    recordings: Sequence[Recording], vectors: Mapping[str, Vector]
) -> dict[str, Vector]:
    """Each vector less its speaker's mean, so that no difference between speakers follows it."""
    result: dict[str, Vector] = {}
    for speaker in dict.fromkeys(each.speaker for each in recordings):
        names = [each.id for each in recordings if each.speaker == speaker]
        own = np.array([vectors[name] for name in names])
        result |= dict(zip(names, map(tuple, (own - own.mean(axis=0)).tolist()), strict=True))
    return result
