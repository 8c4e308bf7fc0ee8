"""Classical multidimensional scaling."""

import numpy as np

from voicezoo.hsmm.arrays import Floats


def principal_coordinates(squared: Floats) -> Floats:
    """Centred points with about these squared distances: N × N → N × N, the widest axis first."""
    centring = np.eye(len(squared)) - 1 / len(squared)
    values, vectors = np.linalg.eigh(-0.5 * centring @ squared @ centring)
    # Distances that are not Euclidean, such as divergences, can give a negative eigenvalue.
    return (vectors * np.sqrt(values.clip(0)))[:, ::-1]
