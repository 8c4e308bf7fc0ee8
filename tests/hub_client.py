"""Runs commands in a process of their own: huggingface_hub reads its settings once, on import."""

import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from tempfile import TemporaryFile
from typing import NamedTuple


class Result(NamedTuple):
    status: int
    out: str
    err: str


def without_hub_settings(environment):
    """Less the user's login, cache and proxies, but still offline and pointed at loopback."""
    kept = ("HF_HUB_OFFLINE", "HF_ENDPOINT")
    theirs = ("HF_", "HUGGINGFACE_", "HUGGING_FACE_", "TRANSFORMERS_")
    return {
        name: value
        for name, value in environment.items()
        if name in kept or not (name.startswith(theirs) or name.lower().endswith("_proxy"))
    }


class Client:
    def __init__(self, settings):
        spawn = multiprocessing.get_context("spawn")
        self.pool = ProcessPoolExecutor(1, spawn, _set_up, (settings,))

    def start(self, *arguments, user=None):
        return self.pool.submit(_run, list(map(str, arguments)), user, os.getcwd())  # noqa: PTH109

    def __call__(self, *arguments, user=None):
        return self.start(*arguments, user=user).result(120)


def _set_up(settings):
    environment = without_hub_settings(os.environ) | settings
    os.environ.clear()
    os.environ.update(environment)
    sys.addaudithook(_loopback_only)


def _loopback_only(event, arguments):
    if event == "socket.getaddrinfo" and arguments[0] != "127.0.0.1":
        raise SystemExit(f"the client looked up {arguments[0]}")


def _run(arguments, user, folder):
    from voicezoo.cli import run

    os.chdir(folder)
    os.environ["HF_TOKEN"] = f"hf_{user}" if user else ""
    with TemporaryFile("w+", encoding="utf-8") as out, TemporaryFile("w+", encoding="utf-8") as err:
        os.dup2(out.fileno(), 1)
        os.dup2(err.fileno(), 2)
        status = run(arguments)
        for stream, file in ((sys.stdout, out), (sys.stderr, err)):
            stream.flush()
            file.seek(0)
        return Result(status, out.read(), err.read())
