"""`train hsmm`: a voice from one speaker's recordings."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pydantic import Field

from voicezoo.plugin import (
    IPA,
    ModelOption,
    Voice,
    VoicezooError,
    borrows,
    family,
    load_voice,
    warn,
)
from voicezoo.training import (
    CorpusOptions,
    Run,
    Trainer,
    calibrate,
    gather,
    prepare,
    read_corpora,
    train_voice,
    write_textgrids,
)
from voicezoo_hsmm.distil import distil

_ENOUGH_SECONDS = 600


class HsmmOptions(CorpusOptions):
    rate: int | None = Field(
        None, ge=16000, le=48000, description="Sample rate; by default the corpus's, up to 24000"
    )
    questions: Path | None = Field(None, description="An HTS question file, in place of our own")
    mdl: float = Field(1.0, ge=0.1, le=100, description="The MDL factor: more gives smaller trees")
    distil: bool = Field(True, description="Grow the trees past MDL's limit: better, but larger")
    detail: float = Field(1.0, ge=0.05, le=4, description="How far past: less is a smaller voice")
    prior: ModelOption = Field(
        None, description="A voice, such as average, to borrow clearer contrasts and the rate from"
    )


class HsmmTrainer(Trainer):
    options = HsmmOptions

    def train(self, sources: Sequence[str], options: HsmmOptions, run: Run) -> Voice:
        corpus, prior = read_corpora(sources, options), _prior(options)
        if (speakers := len({recording.speaker for recording in corpus.recordings})) > 1:
            warn(f"the recordings are of {speakers} speakers; `train average` keeps them apart")
        dataset = prepare(run, corpus, options, prior.card.space if prior else options.rate)
        if prior and not _suits(prior.card.labels, dataset.labels):
            raise VoicezooError(
                f"the prior has {prior.card.labels} labels, and the corpus {dataset.labels} ones"
            )
        frames = sum(int(example.durations.sum()) for example in dataset.examples)
        if dataset.labels == IPA and frames * dataset.space.frame_seconds < _ENOUGH_SECONDS:
            run.tell("with under ten minutes of speech, `train adapt` gives a clearer voice")
        voice, examples = train_voice(run, dataset, options.mdl, options.questions)
        write_textgrids(examples, options.textgrids)
        if prior:
            credit = (
                *prior.card.credit,
                f"With {prior.card.name} ({prior.card.licence}) as a prior.",
            )
            voice = replace(voice, card=voice.card.model_copy(update={"credit": credit}))
        if options.distil:
            voice = run.stage(
                "Distillation",
                lambda: distil(run, voice, gather(run, examples, voice), prior, options.detail),
            )
        return run.stage("Calibration", lambda: calibrate(run, voice, examples))


def _suits(prior: str, corpus: str) -> bool:
    return family(prior) == corpus or borrows(corpus, prior)


def _prior(options: HsmmOptions) -> Voice | None:
    if options.prior is None:
        return None
    prior = load_voice(options.prior)
    if not options.distil:
        raise VoicezooError("a prior works through distillation, so it needs distil=true")
    if not prior.monophones:
        raise VoicezooError(f"the prior {prior.card.name!r} must be a voice that voicezoo trained")
    if options.rate not in (None, prior.card.space.rate):
        raise VoicezooError(f"the prior is at {prior.card.space.rate} Hz, not {options.rate}")
    return prior
