"""The ratings table: a score for each speaker and expression, and perhaps for each stream."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from voicezoo.plugin import (
    APERIODICITY,
    DURATION,
    PITCH,
    SPECTRUM,
    Floats,
    Row,
    VoicezooError,
    printable,
    read_table,
    unknown,
    warn,
)
from voicezoo_quality.model import ALL, EXPRESSION_NAME, MOST_EXPRESSIONS

STREAMS = (SPECTRUM, PITCH, APERIODICITY, DURATION)

_ALIASES = {"speaker": ("speaker_id", "reader", "voice"), "stream": ()}
_OTHER_NAMES = {"": ALL, "spc": SPECTRUM, "f0": PITCH, "ap": APERIODICITY, "dur": DURATION}


@dataclass(frozen=True, eq=False)
class Ratings:
    expressions: tuple[str, ...]
    rows: Mapping[tuple[str, str], Floats]
    """By speaker and stream (or `all`): a score for each expression, NaN where there is none."""

    @property
    def speakers(self) -> set[str]:
        return {speaker for (speaker, _), row in self.rows.items() if not np.isnan(row).all()}

    def of(self, speakers: Sequence[str], stream: str) -> Floats:
        """Speakers × expressions: Type II scores where there are any, and else Type I."""
        none = np.full(len(self.expressions), np.nan)
        whole, own = (
            np.array([self.rows.get((speaker, key), none) for speaker in speakers])
            for key in (ALL, stream)
        )
        return np.where(np.isnan(own), whole, own)


def quoted(names: Iterable[str], most: int = 6) -> str:
    shown = [f"'{printable(name)}'" for name in names]
    return ", ".join(shown[:most]) + f" and {len(shown) - most} more" * (len(shown) > most)


def read_ratings(path: Path, speakers: Collection[str]) -> Ratings:
    """Read the scores of some of a corpus's speakers. Repeated rows are averaged."""
    table = read_table(path, ("speaker",), _ALIASES)
    columns = [column for column in table.columns if column not in _ALIASES]
    if remarks := [column for column in columns if _is_text(table.rows, column)]:
        warn(f"{path}: left out {quoted(remarks)}, which has words and no scores")
    columns = [column for column in columns if column not in remarks]
    expressions = _expressions(path, columns)
    found, strangers = defaultdict(list), []
    for row in table.rows:
        scores = np.array([row.number(column) for column in columns], float)
        stream = row.get("stream", "").lower()
        if (stream := _OTHER_NAMES.get(stream, stream)) not in (ALL, *STREAMS):
            error = unknown("stream", printable(stream), (ALL, *STREAMS))
            raise VoicezooError(f"{path}, line {row.line}: {error}")
        if np.isnan(scores).all():
            continue
        if not row["speaker"]:
            raise VoicezooError(f"{path}, line {row.line}: there are scores and no speaker")
        if speaker := _match(row["speaker"], speakers):
            found[speaker, stream].append(scores)
        else:
            strangers.append(row["speaker"])
    if strangers:
        raise _not_in_corpus(path, list(dict.fromkeys(strangers)), speakers)
    if not found:
        raise VoicezooError(f"{path} has no scores")
    means = {key: np.ma.masked_invalid(own).mean(axis=0) for key, own in found.items()}
    return Ratings(expressions, {key: mean.filled(np.nan) for key, mean in means.items()})


def _is_text(rows: Sequence[Row], column: str) -> bool:
    wordy = False
    for row in rows:
        try:
            if row.number(column) is not None:
                return False
        except VoicezooError:
            if not any(map(str.isalpha, row[column])):
                return False  # a badly written number, which is to be reported
            wordy = True
    return wordy


def _expressions(path: Path, columns: Sequence[str]) -> tuple[str, ...]:
    names = tuple(column.replace(" ", "_") for column in columns)
    if not 1 <= len(names) <= MOST_EXPRESSIONS:
        raise VoicezooError(
            f"{path} has {len(names)} columns of scores; it needs from 1 to {MOST_EXPRESSIONS}"
        )
    for name in names:
        if not re.fullmatch(EXPRESSION_NAME, name) or names.count(name) > 1:
            raise VoicezooError(
                f"{path}: the column {quoted([name])} cannot name a slider: give each its own "
                "name, of up to 40 letters, digits, _ and -"
            )
    return names


def _match(name: str, speakers: Collection[str]) -> str | None:
    """Spreadsheets drop leading zeros, and people change case."""

    def loose(text: str) -> str:
        return unicodedata.normalize("NFKC", text).casefold().lstrip("0")

    if name in speakers:
        return name
    alike = [speaker for speaker in speakers if loose(speaker) == loose(name)]
    return alike[0] if len(alike) == 1 else None


def _not_in_corpus(path: Path, names: Sequence[str], speakers: Collection[str]) -> VoicezooError:
    # Corpora that share a speaker's name each put their own before it.
    prefixed = [speaker for speaker in speakers if speaker.endswith(f"_{names[0]}")]
    hint = f"write {quoted(prefixed)}" if prefixed else f"it has {quoted(sorted(speakers))}"
    return VoicezooError(f"{path} rates speakers not in the corpus: {quoted(names)}; {hint}")
