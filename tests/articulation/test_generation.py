import numpy as np
import pytest
from scipy.linalg import block_diag, inv

from voicezoo.hsmm.states import Gaussians
from voicezoo_articulation.generation import TOLERANCE, JointSystem

DX, DY = 4, 3


def sentence(frames, seed=0):
    random = np.random.default_rng(seed)
    state = np.arange(frames) // 3
    x, y = (
        Gaussians(random.normal(size=(frames, 3 * d)), random.uniform(0.1, 1, (frames, 3 * d)))
        for d in (DX, DY)
    )
    return x[state], y[state], random.normal(size=(5, 3, DX, DY)), state % 5


def dense(gaussians, size):
    """W, U⁻¹ and M, with no dynamic rows at the ends."""
    frames = len(gaussians.mean)
    ahead, behind, same = np.eye(frames, k=1), np.eye(frames, k=-1), np.eye(frames)
    windows = np.stack([same, (ahead - behind) / 2, ahead + behind - 2 * same], axis=1)
    precision = 1 / gaussians.variance
    precision[[0, -1], size:] = 0
    w = np.kron(windows.reshape(3 * frames, frames), np.eye(size))
    return w, np.diag(precision.ravel()), gaussians.mean.ravel()


@pytest.mark.parametrize("frames", [1, 2, 3, 25])
def test_equals_the_papers_dense_equations(frames):
    x, y, transforms, classes = sentence(frames)
    (wx, ux, mx), (wy, uy, my) = dense(x, DX), dense(y, DY)
    a = block_diag(*(block for number in classes for block in transforms[number]))
    z = ux @ wx @ inv(wx.T @ ux @ wx) @ wx.T @ ux
    best = inv(wy.T @ (uy + a.T @ ux @ a - a.T @ z @ a) @ wy) @ (
        wy.T @ (uy @ my + a.T @ z @ mx - a.T @ ux @ mx)
    )
    system = JointSystem(x, y, transforms, classes)
    found = system.articulation(1e-12)
    np.testing.assert_allclose(found.ravel(), best, atol=1e-9)
    assert np.sqrt(np.mean((system.articulation().ravel() - best) ** 2)) < TOLERANCE
    for tracks in (found, 1.5 * found + 1):
        expected = inv(wx.T @ ux @ wx) @ wx.T @ ux @ (mx + a @ wy @ tracks.ravel())
        np.testing.assert_allclose(system.spectrum(tracks).ravel(), expected, atol=1e-9)


def test_steps_do_not_grow_with_the_length(monkeypatch):
    calls, pull = [], JointSystem._pull
    monkeypatch.setattr(JointSystem, "_pull", lambda *args: calls.append(1) or pull(*args))
    steps = []
    for frames in (500, 10000):
        calls.clear()
        JointSystem(*sentence(frames)).articulation()
        steps.append(len(calls))
    assert steps[1] <= steps[0] + 2
