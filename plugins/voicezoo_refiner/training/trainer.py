"""`train refiner`: a voice and its recordings, to the same voice with a refiner."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from voicezoo.plugin import (
    APERIODICITY,
    ModelOption,
    Voice,
    VoiceCard,
    VoicezooError,
    load_voice,
    require,
    warn,
)
from voicezoo.training import (
    CorpusOptions,
    Example,
    Run,
    Trainer,
    prepare_for,
    read_corpora,
)
from voicezoo_refiner.model import KIND, RefinedCard, RefinedVoice
from voicezoo_refiner.network import Network
from voicezoo_refiner.training.calibration import calibrated
from voicezoo_refiner.training.material import CROP_FRAMES, Material, realigned

_MOST_HELD_OUT = 40
_FEW_MINUTES = 15


class RefinerOptions(CorpusOptions):
    voice: ModelOption = Field(description="The voice to refine, trained on these recordings")
    steps: int = Field(3000, ge=1, le=10**6, description="Steps of descent, each on 15 s of speech")
    width: int = Field(160, ge=16, le=512, description="The channels of the largest stack")
    dropout: float = Field(0.1, ge=0, le=0.5, description="More suits less speech")


class RefinerTrainer(Trainer):
    options = RefinerOptions

    def train(self, sources: Sequence[str], options: RefinerOptions, run: Run) -> RefinedVoice:
        voice = _refinable(load_voice(options.voice))
        require("torch", "refine")
        from voicezoo_refiner.training.fitting import Plan, fit

        aligner, dataset = prepare_for(run, read_corpora(sources, options), options, voice)
        examples = run.stage(
            "Alignment", lambda: list(run.map(realigned, aligner, dataset.examples, "Aligning"))
        )
        held_out, taught = _split(examples, voice.card.space.frame_seconds)
        material = Material.of(run, voice, taught)
        cut = voice.card.streams[APERIODICITY].noise_cut or min(0.85 * voice.usual_pitch, 1000)
        plan = Plan(voice.card.space, cut, options.steps, options.width, options.dropout)
        weights = fit(run, material, plan) | {"centre": material.centre, "spread": material.spread}
        stored = Network.from_tensors(Network(weights).tensors())
        network, figures = calibrated(stored, voice, held_out)

        own = voice.card.model_dump(include=VoiceCard.model_fields.keys() - {"kind", "files"})
        own |= {"controls": {"refiner.amount": (0, 1)}, "figures": figures, "noise_cut": cut}
        parts = voice.questions, voice.streams, voice.gv, voice.monophones
        return RefinedVoice(RefinedCard(**own), *parts, network=network)


def _refinable(voice: Voice) -> Voice:
    card = voice.card
    if card.kind not in ("voice", KIND):
        raise VoicezooError(
            f"only a plain voice can be refined, and {card.name!r} is a {card.kind}"
        )
    if APERIODICITY not in card.streams:
        raise VoicezooError(
            f"{card.name!r} has no aperiodicity stream, which a refiner needs: "
            "train a voice on these recordings with `voicezoo train hsmm`"
        )
    return voice


def _split(examples: list[Example], frame_seconds: float) -> tuple[list[Example], list[Example]]:
    """A few of the longer recordings, to measure on, and the rest."""
    frames = np.array([example.durations.sum() for example in examples])
    longer = np.flatnonzero(frames >= np.median(frames))
    held = set(longer[:: max(12, len(longer) // _MOST_HELD_OUT)].tolist())
    minutes = frames.sum() * frame_seconds / 60
    if frames.sum() - frames[list(held)].sum() <= CROP_FRAMES:
        raise VoicezooError(f"{60 * minutes:.0f} s of speech is too little to train a refiner on")
    if minutes < _FEW_MINUTES:
        warn(f"a refiner needs about {_FEW_MINUTES} minutes of speech, and there are {minutes:.1f}")
    return [examples[n] for n in sorted(held)], [e for n, e in enumerate(examples) if n not in held]
