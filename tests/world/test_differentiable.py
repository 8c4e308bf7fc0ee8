import numpy as np
import pytest
import torch

from voicezoo.plugin import AcousticSpace
from voicezoo_world import differentiable, fast

SPACE = AcousticSpace(
    rate=24000, frame_shift=120, order=12, warping=0.47, aperiodicity_hertz=(0, 3000, 7000)
)
WAVE = np.sin(np.arange(150) / 9)[:, None]
CEPSTRUM = np.r_[6.0, np.random.default_rng(0).normal(0, 0.8, 12) / np.arange(1, 13)]
STREAMS = {
    "spectrum": CEPSTRUM + 0.2 * WAVE,
    "pitch": np.log(180) + np.where(WAVE > -0.6, 0.3 * WAVE, np.nan),
    "aperiodicity": np.array([-40.0, -10, -3]) + 2 * WAVE,
    "noise_cut": 150 + 50 * WAVE,
}


def copy_of(spectrum, aperiodicity):
    f0 = np.nan_to_num(np.exp(STREAMS["pitch"].T))
    cut = torch.tensor(STREAMS["noise_cut"].T, dtype=torch.float32)
    return differentiable.vocode(f0, spectrum[None], aperiodicity[None], cut, SPACE, 5)[0]


def tensor(name):
    return torch.tensor(STREAMS[name], dtype=torch.float32, requires_grad=True)


def test_it_gives_the_fast_vocoders_samples():
    ours = copy_of(tensor("spectrum"), tensor("aperiodicity")).detach().numpy()
    theirs = fast.vocode(STREAMS, SPACE, 5)
    assert 20 * np.log10(np.linalg.norm(ours - theirs) / np.linalg.norm(theirs)) < -60


def test_its_gradients_are_the_fast_vocoders_differences():
    spectrum, aperiodicity = tensor("spectrum"), tensor("aperiodicity")
    weights = np.random.default_rng(0).normal(size=150 * 120)
    (copy_of(spectrum, aperiodicity) @ torch.tensor(weights).float()).backward()
    for name, given, column in (("spectrum", spectrum, 0), ("aperiodicity", aperiodicity, 1)):
        step = 0.01 * np.eye(given.shape[1])[column]
        up, down = (
            fast.vocode(STREAMS | {name: STREAMS[name] + s}, SPACE, 5) for s in (step, -step)
        )
        assert given.grad[:, column].sum() == pytest.approx((up - down) @ weights / 0.02, rel=0.02)
