"""The package as users get it, in an environment of its own.

To need no download, that environment borrows this one's other packages through a .pth file.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import numpy as np
import pytest
import soundfile

from hub_client import without_hub_settings
from stand_in_hub import Hub

ROOT = Path(__file__).parents[2]
NO_DOWNLOADS = ("--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check")


class Environment:
    def __init__(self, folder):
        self.home, self.settings = folder, {"HF_HUB_OFFLINE": "1"}
        self.prefix = folder / "env"
        venv.create(self.prefix, symlinks=os.name != "nt")
        places = sysconfig.get_paths("venv", {"base": self.prefix, "platbase": self.prefix})
        self.scripts, self.packages = Path(places["scripts"]), Path(places["purelib"])
        # A plain path does not bring that folder's own .pth files, so not the editable checkout.
        borrowed = (sysconfig.get_path(name) for name in ("purelib", "platlib"))
        (self.packages / "borrowed.pth").write_text("\n".join(borrowed))

    def run(self, program, *arguments, status=0):
        variables = without_hub_settings(os.environ) | self.settings
        variables.pop("PYTHONPATH", None)
        command = [self.scripts / program, *arguments]
        done = subprocess.run(command, cwd=self.home, env=variables, capture_output=True, text=True)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stderr if status else done.stdout

    def install(self, what):
        options = (*NO_DOWNLOADS, "--ignore-installed", "--no-compile", "--no-cache-dir")
        self.run("python", "-m", "pip", "install", *options, what)

    def speaks_with_its_own_voicezoo(self):
        where = "import voicezoo, voicezoo_zoo; print(voicezoo.__file__, voicezoo_zoo.__file__)"
        assert self.run("python", "-c", where).count(str(self.packages)) == 2
        self.run("voicezoo", "say", "Zorblat spoke at 9:30.", "-o", "out.wav")
        samples, rate = soundfile.read(self.home / "out.wav")
        return 1 < len(samples) / rate < 5 and samples.std() > 0.01


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    environment = Environment(folder)
    environment.install(next(folder.glob("voicezoo-*-py3-none-any.whl")))
    return environment


def test_the_wheel_speaks_and_is_typed(installed):
    assert installed.speaks_with_its_own_voicezoo()
    for module in installed.packages.glob("voicezoo*/__init__.py"):
        assert module.with_name("py.typed").is_file()


def test_the_wheel_has_every_model_and_the_index_in_under_60_mb(installed):
    (wheel,) = installed.home.glob("*.whl")
    assert wheel.stat().st_size < 60e6
    listed = json.loads(installed.run("voicezoo", "list", "--all", "--json"))
    bundled = {folder.name for folder in (ROOT / "zoo" / "voicezoo_zoo" / "models").glob("[!.]*")}
    assert {*bundled, "mei"} <= {model["name"] for model in listed if not model["error"]}


def test_a_git_url_speaks(tmp_path, program):
    source = tmp_path / "source"
    for name in ("core", "plugins", "zoo"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, source)
    git = [program("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        subprocess.run([*git, *step], cwd=source, check=True, capture_output=True)
    environment = Environment(tmp_path)
    environment.install(f"git+{source.as_uri()}")
    assert environment.speaks_with_its_own_voicezoo()


def test_a_plugin_from_scaffold_to_hub_to_speech(installed):
    run = installed.run
    run("voicezoo", "scaffold", "my-pitch")
    installed.install("./voicezoo-my-pitch")
    run("python", "-m", "pytest", "-q", "voicezoo-my-pitch")
    listed = {plugin["name"]: plugin for plugin in json.loads(run("voicezoo", "plugins", "--json"))}
    assert listed["my_pitch"]["distribution"] == "voicezoo-my-pitch"
    assert set(listed["my_pitch"]["registers"]) == {"trainers", "controllers", "card_kinds"}
    run("python", "-c", "from voicezoo.testing import tiny_corpus; tiny_corpus('corpus', 2)")
    run("voicezoo", "train", "my_pitch", "corpus", "-o", "model", "--jobs", "1")
    with Hub() as hub:
        installed.settings = hub.environment(installed.home / "hub") | {"HF_TOKEN": "hf_ana"}
        run("voicezoo", "push", "model", "ana/low")
        shutil.rmtree(installed.home / "model")
        run("voicezoo", "pull", "ana/low")
        hub.shutdown()
    installed.settings["HF_HUB_OFFLINE"] = "1"
    say = ("voicezoo", "say", "Hello.", "--with", "ana/low", "-c", "my_pitch.amount=1")
    run(*say, "-o", "low.wav", "--dump", "tracks")
    with np.load(installed.home / "tracks" / "speech.npz") as tracks:
        assert np.median(tracks["f0"][tracks["f0"] > 0]) == pytest.approx(130, rel=0.1)
    shutil.rmtree(next(installed.packages.glob("voicezoo_my_pitch-*.dist-info")))
    assert "needs the plugin 'my_pitch'" in run(*say, status=1)


def test_the_tutorial(installed):
    page = (ROOT / "docs" / "plugins.md").read_text("utf-8")
    files = dict(re.findall(r"`([\w/]+\.py)`[^`]*:\n\n```python\n(.*?)```", page, re.DOTALL))
    assert len(files) == 3
    installed.run("voicezoo", "scaffold", "whisper")
    package = installed.home / "voicezoo-whisper"
    for name, code in files.items():
        assert (package / name).is_file()
        (package / name).write_text(code, "utf-8")
    sources = package.glob("voicezoo_whisper/*.py")
    assert sum(len(file.read_text("utf-8").splitlines()) for file in sources) < 100
    installed.install(package)
    installed.run("python", "-m", "pytest", "-q", package)


def test_the_front_end_tutorial(installed):
    page = (ROOT / "docs" / "front-ends.md").read_text("utf-8")
    files = re.findall(r"`([\w/]+\.(?:py|toml))`[^`]*:\n\n```\w+\n(.*?)```", page, re.DOTALL)
    assert len(files) == 4
    package = installed.home / "voicezoo-toki"
    for name, code in files:
        (package / name).parent.mkdir(parents=True, exist_ok=True)
        (package / name).write_text(code, "utf-8")
    installed.install(package)
    installed.run("python", "-m", "pytest", "-q", package)


@pytest.mark.parametrize("plugin", ["scaffold", "tutorial"])
def test_a_plugin_written_for_0_1_0_runs_unchanged(installed, plugin, tmp_path):
    package = shutil.copytree(ROOT / "tests" / "released" / "0.1.0" / plugin, tmp_path / plugin)
    installed.install(package)
    installed.run("voicezoo", "plugins", "--check")
    installed.run("python", "-m", "pytest", "-q", package)
