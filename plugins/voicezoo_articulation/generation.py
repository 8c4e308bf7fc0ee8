"""Generating spectrum and articulation together (Ling and others, 2008, equations 28–31).

Setting both derivatives of (20) to zero gives one block-banded system:

    | Wx'Ux⁻¹Wx       −Wx'Ux⁻¹AWy            | |X|   | Wx'Ux⁻¹Mx               |
    | −Wy'A'Ux⁻¹Wx    Wy'(Uy⁻¹ + A'Ux⁻¹A)Wy  | |Y| = | Wy'(Uy⁻¹My − A'Ux⁻¹Mx)  |

Its band is three frames of both streams wide, and factorising that would take several times as long
as the rest of synthesis. Eliminating X leaves (29), whose dense Z⁻¹ is applied by one narrow banded
solve. Conjugate gradients solve that in a number of steps that does not grow with the length.

Inside, tracks are dimensions × frames, and with their dynamics 3 × dimensions × frames.
"""

import numpy as np

from voicezoo.plugin import Floats, Gaussians, Ints, normal_equations

TOLERANCE = 0.01
"""In cm, RMS. Articulographs are several times less accurate than this."""
_MOST_STEPS = 500


def _dynamics(track: Floats) -> Floats:
    """W c. As in MLPG, the end frames have no dynamics."""
    whole = np.zeros((3, *track.shape), track.dtype)
    steps = np.diff(track)
    whole[0] = track
    whole[1, :, 1:-1] = 0.5 * (steps[:, 1:] + steps[:, :-1])
    whole[2, :, 1:-1] = steps[:, 1:] - steps[:, :-1]
    return whole


def _gathered(values: Floats) -> Floats:
    """W' v."""
    delta, bend = 0.5 * values[1, :, 1:-1], values[2, :, 1:-1]
    total = values[0].copy()
    total[:, :-2] += bend - delta
    total[:, 1:-1] -= 2 * bend
    total[:, 2:] += bend + delta
    return total


def _times(blocks: Floats, values: Floats) -> Floats:
    """Frames × 3 × M × N matrices, and 3 × N × frames values → 3 × M × frames."""
    columns = np.ascontiguousarray(values.transpose(2, 0, 1))[..., None]
    return np.ascontiguousarray((blocks @ columns)[..., 0].transpose(1, 2, 0))


class _Stream:
    """One stream's Gaussians, with W'U⁻¹W factorised."""

    def __init__(self, gaussians: Gaussians, dtype: type) -> None:
        self.system = normal_equations(gaussians.mean, gaussians.variance)
        self._solve = self.system.solver()
        shape = (3, *self.system.right.shape)
        self.mean = gaussians.mean.T.reshape(shape)
        precision: Floats = np.ascontiguousarray(1 / gaussians.variance.T, dtype)
        self.precision = precision.reshape(shape)

    def solve(self, right: Floats) -> Floats:
        """(W'U⁻¹W)⁻¹ right."""
        solution = self._solve(right.ravel()).reshape(right.shape)
        return solution.astype(self.precision.dtype, copy=False)

    def fit(self, means: Floats) -> Floats:
        """MLPG, for other means."""
        return self.solve(_gathered(self.precision * means))


class JointSystem:
    """The equations of one sentence.

    `spectrum` holds μx and Σx of (8), and `articulation` those of (9), as frames × (3 · D).
    `transforms` is classes × 3 × Dx × Dy, the blocks of A, and `classes` has each frame's class.
    """

    def __init__(
        self, spectrum: Gaussians, articulation: Gaussians, transforms: Floats, classes: Ints
    ) -> None:
        self._type = transforms.dtype.type
        self._x, self._y = _Stream(spectrum, self._type), _Stream(articulation, self._type)
        self._transforms = transforms[classes]

    def _to_spectrum(self, tracks: Floats) -> Floats:
        """A Wy Y."""
        return _times(self._transforms, _dynamics(tracks))

    def _pull(self, means: Floats) -> Floats:
        """Wy'A'(Ux⁻¹ − Z⁻¹) means: what no spectral track can follow pulls on the articulators."""
        misfit = self._x.precision * (means - _dynamics(self._x.fit(means)))
        misfit[1:, :, [0, -1]] = 0
        return _gathered(_times(self._transforms.mT, misfit))

    def articulation(self, tolerance: float = TOLERANCE) -> Floats:
        """Y* of (29), as frames × Dy. The articulatory stream alone starts and preconditions it."""
        tracks = self._y.solve(self._y.system.right)
        residual = -self._pull(self._x.mean + self._to_spectrum(tracks))
        direction = step = self._y.solve(residual)
        size = np.vdot(residual, step)
        for _ in range(_MOST_STEPS):
            # The true matrix exceeds the preconditioner, so `step` overstates the error.
            if np.mean(step**2) <= tolerance**2:
                break
            product = self._y.system.times(direction) + self._pull(self._to_spectrum(direction))
            length = self._type(size / np.vdot(direction, product))
            tracks, residual = tracks + length * direction, residual - length * product
            step, last = self._y.solve(residual), size
            size = np.vdot(residual, step)
            direction = step + self._type(size / last) * direction
        return tracks.T

    def spectrum(self, tracks: Floats) -> Floats:
        """X* of (28), or of (31) when the tracks are f(Y*): frames × Dy → frames × Dx."""
        return self._x.fit(self._x.mean + self._to_spectrum(tracks.T.astype(self._type))).T
