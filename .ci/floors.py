"""Try the oldest version of each dependency that pyproject.toml allows: `python .ci/floors.py`.

They go in a scratch environment that borrows everything else from this one, so nothing big is
installed twice. Further arguments are given to pytest in place of the usual tests.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
UNTRIED = {"dev", "refine"}
"""One is not for users. The other's floor is what `dev` pins, so the whole suite tries it."""
TESTS = [
    "core/cli/test_models.py::test_show_plots_only_a_model_that_can",
    "core/training/alignment/test_viterbi.py::test_too_few_frames_give_no_path",
    "core/training/corpus/test_audio.py",
    "english/test_pronunciation.py::test_guesses_made_up_words",
    "espeak/test_frontend.py::test_a_corpus_in_another_language_is_noticed",
    "hts/test_japanese.py::test_splits_sentences_but_not_wrapped_lines",
    "mandarin/test_frontend.py::test_words_keep_their_script_and_foreign_ones_are_spoken",
    "packaging/test_cluster.py",
    "web/test_api.py::test_the_samples_are_those_of_the_library",
    "world/test_analysis.py::test_a_planted_envelope_is_found",
    "zoo/test_download.py::test_one_bad_transfer_is_tried_again",
    "zoo/test_download.py::test_a_first_pull_outlasts_a_busy_moment",
    "zoo/test_pulling.py::test_add_pull_update_and_remove",
    "zoo/test_upload.py::test_push_then_search_then_pull",
]
"""Between them, these put each dependency to work."""


def floors() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = (
        each for name, each in project["optional-dependencies"].items() if name not in UNTRIED
    )
    pins = []
    for requirement in sorted(set(project["dependencies"]).union(*extras)):
        if not (found := re.fullmatch(r"([\w.\[\],-]+)[>=]=([\w.]+)[^;]*(;.*)?", requirement)):
            sys.exit(f"{requirement} has no floor")
        pins.append(f"{found[1]}=={found[2]}{found[3] or ''}")
    return pins


def environment(folder: Path) -> Path:
    """Its Python. pip sees the borrowed packages, and adds only what the floors need changed."""
    venv.create(folder, symlinks=os.name != "nt")
    places = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    borrow = f"import site; site.addsitedir({sysconfig.get_path('purelib')!r})"
    Path(places["purelib"], "borrowed.pth").write_text(borrow, "utf-8")
    settings = Path(sys.prefix, "pip.ini" if os.name == "nt" else "pip.conf")
    if settings.is_file():  # it may name a mirror; pip finds its other settings by itself
        shutil.copy(settings, folder)
    python = Path(places["scripts"], "python")
    options = ("-qq", "--no-compile", "--no-warn-conflicts")
    subprocess.run([python, "-m", "pip", "install", *options, *floors()], check=True)
    return python


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        python = environment(Path(scratch))
        variables = os.environ | {
            # Two versions of numba would take turns at compiling into the checkout.
            "NUMBA_CACHE_DIR": str(Path(scratch, "numba")),
            # A borrowed package's pytest plugin may be missing from the older one that hides it.
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        }
        tests = sys.argv[1:] or [f"tests/{name}" for name in TESTS]
        options = ("-q", "-p", "no:cacheprovider", "--disable-warnings")
        command = [str(python), "-m", "pytest", *options, *tests]
        sys.exit(subprocess.run(command, cwd=ROOT, env=variables).returncode)
