"""Formants of the spectrum stream, by linear prediction on its envelope."""

from collections.abc import Sequence

import numpy as np

from voicezoo.plugin import PAUSES, AcousticSpace, Bools, Floats, phone_name
from voicezoo_articulation.prediction import band_envelope, predictor

_POLES = 10
_VOWEL_LETTERS = frozenset("aeiou@æøœɐɑɒɔəɘɚɛɜɝɞɤɨɪɯɵʉʊʌʏäöü")
_WIDEST_HERTZ = 700
HIGH_VOICE_HERTZ = 160


def vowels(phones: Sequence[str]) -> Bools:
    """Which phones are named as vowels are in nearly every phone set; failing any, all speech."""
    found = np.array([phone_name(phone)[:1].lower() in _VOWEL_LETTERS for phone in phones])
    return found if found.any() else np.array([phone not in PAUSES for phone in phones])


def ceiling(f0: float) -> float:
    """The band that holds five formants: Praat's usual ones for women and for men."""
    return 5500.0 if f0 > HIGH_VOICE_HERTZ else 5000.0


def formants(spectrum: Floats, space: AcousticSpace, top: float) -> Floats:
    """Frames × cepstra → frames × (F1, F2, F3) in Hz, from the band below `top`; else NaN."""
    top = min(top, space.rate / 2)
    companion = np.tile(np.eye(_POLES, k=-1), (len(spectrum), 1, 1))
    companion[:, 0] = predictor(*band_envelope(spectrum, space, top), _POLES)
    poles = np.linalg.eigvals(companion)
    hertz = np.angle(poles) * top / np.pi
    bandwidth = -np.log(np.maximum(np.abs(poles), 1e-9)) * 2 * top / np.pi
    resonant = (hertz > 100) & (hertz < top - 50) & (bandwidth < _WIDEST_HERTZ)
    return np.sort(np.where(resonant, hertz, np.nan), axis=1)[:, :3]
