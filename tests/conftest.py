import atexit
import os
import shutil
import socket
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# No test reaches past this machine. Unless it starts a server, the hub and the index's files are at
# a loopback port that is held here and never listens. Child processes inherit that.
_CLOSED = socket.socket()
_CLOSED.bind(("127.0.0.1", 0))
atexit.register(_CLOSED.close)
_NOWHERE = f"http://127.0.0.1:{_CLOSED.getsockname()[1]}"
LOOPBACK_ONLY = {"HF_HUB_OFFLINE": "1", "HF_ENDPOINT": _NOWHERE, "VOICEZOO_MIRROR": _NOWHERE}
for _name in ("no_proxy", "NO_PROXY"):
    LOOPBACK_ONLY[_name] = ",".join(filter(None, ("127.0.0.1", os.environ.get(_name))))
os.environ.update(LOOPBACK_ONLY)
os.environ.pop("VOICEZOO_VOICE", None)

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")
# Hypothesis also draws constants from whichever of our modules are loaded, which would make a
# test's examples depend on the tests before it.
providers._get_local_constants = lambda: providers._local_constants

DATA = Path(os.environ.get("VOICEZOO_DATA", Path(__file__).parents[2] / "shared"))


def missing(reason):
    """Skip on a user's machine, but never in CI."""
    if os.environ.get("VOICEZOO_TEST_EVERYTHING"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of corpora, voices and samples that cannot be redistributed."""
    if not (DATA / "corpora").is_dir():
        missing("needs the outside corpora and voices; set VOICEZOO_DATA to their folder")
    return DATA


@pytest.fixture(scope="session")
def program():
    """Find an outside program on PATH, or a file that a system package installs."""

    def find(name):
        found = name if Path(name).is_absolute() and Path(name).exists() else shutil.which(name)
        return found or missing(f"needs {name}")

    return find


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    os.environ["VOICEZOO_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(autouse=True)
def loopback_only():
    """Each test starts with these, whatever an earlier one did to them."""
    os.environ.update(LOOPBACK_ONLY)
