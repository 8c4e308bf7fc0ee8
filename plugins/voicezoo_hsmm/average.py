"""`train average`: one voice from many speakers, to adapt from."""

from collections.abc import Sequence

from pydantic import Field

from voicezoo.plugin import Voice, VoicezooError
from voicezoo.training import (
    SPEAKER_SHARE,
    Run,
    Trainer,
    prepare,
    read_corpora,
    train_average,
    write_textgrids,
)
from voicezoo_hsmm.single import HsmmOptions


class AverageOptions(HsmmOptions):
    share: float = Field(
        SPEAKER_SHARE,
        ge=0,
        le=1,
        description="The share of speakers needed on both sides of a split",
    )


class AverageTrainer(Trainer):
    options = AverageOptions

    def train(self, sources: Sequence[str], options: AverageOptions, run: Run) -> Voice:
        corpus = read_corpora(sources, options)
        if len({recording.speaker for recording in corpus.recordings}) < 2:
            raise VoicezooError(
                "an average voice needs at least two speakers, and there is one: "
                "give more corpora, add a speaker column, or use `train hsmm`"
            )
        dataset = prepare(run, corpus, options, options.rate)
        voice, examples = train_average(run, dataset, options.mdl, options.share, options.questions)
        write_textgrids(examples, options.textgrids)
        return voice
