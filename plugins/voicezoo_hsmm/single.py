"""`train hsmm`: a voice from one speaker's recordings."""

from collections.abc import Sequence
from pathlib import Path

from pydantic import Field

from voicezoo.training.dataset import CorpusOptions, prepare, read_corpora
from voicezoo.training.recipe import train_voice
from voicezoo.training.run import Run
from voicezoo.training.statistics import gather
from voicezoo.training.textgrids import write_textgrids
from voicezoo.training.trainer import Trainer
from voicezoo.voice import Voice
from voicezoo_hsmm.distil import distil


class HsmmOptions(CorpusOptions):
    rate: int | None = Field(
        None, ge=16000, le=48000, description="Sample rate; by default the corpus's, up to 24000"
    )
    questions: Path | None = Field(None, description="An HTS question file, in place of our own")
    mdl: float = Field(1.0, ge=0.1, le=100, description="The MDL factor: more gives smaller trees")
    distil: bool = Field(True, description="Grow the trees past MDL's limit: better, but larger")


class HsmmTrainer(Trainer):
    options = HsmmOptions

    def train(self, sources: Sequence[str], options: HsmmOptions, run: Run) -> Voice:
        dataset = prepare(run, read_corpora(sources, options), options, options.rate)
        voice, examples = train_voice(run, dataset, options.mdl, options.questions)
        write_textgrids(examples, options.textgrids)
        if options.distil:
            return run.stage(
                "Distillation", lambda: distil(run, voice, gather(run, examples, voice))
            )
        return voice
