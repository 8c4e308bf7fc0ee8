"""Each kind of test, as sounds to play and questions to ask."""

from collections.abc import Iterator, Sequence
from random import Random

from voicezoo.plugin import VoicezooError
from voicezoo_web.listening.layout import Cell, Layout
from voicezoo_web.listening.records import Question, Sound, Trial
from voicezoo_web.listening.study import Part, Study

MOST_TRIALS = 2000

_PROMPTS = {
    "opinion": "How natural does it sound?",
    "preference": "Which do you prefer?",
    "abx": "Is X more like A or more like B?",
    "identification": "Which of these do you hear?",
    "selection": "Which one sounds {label}?",
    "expressions": "How does the voice differ from the reference? 0 is no difference.",
    "arousal-valence": "How does the speaker seem to feel?",
}
_OPINIONS = ("Bad", "Poor", "Fair", "Good", "Excellent")
_PLANE = {"arousal": ("Subdued", "Excited"), "valence": ("Unpleasant", "Pleasant")}
_EXPRESSIONS = {
    "gender": ("Female", "Male"),
    "age": ("Young", "Old"),
    "brightness": ("Dark", "Bright"),
    "tightness": ("Soft", "Tight"),
    "intelligibleness": ("Muffled", "Intelligible"),
    "fluency": ("Halting", "Fluent"),
    "clarity": ("Hoarse", "Clear"),
}
"""Table 1 of Ohtani, Mori and Morita."""


def session(study: Study, listener: int) -> list[Trial]:
    """The tests in their order, each shuffled. Listeners count from 0."""
    trials: list[Trial] = []
    for name, part in study.parts.items():
        chance, own = Random(f"{study.design.seed} {name} {listener}"), []
        make = _selections if part.test.kind == "selection" else _trials
        for trial in make(part, listener, chance):
            own.append(trial)
            if len(trials) + len(own) > MOST_TRIALS:
                raise VoicezooError(
                    f"a listener would get over {MOST_TRIALS} trials: set tests.{name}.trials"
                )
        chance.shuffle(own)
        trials += own
    return trials


def _trials(part: Part, listener: int, chance: Random) -> Iterator[Trial]:
    layout = Layout.of(part)
    for number, cell in enumerate(layout.row(listener, part.test.trials)):
        if len(cell.systems) == 1:
            yield _judgement(part, cell)
        else:
            # Each pair comes in both orders equally often, within a listener and across them.
            swapped = (number // layout.size + listener // layout.size) % 2
            pair = cell.systems[::-1] if swapped else cell.systems
            yield _comparison(part, cell._replace(systems=pair), chance)


def _judgement(part: Part, cell: Cell) -> Trial:
    test, (system,) = part.test, cell.systems
    sounds = [part.sound("Play", system, cell.voice, cell.column)]
    expected = None
    if test.kind == "opinion":
        words = test.choices or _OPINIONS
        scores = tuple(range(1, len(words) + 1))
        texts = tuple(f"{score} {word}" for score, word in zip(scores, words, strict=True))
        questions = [Question(name="score", values=scores, texts=texts)]
    elif test.kind == "identification":
        labels = test.choices or tuple(sorted(set(map(part.label, part.tested))))
        questions = [Question(name="heard", values=labels, texts=labels)]
        expected = sounds[0].label if sounds[0].label in labels else None
    elif test.kind == "expressions":
        roles = (("Reference", str(part.reference)), ("Voice", system))
        sounds = [part.sound(role, name, cell.voice, cell.column) for role, name in roles]
        questions = [_scale(name, ends, 5) for name, ends in (test.scales or _EXPRESSIONS).items()]
    else:
        questions = [_scale(name, ends, 4) for name, ends in _PLANE.items()]
    return _trial(part, part.label(system), sounds, questions, expected)


def _comparison(part: Part, cell: Cell, chance: Random) -> Trial:
    roles, expected = dict(zip("AB", cell.systems, strict=True)), None
    if part.test.kind == "abx":
        # With no reference, X is one of the two again, and the test is whether they can be told.
        expected = None if part.reference else chance.choice(cell.systems)
        roles["X"] = part.reference or str(expected)
    sounds = [part.sound(role, name, cell.voice, cell.column) for role, name in roles.items()]
    question = Question(name="chosen", values=cell.systems, texts=("A", "B"))
    return _trial(part, sounds[-1].label, sounds, [question], expected)


def _selections(part: Part, listener: int, chance: Random) -> Iterator[Trial]:
    """Hsu and Chen's identification: a row of the square is heard, and one label is asked for."""
    layout, size = Layout.of(part), len(part.tested)
    length = size * max(layout.columns // size, 1)
    count = min(part.test.trials or length, length)
    for place in range(listener * count, (listener + 1) * count):
        lap, number = divmod(place, length)
        start, target = number - number % size, part.label(part.tested[number % size])
        # Each label has a row of its own, so that none can be found by ruling the others out.
        cells = [layout.cell(lap + number, start + column) for column in range(size)]
        chance.shuffle(cells)
        sounds = [
            part.sound(str(role), cell.systems[0], cell.voice, cell.column)
            for role, cell in enumerate(cells, 1)
        ]
        labels, roles = zip(*((sound.label, sound.role) for sound in sounds), strict=True)
        question = Question(name="chosen", values=labels, texts=roles)
        yield _trial(part, target, sounds, [question], target)


def _scale(name: str, ends: tuple[str, str], reach: int) -> Question:
    levels = tuple(range(-reach, reach + 1))
    texts = tuple(f"{level:+d}".replace("-", "−") if level else "0" for level in levels)
    return Question(name=name, values=levels, texts=texts, ends=ends)


def _trial(
    part: Part,
    label: str,
    sounds: Sequence[Sound],
    questions: Sequence[Question],
    expected: str | None,
) -> Trial:
    return Trial(
        test=part.name,
        kind=part.test.kind,
        prompt=(part.test.question or _PROMPTS[part.test.kind]).replace("{label}", label),
        sounds=tuple(sounds),
        questions=tuple(questions),
        expected=expected,
    )
