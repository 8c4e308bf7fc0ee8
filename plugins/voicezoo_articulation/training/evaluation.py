"""Measuring a joint model on recordings that it was not trained on."""

from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import SPECTRUM, Floats, Voice, lay_out, mlpg
from voicezoo.training import Run, under_voice
from voicezoo_articulation.line_spectra import Reshaper
from voicezoo_articulation.model import Joint
from voicezoo_articulation.training.em import Pair

_DECIBELS = 10 / np.log(10) * np.sqrt(2)


def _errors(models: tuple[Voice, Joint], pair: Pair) -> dict[str, Floats]:
    """For each frame of speech. The acoustic-only voice aligns, so the timing favours it."""
    (voice, joint), (example, tracks) = models, pair
    durations = under_voice(voice, example).durations
    system = joint.system(example.utterance, durations)
    generated, natural = system.articulation(), example.tracks()[SPECTRUM]
    frames = lay_out(voice.states(example.utterance), durations, voice.card.space.frame_seconds)
    plain = mlpg(frames.streams[SPECTRUM].mean, frames.streams[SPECTRUM].variance)
    change = Reshaper(voice.card.space).change(plain, *map(system.spectrum, (generated, tracks)))
    spectra = {"mcd_acoustic_only_db": plain, "mcd_true_tracks_db": plain + change}
    errors = {
        name: _DECIBELS * np.linalg.norm((spectrum - natural)[:, 1:25], axis=1)
        for name, spectrum in spectra.items()
    }
    errors["sensor_error_cm"] = np.mean((generated - tracks) ** 2, axis=1)
    errors["sensor_spread_cm"] = np.mean(tracks**2, axis=1)
    return {name: values[example.speaking()] for name, values in errors.items()}


def held_out_figures(
    run: Run, acoustic_only: Voice, joint: Joint, pairs: Sequence[Pair]
) -> dict[str, float]:
    """Mean mel-cepstral distortion over c1..c24, and the RMS error and spread of a channel."""
    results = list(run.map(_errors, (acoustic_only, joint), pairs, "Measuring"))
    figures = {"held_out_recordings": float(len(pairs))}
    for name in results[0]:
        mean = float(np.concatenate([result[name] for result in results]).mean())
        figures[name] = round(mean**0.5 if name.startswith("sensor") else mean, 3)
    return figures
