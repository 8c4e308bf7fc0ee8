"""`train articulation`: a joint model, from EMA files or from estimated positions."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import Field

from voicezoo.plugin import (
    Floats,
    ModelOption,
    Questions,
    Voice,
    VoicezooError,
    family,
    limits,
    load,
    load_voice,
    phone_name,
)
from voicezoo.training import (
    CorpusOptions,
    Dataset,
    Run,
    Trainer,
    prepare,
    question_set,
    read_corpora,
    train_voice,
    write_textgrids,
)
from voicezoo_articulation.controller import ArticulationOptions
from voicezoo_articulation.ema.sensors import EmaOptions
from voicezoo_articulation.model import (
    VOICE,
    ArticulationModel,
    ArticulatoryVoice,
    Joint,
    JointCard,
    JointModel,
    JointVoiceCard,
)
from voicezoo_articulation.mouth import SCALES, Mouth
from voicezoo_articulation.training.em import Pair, Settings, reestimate
from voicezoo_articulation.training.evaluation import held_out_figures
from voicezoo_articulation.training.inversion import (
    Inversion,
    estimated_tracks,
    standard_formants,
    vowel_statistics,
)
from voicezoo_articulation.training.measured import (
    Measured,
    ema_files,
    measured_tracks,
    survey,
    unpacked,
)

_ESTIMATED = "Its articulator positions are estimated from the audio, not measured."
_Tracked = tuple[Mouth, list[Pair], list[Floats]]
"""The mouth, the recordings with their tracks, and their standard formants."""


class ArticulationParameters(EmaOptions, CorpusOptions):
    ema: Path | None = Field(None, description="The folder of EMA files, if not in the corpus")
    teacher: ModelOption = Field(
        None, description="Estimate positions from this model; simulated, where there is no EMA"
    )
    beside: ModelOption = Field(None, description="Make a model for this voice, not a new voice")
    classes: int = Field(100, ge=1, le=2000, description="The most transforms")
    ridge: float = Field(
        0.05, ge=0, le=1, description="Movements much smaller than this, in cm, are taken as noise"
    )
    iterations: int = Field(3, ge=1, le=20, description="Steps of joint EM")
    mdl: float = Field(1.0, ge=0.1, le=100, description="The MDL factor: more gives smaller trees")
    questions: Path | None = Field(None, description="An HTS question file, in place of our own")
    held_out: int = Field(0, ge=0, description="Keep the last recordings back, and measure on them")


class ArticulationTrainer(Trainer):
    options = ArticulationParameters

    def train(
        self, sources: Sequence[str], options: ArticulationParameters, run: Run
    ) -> JointModel:
        beside = load_voice(options.beside) if options.beside else None
        dataset, origin = _read(run, [unpacked(s, run) for s in sources], options)
        if isinstance(origin, Measured):
            mouth, pairs, scores = run.stage("Positions", lambda: _measure(run, dataset, origin))
        else:
            mouth, pairs, scores = run.stage("Positions", lambda: _estimate(run, dataset, origin))
        if (used := len(pairs) - options.held_out) < 1:
            raise VoicezooError(f"held_out must be less than the {len(pairs)} usable recordings")

        dataset = replace(dataset, examples=tuple(example for example, _ in pairs[:used]))
        tracks = [y for _, y in pairs[:used]]
        plain, examples = train_voice(run, dataset, options.mdl, options.questions)
        assert plain.monophones
        offered = question_set(dataset, plain.monophones, options.questions).patterns
        # Classes found by listening may differ from the voice's, under the same names.
        patterns = {f"{name}'": p for name, p in offered.items()} | plain.questions.patterns
        settings = Settings(
            Questions(patterns, dataset.labels),
            options.classes,
            options.ridge,
            options.mdl,
            vowel_statistics(scores[:used], tracks),
        )
        voice, joint = _em(run, plain, list(zip(examples, tracks, strict=True)), settings, options)

        fields = _card_fields(dataset, mouth, origin)
        if options.held_out:
            fields["figures"] = held_out_figures(run, plain, joint, pairs[used:])
            run.tell(", ".join(f"{name} {value:g}" for name, value in fields["figures"].items()))
        if beside:
            card = JointCard(**dataset.card_fields(), **fields, voice=beside.card.name)
            return ArticulationModel(card, joint)
        own = JointVoiceCard(**dict(voice.card) | fields | {"kind": VOICE})
        parts = voice.questions, voice.streams, voice.gv, voice.monophones
        return ArticulatoryVoice(own, *parts, joint=joint)


def _read(
    run: Run, sources: Sequence[str], options: ArticulationParameters
) -> tuple[Dataset, Measured | JointModel]:
    """The aligned recordings, and their EMA files or else the teacher."""
    corpus = read_corpora(sources, options)
    if len(speakers := {each.speaker for each in corpus.recordings}) > 1:
        run.tell(f"warning: {len(speakers)} speakers are modelled as one mouth")
    origin: Measured | JointModel
    if not options.teacher and (files := ema_files(corpus, sources, options.ema)):
        origin = survey(run, corpus, files, options)
        kept = tuple(each for each in corpus.recordings if each.id in origin.files)
        corpus = replace(corpus, recordings=kept)
    else:
        given = [name for name in ("ema", *EmaOptions.model_fields) if getattr(options, name)]
        if given:
            why = "a teacher takes their place" if options.teacher else "name their folder in ema"
            raise VoicezooError(f"{given[0]} is for EMA files, and none is in use: {why}")
        origin = load(options.teacher or "simulated")
        if not isinstance(origin, JointModel):
            raise VoicezooError(f"{origin.card.name!r} has no articulation to be a teacher with")
        run.tell(f"no EMA files are in use: estimating positions from {origin.card.name!r}")
    return prepare(run, corpus, options), origin


def _measure(run: Run, dataset: Dataset, measured: Measured) -> _Tracked:
    pairs = []
    results = run.map(measured_tracks, measured, dataset.examples, "Reading EMA")
    for example, result in zip(dataset.examples, results, strict=True):
        if isinstance(result, str):
            run.tell(f"left out {example.recording.id}: {result}")
        else:
            pairs.append((example, result))
    if not pairs:
        raise VoicezooError("every EMA file ends before its speech does: check -p ema_rate=")
    centre = np.concatenate([y[example.speaking()] for example, y in pairs]).mean(0, dtype=float)
    places = zip(measured.sensors, centre.round(3).reshape(-1, 2).tolist(), strict=True)
    mouth = Mouth.of({name: (x, y) for name, (x, y) in places}, "measured")
    pairs = [(example, (y - mouth.centre).astype(np.float32)) for example, y in pairs]
    return mouth, pairs, standard_formants(run, [example for example, _ in pairs])


def _estimate(run: Run, dataset: Dataset, teacher: JointModel) -> _Tracked:
    inversion = Inversion(teacher.joint, family(teacher.card.labels) == family(dataset.labels))
    if not inversion.reads_labels:
        run.tell("the teacher does not know these labels: only formants will move the sensors")
    scores = standard_formants(run, dataset.examples)
    items = list(zip(dataset.examples, scores, strict=True))
    tracks = run.map(estimated_tracks, inversion, items, "Estimating positions")
    mouth = teacher.card.mouth.model_copy(update={"positions": "estimated"})
    return mouth, list(zip(dataset.examples, tracks, strict=True)), scores


def _em(
    run: Run, voice: Voice, pairs: list[Pair], settings: Settings, options: ArticulationParameters
) -> tuple[Voice, Joint]:
    """Start from the acoustic alignment, and grow the trees again once the joint one is in."""
    joint = None
    for step in range(options.iterations + 1):
        work = partial(reestimate, run, voice, joint, pairs, settings, step == 1)
        voice, joint, pairs = run.stage("Joint re-estimation" if step else "Joint model", work)
    assert joint
    run.tell(f"{len(joint.transforms)} transforms")
    write_textgrids([example for example, _ in pairs], options.textgrids)
    return voice, joint.trimmed()


def _card_fields(dataset: Dataset, mouth: Mouth, origin: Measured | JointModel) -> dict[str, Any]:
    phones = {phone_name(p) for example in dataset.examples for p in example.utterance.phones}
    controls = (*mouth.moves, *SCALES)
    fields = {
        "mouth": mouth,
        "phones": tuple(sorted(phones)),
        "controls": {f"articulation.{c}": limits(ArticulationOptions, c) for c in controls},
    }
    if isinstance(origin, Measured):
        return fields
    credit = f"Positions estimated, not measured, with the model {origin.card.name!r}."
    return fields | {"description": _ESTIMATED, "credit": (credit, *origin.card.credit)}
