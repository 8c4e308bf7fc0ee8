import numpy as np
import pytest

from voicezoo.hsmm.acoustics import warp
from voicezoo.models.space import AcousticSpace
from voicezoo_articulation.formants import formants, vowels
from voicezoo_articulation.line_spectra import POLES, TOP, Reshaper, line_spectra
from voicezoo_articulation.prediction import band_envelope, predictor

SPACE = AcousticSpace(rate=16000, frame_shift=80, order=39, warping=0.42)
WIDE = AcousticSpace(rate=48000, frame_shift=240, order=59, warping=0.55)


def vowel(f1, f2, space=SPACE):
    """The mel-cepstrum of a tube with these resonances."""
    warped = (np.arange(1024) + 0.5) * np.pi / 1024
    s = 1j * np.minimum(warp(warped, -space.warping) * space.rate / 2 / np.pi, 8000)
    level = 10 - np.log(np.abs(s + 100))  # the source's slope
    for hertz in (f1, f2, *range(2500, 200000, 1000)):
        pole = -60 + 1j * hertz
        level += np.log(np.abs(pole**2 / ((s - pole) * (s - pole.conjugate()))))
    cepstrum = np.cos(np.outer(np.arange(space.order + 1), warped)) @ level / 512
    cepstrum[0] /= 2
    return cepstrum[None]


def test_formants_are_the_resonances_of_a_made_vowel():
    np.testing.assert_allclose(formants(vowel(600, 1750), SPACE, 5000)[0], (600, 1750, 2500), 0.04)


def test_vowels_are_told_by_their_names():
    assert vowels(["pau", "b", "eh", "I", "0xc99b"]).tolist() == [False, False, True, True, True]
    assert vowels(["pau", "p1", "p2"]).tolist() == [False, True, True]


def test_line_spectra_are_the_roots_of_the_two_polynomials():
    spectra = np.vstack([vowel(600, 1750), vowel(300, 900)])
    predictors = predictor(*band_envelope(spectra, SPACE, TOP), POLES)
    for a, found in zip(predictors, line_spectra(spectra, SPACE), strict=True):
        a = np.concatenate([[1], -a, [0]])
        angles = np.angle(np.concatenate([np.roots(a + a[::-1]), np.roots(a - a[::-1])]))
        np.testing.assert_allclose(found[1:], np.sort(angles[np.sin(angles) > 1e-6]), atol=0.002)


@pytest.mark.parametrize("space", [SPACE, WIDE])
def test_one_vowel_is_reshaped_into_another_in_any_space(space):
    before, after = (line_spectra(vowel(*hertz), SPACE) for hertz in ((600, 1750), (400, 2050)))
    start, goal, reshaper = vowel(600, 1750, space), vowel(400, 2050, space), Reshaper(space)
    reshaped = start + reshaper.change(start, before, after)
    np.testing.assert_allclose(formants(reshaped, space, 5000), formants(goal, space, 5000), 0.04)
    assert np.linalg.norm(reshaped - goal) < 0.3 * np.linalg.norm(start - goal)
    assert np.abs(reshaper.change(start, before, before + 2e-5)).max() < 0.002


def test_the_features_alone_give_back_the_envelope():
    start, goal = vowel(600, 1750), vowel(400, 2050)
    replaced = start + Reshaper(SPACE).replacement(start, line_spectra(goal, SPACE))
    assert np.linalg.norm(replaced - goal) < 0.3 * np.linalg.norm(start - goal)


def test_crossed_line_spectra_still_give_a_tame_spectrum():
    start = np.repeat(vowel(600, 1750), 50, axis=0)
    before = line_spectra(start, SPACE)
    after = before + np.random.default_rng(0).normal(0, 2, before.shape)
    level = line_spectra(start + Reshaper(SPACE).change(start, before, after), SPACE)[:, 0]
    assert np.abs(level - before[:, 0]).max() < 2
