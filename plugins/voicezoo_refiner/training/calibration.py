"""The contrast that a trained network's tracks need, and how near to the recordings they come.

A regression hedges most where it is least sure, so this uses sentences that it has not seen.
"""

from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import Floats, Voice
from voicezoo.training import Example
from voicezoo_refiner.contrast import stretched
from voicezoo_refiner.features import cepstra
from voicezoo_refiner.network import Network
from voicezoo_refiner.training.material import sentence

_DECIBELS = 10 / np.log(10) * 2**0.5


def calibrated(
    network: Network, voice: Voice, held_out: Sequence[Example]
) -> tuple[Network, dict[str, float]]:
    """The network with its `contrast`, `speech_centre` and `trust`, and the card's figures."""
    rows, space = [], voice.card.space
    for example in held_out:
        piece = sentence(voice, example)
        refined = network(piece.answers, piece.phone, piece.places, piece.given)[:, :-1]
        rows.append(np.stack([piece.wanted, piece.given, refined])[:, example.speaking()])
    wanted, given, refined = np.concatenate(rows, axis=1, dtype=np.float32)
    gain, centre, at = np.ones_like(wanted[0]), np.zeros_like(wanted[0]), cepstra(space)
    gain[at] = (wanted.std(axis=0) / (refined.std(axis=0) + 1e-9))[at].clip(1, 3)
    centre[at] = refined.mean(axis=0)[at]
    gain[at.stop + 1 :] = _noise_factors(given, refined)[at.stop + 1 :]
    change = stretched(refined, gain, centre, space) - given
    trust = _trust(change[:, at], (wanted - given)[:, at])

    def distortion(tracks: Floats) -> float:
        apart = (tracks - wanted)[:, at][:, 1:25]
        return round(float(_DECIBELS * np.linalg.norm(apart, axis=1).mean()), 2)

    figures = {
        "held_out_mcd_db": distortion(given + trust * change),
        "unrefined_mcd_db": distortion(given),
    }
    learnt = {"contrast": gain, "speech_centre": centre, "trust": np.full(1, trust, np.float32)}
    return Network({**network.weights, **learnt}), figures


def _trust(change: Floats, needed: Floats) -> float:
    """The share of the network's change to the spectrum that leaves the least squared error.

    The trees and the network make different mistakes, so a mixture beats both. The level is left
    out, since its large errors would decide alone.
    """
    change, needed = change[:, 1:], needed[:, 1:]
    return float(np.clip((change * needed).sum() / (np.square(change).sum() + 1e-9), 0, 1))


def _noise_factors(given: Floats, refined: Floats) -> Floats:
    """What brings the decibels of aperiodicity to the voice's own, which match the speaker's.

    A loss on the sound prefers pulses, which it can predict, to noise, which it cannot.
    """
    voiced = (given[:, 1] > 0.5) & (refined[:, 1] > 0.5)
    if not voiced.any():
        return np.ones(given.shape[1])
    own, found = (np.median(each[voiced], axis=0).clip(max=-0.1) for each in (given, refined))
    return (own / found).clip(0.25, 2)
