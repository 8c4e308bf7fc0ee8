import json
import subprocess
import sys

import pytest

from outside_plugins import installed, offering
from voicezoo.cli import run
from voicezoo.testing import tiny_voice


def outsider(capsys, *flags, status=0):
    assert run(["plugins", "--json", *flags]) == status
    plugins = json.loads(capsys.readouterr().out)
    assert {"core", "prosody", "world"} <= {each["name"] for each in plugins if not each["error"]}
    return plugins[-1]


def test_a_plugin_is_listed_and_its_command_runs(capsys):
    source = "print('noise')\ndef hi():\n    'Greet.'\n    print('hello')\n"
    with installed(source + offering("commands", "{'hi': hi}")):
        assert outsider(capsys) == {
            "name": "outside",
            "distribution": "an-outsider",
            "version": "2.5",
            "error": None,
            "registers": {"commands": {"hi": "Greet."}},
        }
        assert run(["hi"]) == 0
        assert capsys.readouterr().out == "hello\n"


@pytest.mark.parametrize(
    ("name", "source", "error"),
    [
        ("aaa", "import not_there", "No module named 'not_there'"),
        ("aaa", "def (", "SyntaxError"),
        ("aaa", "raise SystemExit(3)", "SystemExit"),
        ("aaa", "API_VERSION = 2", "asks for API version 2"),
        ("aaa", "del API_VERSION", "does not set API_VERSION"),
        ("aaa", offering("vocoders", "{'fast': print}"), "vocoder 'fast' is taken by world"),
        ("aaa", offering("vocoder", "{}"), "unknown hook"),
        ("aaa", offering("vocoders", "[print]"), "must return a dictionary"),
        ("aaa", offering("commands", "1 / 0"), "ZeroDivisionError"),
        ("prosody", "", "name 'prosody' is taken"),
    ],
)
def test_a_broken_plugin_is_reported_and_the_rest_work(capsys, name, source, error):
    with installed(source, name):
        plugin = outsider(capsys)
        assert error in plugin["error"]
        assert not plugin["registers"]
        assert run(["plugins"]) == 0
        assert error in capsys.readouterr().out
        assert tiny_voice().say("Hi.", {"prosody.pitch": 1}).samples.any()
        assert run(["its-command"]) == 1
        assert f"the plugin {name!r} is broken" in capsys.readouterr().err


def test_check_finds_what_is_put_off(capsys):
    with installed(offering("trainers", "{'late': Lazy('not_there:Trainer')}")):
        assert outsider(capsys)["error"] is None
        assert "trainer 'late' failed to load" in outsider(capsys, "--check", status=1)["error"]


def test_help_and_plugins_import_nothing_heavy_and_speaking_no_hub(tmp_path):
    script = """if True:
        import sys
        from voicezoo.cli import run
        assert run(["--help"]) == run(["plugins"]) == 0
        assert not {"numpy", "scipy", "numba", "huggingface_hub"} & set(sys.modules)
        assert run(["say", "Hi.", "-o", "hi.wav"]) == 0
        assert "huggingface_hub" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True)
