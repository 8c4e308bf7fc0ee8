import os
from typing import NamedTuple

import httpx
import pytest

from benchmarks.load import running
from voicezoo.testing import tiny_voice

OUTSIDE_PLUGIN = """
from dataclasses import replace
from pathlib import Path

import voicezoo
from pydantic import Field
from voicezoo.speaking.controller import Controller
from voicezoo.hooks import hookimpl
from voicezoo.speaking.options import ModelOption, Options

API_VERSION = 1


class Settings(Options):
    boost: int = Field(0, ge=0, le=3, description="<img src=x id=injected> louder")
    partner: ModelOption | None = Field(None, description="A model")
    undeclared: str = Field("", description="A model, though the schema does not say so")
    table: Path | None = Field(None, description="A file")


class Outside(Controller):
    options = Settings

    def tracks(self, tracks, controls):
        assert not isinstance(controls.value("partner"), str)
        if name := controls.value("undeclared"):
            voicezoo.load(name)
        spectrum = tracks.streams["spectrum"].copy()
        spectrum[:, 0] += 0.1 * controls.value("boost")
        return replace(tracks, streams={**tracks.streams, "spectrum": spectrum})


@hookimpl
def voicezoo_controllers():
    return {"outside": Outside}
"""


class Server(NamedTuple):
    url: str
    http: httpx.Client
    unserved: str
    """The path of a good voice that the server was not started with."""


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Serves slt and a low voice called "it's mine", with an outside plugin installed."""
    folder = tmp_path_factory.mktemp("served")
    for name in ("it's mine", "unserved"):
        tiny_voice(pitch=110).save(folder / name)
    (folder / "outside_plugin.py").write_text(OUTSIDE_PLUGIN)
    (about := folder / "outside-1.dist-info").mkdir()
    (about / "METADATA").write_text("Name: outside\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[voicezoo]\noutside = outside_plugin\n")
    paths = os.pathsep.join(filter(None, (str(folder), os.environ.get("PYTHONPATH"))))
    command = ("serve", "-v", "slt", "-v", folder / "it's mine", "--allow-host", "Voices.test")
    with (
        running(*command, environment=os.environ | {"PYTHONPATH": paths}) as (url, _),
        httpx.Client(base_url=url, timeout=120, trust_env=False) as http,
    ):
        yield Server(url, http, str(folder / "unserved"))


@pytest.fixture(scope="module")
def browser(program):
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    quiet += ["--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=quiet)


@pytest.fixture
def page(browser):
    """A phone-sized page that fails the test on a script error or a breach of its policy."""
    context, problems = browser.new_context(viewport={"width": 360, "height": 740}), []
    page = context.new_page()
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and problems.append(line.text))
    yield page
    context.close()
    assert not problems
