"""`train adapt`: a voice from a base voice and a few recordings."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from voicezoo.plugin import (
    ModelName,
    ModelOption,
    Voice,
    VoiceCard,
    VoicezooError,
    load,
    main_language,
    voice_for,
    warn,
)
from voicezoo.training import (
    AdaptationSettings,
    CorpusOptions,
    Run,
    Trainer,
    estimate_transforms,
    prepare_for,
    read_corpora,
    refine,
    write_textgrids,
)

_KEPT = {"language", "labels", "space", "states", "streams", "gv_off", "phonemiser"}


class AdaptOptions(CorpusOptions):
    base: ModelOption = Field(
        "average", description="The voice to start from; outside English, one in the language"
    )
    transform: Literal["mllr", "cmllr"] = Field("mllr", description="mllr or cmllr")
    classes: int = Field(
        AdaptationSettings.classes,
        ge=1,
        le=64,
        description="The most regression classes in a stream",
    )
    map: bool = Field(True, description="Whether MAP follows the transforms")


def _base(options: AdaptOptions) -> ModelName:
    """Unless one is given, a voice that speaks the language is a nearer start than `average`."""
    if "base" in options.model_fields_set or main_language(options.language or "en") == "en":
        return options.base
    return voice_for(options.language) or options.base


class AdaptTrainer(Trainer):
    options = AdaptOptions

    def train(self, sources: Sequence[str], options: AdaptOptions, run: Run) -> Voice:
        if not isinstance(base := load(_base(options)), Voice):
            raise VoicezooError(
                f"the base must be a voice, and {base.card.name!r} is of kind {base.card.kind!r}"
            )
        base, dataset = prepare_for(run, read_corpora(sources, options), options, base)
        if (speakers := len({example.speaker for example in dataset.examples})) > 1:
            warn(f"the recordings are of {speakers} speakers, so the voice will be a mixture")
        settings = AdaptationSettings(options.transform == "cmllr", options.classes)
        adapted = estimate_transforms(run, base, dataset.examples, settings)
        voice = refine(run, base, adapted) if options.map else adapted.transforms.apply(base)
        write_textgrids(adapted.examples, options.textgrids)
        # A plain voice, whatever else the base held: its other parts were not adapted.
        kept = base.card.model_dump(include=_KEPT)
        description = f"Adapted from {base.card.name} with {len(dataset.examples)} recordings."
        credit = tuple(base.card.credit)
        if base.card.licence != "unknown":
            credit += (f"Adapted from the voice {base.card.name} ({base.card.licence}).",)
        card = VoiceCard(**kept, description=description, credit=credit)
        return Voice(card, voice.questions, voice.streams, voice.gv, voice.monophones)
