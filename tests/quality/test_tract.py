from dataclasses import replace

import numpy as np
import pytest

from voicezoo.edits.transforms import Affine, StreamTransform, Transforms
from voicezoo.hsmm.acoustics import warp
from voicezoo.testing import tiny_voice
from voicezoo_quality.tract import warped
from voicezoo_quality.training.initial import initial_model, tract_warps
from voicezoo_quality.training.scores import Scores


@pytest.mark.parametrize(("rate", "order", "warping"), [(16000, 39, 0.42), (48000, 49, 0.55)])
def test_a_warp_moves_a_formant_by_twice_its_size_at_any_rate(rate, order, warping):
    mel = (np.arange(4000) + 0.5) * np.pi / 4000
    hertz, basis = warp(mel, -warping) / np.pi * rate / 2, np.cos(np.outer(range(order + 1), mel))
    cepstrum = np.linalg.lstsq(basis.T, np.exp(-(((hertz - 1000) / 300) ** 2)))[0]
    moved = warped(np.tile(cepstrum, (3, 2)), np.array([-0.05, 0, 0.05]), order)
    for window in np.split(moved, 2, axis=1):
        assert hertz[(window @ basis).argmax(axis=1)] == pytest.approx([905, 1000, 1100], abs=12)


def test_planted_warps_and_offsets_are_parted():
    base, random = tiny_voice(), np.random.default_rng(0)
    order, leaves = base.card.space.order, base.streams["spectrum"].leaves
    weights, warps = random.uniform(-1, 1, (30, 2)), np.array([-0.06, 0.02])
    offsets = random.normal(0, 0.2, (2, 3, order + 1))
    same = StreamTransform(None, None, np.ones(1), np.zeros(len(leaves.mean), int), None)
    speakers = []
    for own in weights:
        matrix = warped(np.eye(order + 1), own @ warps, order).T
        affine = Affine(np.tile(matrix, (1, 3, 1, 1)), np.tensordot(own, offsets, 1)[None])
        speakers.append(Transforms({"spectrum": replace(same, affine=affine)}))
    scores = Scores(("a", "b"), tuple(map(str, range(30))), None, {"spectrum": weights})
    assert tract_warps(base, speakers, scores) == pytest.approx(warps, abs=0.001)
    (term,) = initial_model(base, speakers, scores, warps).expressions["spectrum"].terms
    assert np.abs(term.values - offsets.reshape(2, -1)).max() < 1e-4
