"""`train emotion`: which way to train follows from what the sources are."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import Field

from voicezoo.plugin import Model, Voice, VoicezooError, load, printable, speaking_fields, warn
from voicezoo.training import CorpusOptions, Dataset, Run, Trainer, prepare, write_textgrids
from voicezoo_emotion.cards import (
    MAPPINGS,
    NEUTRAL,
    STRONGEST,
    Anchor,
    EmotionCard,
    EmotionVoiceCard,
    StyleFields,
)
from voicezoo_emotion.mapping import Plane
from voicezoo_emotion.models import EmotionModel, EmotionVoice, Styles
from voicezoo_emotion.training.one_speaker import train_one_speaker
from voicezoo_emotion.training.ratings import plane_anchors, read_anchors
from voicezoo_emotion.training.sentences import pitch_register
from voicezoo_emotion.training.sources import by_language, read_styled, source_styles, voice_at
from voicezoo_emotion.training.spaces import Fitted, phone_spaces
from voicezoo_emotion.training.speakers import factor_speakers
from voicezoo_emotion.training.styles import Naming, axes_of, check_separable, style_vectors
from voicezoo_emotion.training.transfer import shared_offsets
from voicezoo_emotion.training.voices import from_voices


class EmotionParameters(CorpusOptions):
    ratings: Path | None = Field(None, description="A table of emotion, arousal and valence")
    neutral: str = Field("", description="The neutral style's name, if not neutral or normal")
    styles: str = Field("", description="The style of each source, comma-separated")
    graded: str = Field("", description="Columns of intensities, one a style, comma-separated")
    confirmed: str = Field(
        "", description="A column of what listeners heard: use only recordings where it agrees"
    )
    rate: int | None = Field(
        None, ge=16000, le=48000, description="Sample rate; by default the corpus's, up to 24000"
    )
    questions: Path | None = Field(None, description="An HTS question file, in place of our own")
    mdl: float = Field(1.0, ge=0.1, le=100, description="The MDL factor: more gives smaller trees")

    def naming(self) -> Naming:
        return Naming(self.neutral, _listed(self.graded), self.confirmed)


def _listed(names: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in names.split(",") if name.strip())


class EmotionTrainer(Trainer):
    options = EmotionParameters

    def train(self, sources: Sequence[str], options: EmotionParameters, run: Run) -> Model:
        voices = [voice for source in sources if (voice := voice_at(source))]
        if not sources or 0 < len(voices) < len(sources):
            raise VoicezooError("give either corpora or finished voices, and not both")
        if voices:
            return _from_voices(voices, options)
        return _from_recordings(sources, options, run)


def _from_voices(voices: Sequence[Voice], options: EmotionParameters) -> EmotionVoice:
    names = source_styles([v.card.name for v in voices], _listed(options.styles), options.naming())
    styles = axes_of([name for name in names if name != NEUTRAL], NEUTRAL in names)
    if len(set(names)) < len(names):
        raise VoicezooError("two of the voices have one style: name each with -p styles=A,B,…")
    fields, by_style = _fields(styles, options), dict(zip(names, voices, strict=True))
    credit = (line for voice in voices for line in voice.card.credit)
    fields["credit"] = tuple(dict.fromkeys((*credit, *fields["credit"])))
    fields["licence"] = "; ".join(dict.fromkeys(voice.card.licence for voice in voices))
    return _emotion_voice(*from_voices(by_style[NEUTRAL], {s: by_style[s] for s in styles}), fields)


def _from_recordings(sources: Sequence[str], options: EmotionParameters, run: Run) -> Model:
    corpora = read_styled(sources, options, _listed(options.styles), options.naming())
    recordings = [each for corpus in corpora for each in corpus.recordings]
    styles, vectors = style_vectors(recordings, options.naming())
    fields = _fields(styles, options)
    if unused := len(recordings) - len(vectors):
        run.tell(f"left out {unused} recordings with no style, or an unconfirmed one")
    datasets: list[Dataset] = []
    for corpus in by_language(corpora, vectors):
        space = datasets[0].space if datasets else options.rate
        datasets.append(prepare(run, corpus, options, space))
    kept = [example.recording for dataset in datasets for example in dataset.examples]
    check_separable(styles, kept, vectors)
    if len(datasets) == len({each.speaker for each in kept}) == 1:
        voice, fitted, examples = train_one_speaker(
            run, datasets[0], styles, vectors, options.mdl, options.questions
        )
        write_textgrids(examples, options.textgrids)
        return _emotion_voice(voice, fitted, fields)
    languages = [
        factor_speakers(run, dataset, styles, vectors, None if number else options.questions)
        for number, dataset in enumerate(datasets)
    ]
    write_textgrids([each for own in languages for each in own.examples], options.textgrids)
    fitted = run.stage(
        "Shared offsets", lambda: shared_offsets(run, languages, styles, vectors, options.mdl)
    )
    card = EmotionCard(**datasets[0].card_fields(), **fields)
    return EmotionModel(card, _styles(fitted, card), pitch_register(run, languages, vectors))


def _fields(styles: tuple[str, ...], options: EmotionParameters) -> dict[str, Any]:
    """The card's own fields. They are settled first, so that bad ratings cost no training."""
    anchors: dict[str, Anchor] = {}
    credit: tuple[str, ...] = ()
    if options.ratings:
        rated = read_anchors(options.ratings, options.naming())
        anchors = plane_anchors(rated, styles)
        if others := [f"'{printable(name)}'" for name in rated if name not in anchors]:
            warn(f"the ratings of {', '.join(others[:5])} are not used: there is no such style")
    else:
        try:
            anchors = plane_anchors(load("emotion").card.anchors, styles)
            credit = ("Arousal–valence anchors: those of voicezoo's emotion model (JL-Corpus).",)
        except VoicezooError as error:
            cure = " without -p ratings=FILE" if len(styles) > 1 else ""
            warn(f"{error}. The model will have no arousal and valence controls{cure}")
    if anchors and (unplaced := [style for style in styles if style not in anchors]):
        warn(f"there are no ratings of {', '.join(unplaced)}, so the plane leaves that out")
    controls: dict[str, object] = {f"emotion.{style}": (0, STRONGEST) for style in styles}
    if anchors:
        controls |= {"emotion.arousal": (-1, 1), "emotion.valence": (-1, 1)}
        controls["emotion.mapping"] = MAPPINGS
    own = {"styles": styles, "anchors": anchors, "controls": controls}
    return own | {"plugins": ("emotion",), "credit": credit}


def _styles(fitted: Fitted, card: StyleFields) -> Styles:
    spaces = phone_spaces(fitted, Plane.of(card)) if card.anchors else None
    return Styles(fitted.offsets.trimmed(), spaces)


def _emotion_voice(voice: Voice, fitted: Fitted, fields: dict[str, Any]) -> EmotionVoice:
    card = EmotionVoiceCard(**speaking_fields(voice.card), **fields)
    parts = voice.questions, voice.streams, voice.gv, voice.monophones
    return EmotionVoice(card, *parts, styles=_styles(fitted, card)).trimmed()
