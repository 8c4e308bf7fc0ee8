"""The answers, summed up as tables."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from statistics import fmean
from typing import Any, NamedTuple, TypeVar

from voicezoo_web.listening.records import Answered
from voicezoo_web.listening.statistics import holm, margin, paired_p, share
from voicezoo_web.listening.store import Results

SIMULATED = "These answers are simulated: a program gave them, and no one listened."

_SHARE = ("count", "of", "share", "95% interval", "chance", "χ²", "p", "exact p")

Key = TypeVar("Key")


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


def summary(results: Results) -> list[str]:
    listeners = len({each.listener for each in results.answered})
    lines = [SIMULATED] if results.simulated else []
    lines.append(f"Listeners: {listeners}. Trials answered: {len(results.answered)}.")
    if results.unfinished:
        lines.append(f"Unfinished: {results.unfinished}. Their answers so far are counted.")
    return lines


def tables(results: Results) -> Iterator[Table]:
    for name, answered in grouped(results.answered, lambda each: each.trial.test).items():
        kind = answered[0].trial.kind
        for table in _ANALYSES[kind](answered):
            if table.rows:
                yield table._replace(title=f"{name} ({kind}): {table.title}")


def grouped(
    answered: Iterable[Answered], key: Callable[[Answered], Key]
) -> dict[Key, list[Answered]]:
    groups = defaultdict(list)
    for each in answered:
        groups[key(each)].append(each)
    return groups


def _sorted(
    answered: Iterable[Answered], key: Callable[[Answered], Any]
) -> list[tuple[Any, list[Answered]]]:
    return sorted(grouped(answered, key).items(), key=lambda group: group[0])


def _system(each: Answered) -> str:
    return each.trial.subject.system


def _answer(each: Answered) -> Any:
    """The answer to a trial's only question."""
    return next(iter(each.answers.values()))


def _means(answered: list[Answered]) -> Iterator[Table]:
    for question in answered[0].trial.questions:
        rows, low, high = [], float(question.values[0]), float(question.values[-1])
        for system, own in _sorted(answered, _system):
            scores = [float(each.answers[question.name]) for each in own]
            mean, half = fmean(scores), margin(scores)
            ends = () if half is None else (max(mean - half, low), min(mean + half, high))
            interval = " to ".join(f"{end:.2f}" for end in ends) or "-"
            rows.append((system, len(scores), f"{mean:.2f}", interval))
        title = f"{question.name}, from {low:g} to {high:g}"
        yield Table(title, ("system", "ratings", "mean", "95% interval"), rows)


def _opinions(answered: list[Answered]) -> Iterator[Table]:
    """Systems are compared within each listener, since listeners use the scale differently."""
    yield from _means(answered)
    means = {
        system: {
            listener: fmean(map(_answer, scored))
            for listener, scored in grouped(own, lambda each: each.listener).items()
        }
        for system, own in _sorted(answered, _system)
    }
    pairs = {
        (first, second): [means[first][each] - means[second][each] for each in both]
        for first, second in combinations(means, 2)
        if (both := means[first].keys() & means[second].keys())
    }
    values = [paired_p(differences) for differences in pairs.values()]
    rows = [
        (*pair, len(differences), f"{fmean(differences):+.2f}", _p(p), _p(corrected))
        for (pair, differences), p, corrected in zip(
            pairs.items(), values, holm(values), strict=True
        )
    ]
    header = ("system", "against", "listeners", "difference", "p", "Holm's p")
    yield Table("paired t-tests", header, rows)


def _comparisons(answered: list[Answered]) -> Iterator[Table]:
    trial, rows = answered[0].trial, []
    for pair, own in _sorted(answered, lambda each: tuple(sorted(each.trial.questions[0].values))):
        if trial.expected:
            rows.append((*pair, *_right(own)))
        else:
            counts = Counter(map(_answer, own))
            first, second = sorted(pair, key=lambda system: -counts[system])
            rows.append((first, second, *_share(counts[first], len(own), 0.5)))
    if trial.expected:
        yield Table("X rightly matched", ("system", "against", *_SHARE), rows)
    else:
        title = f"judged nearer to {trial.subject.system}" if trial.kind == "abx" else "preferred"
        yield Table(title, ("system", "over", *_SHARE), rows)


def _identifications(answered: list[Answered]) -> Iterator[Table]:
    trial = answered[0].trial
    if trial.kind == "selection":
        corner, groups = "asked for", _sorted(answered, lambda each: each.trial.expected)
        choices: Sequence[Any] = sorted(trial.questions[0].values)
    else:
        corner, groups, choices = "system", _sorted(answered, _system), trial.questions[0].values
    matrix = [
        (name, *(sum(_answer(each) == choice for each in own) for choice in choices))
        for name, own in groups
    ]
    yield Table("confusion matrix, with a column for each answer", (corner, *choices), matrix)
    marked = [(name, own) for name, own in groups if own[0].trial.expected]
    if len(marked) > 1:
        marked.append(("(all)", [each for _, own in marked for each in own]))
    yield Table("right answers", (corner, *_SHARE), [(name, *_right(own)) for name, own in marked])


def _right(answered: list[Answered]) -> tuple[object, ...]:
    count = sum(_answer(each) == each.trial.expected for each in answered)
    return _share(count, len(answered), 1 / len(answered[0].trial.questions[0].values))


def _share(count: int, total: int, chance: float) -> tuple[object, ...]:
    found = share(count, total, chance)
    sizes = (f"{count / total:.0%}", f"{found.low:.0%} to {found.high:.0%}", f"{chance:.0%}")
    return count, total, *sizes, f"{found.chi_squared:.2f}", _p(found.p), _p(found.exact_p)


def _p(value: float | None) -> str:
    return "-" if value is None else "<0.0001" if value < 0.0001 else f"{value:.4f}"


_ANALYSES = {
    "opinion": _opinions,
    "preference": _comparisons,
    "abx": _comparisons,
    "identification": _identifications,
    "selection": _identifications,
    "expressions": _means,
    "arousal-valence": _means,
}
