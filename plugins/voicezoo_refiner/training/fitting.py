"""Gradient descent: on the tracks at first, which is quick, and then on the sound as well."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import torch
from torch import Tensor

from voicezoo.plugin import AcousticSpace, Floats, VoicezooError, counted
from voicezoo.training import Run
from voicezoo_refiner.features import SOURCE
from voicezoo_refiner.training.losses import sound_loss, source_loss
from voicezoo_refiner.training.material import Material, Piece
from voicezoo_refiner.training.network import Trainable
from voicezoo_world.differentiable import vocode

_CROPS, _CROPS_HEARD = 8, 3
_STEPS_IN_STAGE = 500
_TRACKS_ONLY = 0.35
"""The share of the steps before the sound is heard."""
_RATE, _WARM_UP, _DECAY = 2e-3, 50, 0.05
_HAS_BFLOAT16 = getattr(torch.cpu, "_is_avx512_bf16_supported", bool)()
"""Where the processor multiplies these itself, they save a quarter of the time."""


@dataclass(frozen=True)
class Plan:
    space: AcousticSpace
    noise_cut: float
    steps: int
    width: int
    dropout: float


def fit(run: Run, material: Material, plan: Plan) -> dict[str, Floats]:
    """The network's weights. Each stage is a checkpoint, and seeds its own chance."""
    threads = torch.get_num_threads()
    torch.set_num_threads(run.jobs)
    try:
        with torch.random.fork_rng([]):
            state: dict[str, Any] = {}
            for first in range(0, plan.steps, _STEPS_IN_STAGE):
                steps = range(first, min(first + _STEPS_IN_STAGE, plan.steps))
                name = f"Steps to {steps.stop} of {plan.steps}"
                state = run.stage(name, partial(_descend, run, material, plan, state, steps))
    finally:
        torch.set_num_threads(threads)
    return {name: weights.numpy() for name, weights in state["network"].items()}


def _descend(
    run: Run, material: Material, plan: Plan, state: dict[str, Any], steps: range
) -> dict[str, Any]:
    torch.manual_seed(steps.start)
    chance, losses = np.random.default_rng(steps.start), []
    questions, columns = material.whole.answers.shape[1], len(material.centre)
    network = Trainable(questions, columns, plan.width, plan.dropout)
    optimiser = torch.optim.AdamW(network.parameters(), 0, (0.9, 0.98), 1e-8, _DECAY, fused=True)
    if state:
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
    for step in counted(steps, "Refining", len(steps)):
        done = step / plan.steps
        optimiser.param_groups[0]["lr"] = _RATE * min((step + 1) / _WARM_UP, 1, 1.5 * (1 - done))
        batch = material.crops(_CROPS, chance)
        loss = _loss(network, material, plan, batch, step if done >= _TRACKS_ONLY else None)
        optimiser.zero_grad()
        loss.backward()  # type: ignore[no-untyped-call]
        if not torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0).isfinite():
            raise VoicezooError(
                "the refiner's training diverged: are these the voice's recordings?"
            )
        optimiser.step()
        losses.append(loss.item())
    run.tell(f"loss {np.mean(losses):.4f}")
    return {"network": network.state_dict(), "optimiser": optimiser.state_dict()}


def _loss(
    network: Trainable, material: Material, plan: Plan, batch: Piece, seed: int | None
) -> Tensor:
    """With a seed for the vocoder's noise, the sound counts, and the tracks count less."""
    answers, phone, places, given, wanted, samples = map(torch.from_numpy, batch)
    with torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16):
        outputs = network(answers.float(), phone, places, given, wanted[..., :SOURCE])
    pitch, voicing, rest, cut = (each.float() for each in outputs)
    centre, spread = (torch.from_numpy(each) for each in (material.centre, material.spread))
    cepstra, error = plan.space.order + 1, (rest - wanted[..., SOURCE:]).abs()
    importance = spread[SOURCE:][:cepstra].sqrt()  # between equal weights and those of distortion
    spectrum = (error[..., :cepstra] * (importance / importance.mean())).mean()
    noise = (error[..., cepstra:].mean(2) * ((wanted[..., 1] > 0) + 0.1)).mean()
    source = 0.2 * source_loss(pitch, voicing, wanted)
    if seed is None:
        return source + spectrum + 0.3 * noise + cut.square().mean()

    heard = slice(_CROPS_HEARD)
    tracks = rest[heard] * spread[SOURCE:] + centre[SOURCE:]
    f0 = (wanted[heard, :, 0] * spread[0] + centre[0]).exp() * (wanted[heard, :, 1] > 0)
    hertz = plan.noise_cut * cut[heard].exp()
    ours = vocode(f0.numpy(), tracks[..., :cepstra], tracks[..., cepstra:], hertz, plan.space, seed)
    sound = sound_loss(ours, samples[heard].flatten(1), plan.space.frame_shift, plan.space.rate)
    return source + 0.3 * spectrum + 0.05 * noise + sound
