import shutil
from dataclasses import replace

import pytest

from hub_client import Client, Result
from stand_in_hub import Hub, Repository
from stand_in_mirror import Mirror
from voicezoo.cli import run
from voicezoo.testing import tiny_voice


@pytest.fixture(scope="session")
def _server():
    with Hub() as hub:
        yield hub
        hub.shutdown()


@pytest.fixture(scope="session")
def hub_home(tmp_path_factory):
    return tmp_path_factory.mktemp("hub-home")


@pytest.fixture
def hub(_server, hub_home, tmp_path, monkeypatch):
    """An empty hub, an empty cache and an empty working directory."""
    _server.reset()
    shutil.rmtree(hub_home / "hub", ignore_errors=True)
    monkeypatch.chdir(tmp_path)
    return _server


def _client(**settings):
    @pytest.fixture(scope="session")
    def client(_server, hub_home):
        client = Client(_server.environment(hub_home) | settings)
        with client.pool:
            yield client

    return client


online, another, offline = _client(), _client(), _client(HF_HUB_OFFLINE="1")


@pytest.fixture
def saved(tmp_path):
    """Save a tiny voice, with changes to its card."""

    def save(pitch=130, **card):
        voice, folder = tiny_voice(pitch), tmp_path / f"saved-{pitch}"
        card = voice.card.model_copy(update={"name": f"at {pitch}", **card})
        replace(voice, card=card).save(folder)
        return folder

    return save


@pytest.fixture
def publish(hub, saved):
    """Put a tiny voice on the hub without the client, and return the commit."""

    def put(name="ana/voice", pitch=130, **card):
        files = {file.name: file.read_bytes() for file in saved(pitch, **card).iterdir()}
        return hub.repositories.setdefault(name, Repository(name.split("/")[0])).commit(files)

    return put


@pytest.fixture
def refused():
    """Expect a failure in one or two plain lines."""

    def expect(result, *phrases):
        assert (result.status, result.out) == (1, "")
        assert result.err.startswith("error: ")
        assert len(result.err.splitlines()) <= 2
        for phrase in phrases:
            assert phrase in result.err

    return expect


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    """An empty mirror, an empty cache and an empty working directory. Retries do not pause."""
    with Mirror() as server:
        monkeypatch.setenv("VOICEZOO_MIRROR", server.url)
        monkeypatch.setenv("VOICEZOO_CACHE", str(tmp_path / "cache"))
        monkeypatch.setattr("voicezoo_zoo.retries._PAUSES", (0, 0, 0))
        monkeypatch.chdir(tmp_path)
        yield server
        server.shutdown()


@pytest.fixture
def command(mirror, capsys):
    """Run a command in this process, where the hub is offline."""

    def call(*arguments):
        return Result(run(list(map(str, arguments))), *capsys.readouterr())

    return call
