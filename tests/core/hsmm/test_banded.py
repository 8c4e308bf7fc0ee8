import subprocess
import sys

import numpy as np

from voicezoo.hsmm.banded import banded_solver, solve_banded


def test_equals_a_dense_solve():
    band = np.random.default_rng(0).uniform(-1, 1, (9, 3)) + np.array([5, 0, 0])
    lower = sum(np.diag(band[: 9 - k, k], -k) for k in range(3))
    expected = np.linalg.solve(lower + np.tril(lower, -1).T, np.arange(9.0))
    solve = banded_solver(band)
    for factor in (1, 2):
        np.testing.assert_allclose(solve(factor * np.arange(9.0)), factor * expected)
    np.testing.assert_allclose(solve_banded(band, np.arange(9.0)), expected)


def test_scipy_is_not_imported_and_still_works_afterwards():
    script = """
import sys, numpy as np
from voicezoo.hsmm.banded import solve_banded
assert solve_banded(np.array([[4.0, 0.0]]), np.array([8.0])) == 2
assert sys.platform != "linux" or "scipy.linalg" not in sys.modules
import scipy.linalg
assert scipy.linalg.solveh_banded([[4.0, 4.0]], [8.0, 8.0]).tolist() == [2, 2]
"""
    subprocess.run([sys.executable, "-c", script], check=True)
