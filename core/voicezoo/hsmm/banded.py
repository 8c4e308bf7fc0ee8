"""LAPACK's banded Cholesky solver, without the cost of importing `scipy.linalg`."""

import importlib
import importlib.machinery
import importlib.util
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType

from voicezoo.errors import VoicezooError
from voicezoo.hsmm.arrays import Floats


@cache
def _lapack() -> ModuleType:
    """SciPy's LAPACK wrappers. Their package takes longer to import than a sentence to speak."""
    name = "scipy.linalg._flapack"
    scipy = importlib.util.find_spec("scipy")
    if name not in sys.modules and scipy and scipy.origin:
        folder = str(Path(scipy.origin).parent / "linalg")
        spec = importlib.machinery.PathFinder.find_spec(name, [folder])
        if spec and spec.loader:
            try:
                module = importlib.util.module_from_spec(spec)
                spec.loader.exec_module(module)
                return module
            except ImportError:
                pass  # some platforms find their libraries only after `import scipy`
    return importlib.import_module("scipy.linalg.lapack")


def _check(failed: int) -> None:
    if failed:
        raise VoicezooError("the voice's variances or windows are unusable: no trajectory fits")


def solve_banded(band: Floats, right: Floats) -> Floats:
    """Solve A x = right, for a positive definite A with `band[n, k]` = A[n + k, n].

    The band is overwritten.
    """
    _, solution, failed = _lapack().dpbsv(band.T, right, lower=1, overwrite_ab=1)
    _check(failed)
    return solution


def banded_solver(band: Floats) -> Callable[[Floats], Floats]:
    """Factorise once, to solve for one right side after another. The band is left as it is."""
    factor, failed = _lapack().dpbtrf(band.T, lower=1)
    _check(failed)
    return lambda right: _lapack().dpbtrs(factor, right, lower=1)[0]
