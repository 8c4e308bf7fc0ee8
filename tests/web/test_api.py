import base64
import io
import json
import shlex
import socket
import subprocess
import sys

import numpy as np
import openai
import pytest
import soundfile

import voicezoo
from benchmarks.load import crowd
from voicezoo.cli import run
from voicezoo.formats.wav import pcm
from voicezoo.testing import tiny_voice
from voicezoo_web.guard import MOST_BODY_BYTES

TEXT = "Good morning to you."
MINE = "it's mine"


def say(server, headers=None, **fields):
    return server.http.post("/api/say", json={"text": TEXT, **fields}, headers=headers)


def refusal(answer):
    return answer.status_code, answer.json()["error"]["message"]


@pytest.fixture(scope="module")
def client(server):
    http = openai.DefaultHttpxClient(trust_env=False)
    return openai.OpenAI(base_url=f"{server.url}/v1", api_key="none", http_client=http)


def test_the_samples_are_those_of_the_library(server):
    controls = {"emotion.happy": 0.5, "prosody.rate": 1.2}
    answer = say(server, controls=controls, seed=3)
    assert answer.headers["content-type"] == "audio/wav"
    assert answer.content[44:] == pcm(voicezoo.load("slt").say(TEXT, controls, seed=3).samples)


@pytest.mark.parametrize(
    "fields",
    [
        {"text": '-5 isn\'t "$HOME" `or` $(that)!\r\nNor\x1b\0 \\ this.', "voice": MINE, "seed": 7},
        {"controls": {"blend.voice": MINE, "blend.weight": 0.25, "articulation.joint": False}},
        {
            "text": f'Hi. <voice\nname = "{MINE}">Ho.</voice>'
            f'<controls blend.voice="{MINE}" blend.weight="1">Hum.</controls>',
            "ssml": True,
        },
    ],
)
def test_the_command_line_gives_the_same_audio(server, fields, program, tmp_path):
    answer = say(server, format="json", **fields).json()
    script = f'voicezoo() {{ {shlex.quote(sys.executable)} -m voicezoo "$@"; }}\n'
    subprocess.run([program("sh"), "-c", script + answer["command"]], cwd=tmp_path, check=True)
    assert (tmp_path / "speech.wav").read_bytes() == base64.b64decode(answer["audio"])


def test_every_slider_and_list_works_on_the_server(server):
    """A plugin that loads its model only when it is needed must still be allowed to."""
    for controller in server.http.get("/api/voices").json()["voices"][0]["controllers"]:
        assert controller["controls"], controller["unavailable"]
        for control in controller["controls"]:
            if value := (control["choices"] or [control["maximum"]])[-1]:
                answer = say(server, text="Yes.", controls={control["name"]: value})
                assert answer.status_code == 200, answer.text


def test_each_request_gets_its_own_warnings(server):
    for _ in range(2):
        answer = say(server, text="<é>Hello</é>", ssml=True)
        assert "<é> is unknown" in json.loads(answer.headers["voicezoo-warnings"])[0]
    assert "voicezoo-warnings" not in say(server).headers


@pytest.mark.parametrize(("form", "codec"), [(None, "MP3"), ("flac", "FLAC"), ("opus", "OGG")])
def test_openai_s_client_gets_audio(client, form, codec):
    chosen = {"response_format": form} if form else {}
    data = client.audio.speech.create(model="tts-1", voice="alloy", input=TEXT, **chosen).read()
    samples, rate = soundfile.read(io.BytesIO(data))
    expected = voicezoo.load("slt").say(TEXT)
    assert (soundfile.info(io.BytesIO(data)).format, rate) == (codec, expected.rate)
    assert np.corrcoef(samples[: len(expected.samples)], expected.samples)[0, 1] > 0.9


def test_openai_s_voices_speed_and_raw_samples(client, server):
    def create(voice="nova", model="gpt-4o-mini-tts", response_format="wav", **more):
        fields = {"voice": voice, "model": model, "response_format": response_format}
        return client.audio.speech.create(input=TEXT, **fields, **more).read()

    high, low = say(server).content, say(server, voice=MINE).content
    assert create() == create("slt", instructions="Be kind") == high
    assert create("onyx") == create(model=MINE) == create({"id": MINE}) == low
    assert len(create(speed=2)) == pytest.approx(len(high) / 2, rel=0.02)
    assert len(create(response_format="pcm")) == pytest.approx((len(high) - 44) * 1.5, abs=4)
    assert create(extra_body={"controls": {"emotion.sad": 1}}) != high
    assert [model.id for model in client.models.list()] == ["voicezoo", "slt", MINE]
    for fields, param in (({"speed": 9}, "speed"), ({"voice": "slr"}, "voice")):
        with pytest.raises(openai.BadRequestError) as caught:
            create(**fields)
        assert (caught.value.param, caught.value.type) == (param, "invalid_request_error")


def test_only_the_served_models_are_loaded(server):
    for name in (server.unserved, "someone/voice", "../unserved"):
        for fields in (
            {"voice": name},
            {"text": f'<voice name="{name}">Hello.</voice>', "ssml": True},
            {"text": f'<controls blend.voice="{name}">Hello.</controls>', "ssml": True},
            {"controls": {"blend.voice": name}},
            {"controls": {"outside.partner": name}},
            {"controls": {"outside.undeclared": name}},
        ):
            status, message = refusal(say(server, **fields))
            assert (status, message[:8]) == (400, "unknown "), fields
    assert say(server, text='<voice name="bdl">Hello.</voice>', ssml=True).status_code == 400
    assert "names a file" in refusal(say(server, controls={"outside.table": "a.csv"}))[1]
    assert say(server, controls={"outside.partner": MINE}).status_code == 200


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "elsewhere.test"}, 403),
        ({"Host": "localhost.elsewhere.test:80"}, 403),
        ({"Host": "192.0.2.1"}, 403),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "voices.test", "Origin": "https://voices.test"}, 200),
        ({"Origin": "http://elsewhere.test"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:1", "Origin": "http://localhost:2"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Content-Type": "text/plain"}, 415),
    ],
)
def test_hosts_and_origins(server, headers, status):
    answer = say(server, headers)
    assert answer.status_code == status
    assert "default-src 'none'" in answer.headers["content-security-policy"]


@pytest.mark.parametrize(
    ("fields", "status", "message"),
    [
        ({"text": "a " * 5001}, 413, "limit is 10,000"),
        ({"text": 'a <break time="500s"/> b', "ssml": True}, 413, "pause for 120 s"),
        ({"text": " "}, 400, "nothing to say"),
        ({"text": "<a>", "ssml": True}, 400, "SSML line 1"),
        ({"controls": {"prosody.rat": 1}}, 400, "did you mean 'prosody.rate'"),
        ({"controls": {"prosody.rate": "nan"}}, 400, "from 0.25 to 4"),
        ({"controls": {"prosody.rate": [1]}}, 400, "controls"),
        ({"seed": -1}, 400, "seed"),
        ({"with": "a"}, 400, "with"),
    ],
)
def test_bad_requests(server, fields, status, message):
    found = refusal(say(server, **fields))
    assert found[0] == status
    assert message in found[1]


@pytest.mark.parametrize(
    "body", [b"", b"{", b"[]", b"\xff", b"[" * 9999, b'{"\\ud800": 1}'], ids=len
)
def test_bodies_that_are_not_requests(server, body):
    answer = server.http.post(
        "/api/say", content=body, headers={"Content-Type": "application/json"}
    )
    assert refusal(answer)[0] == 400


def test_a_large_body_is_refused_even_in_chunks(server):
    body = b" " * (MOST_BODY_BYTES + 1)
    for content in (body, iter([body[:9], body[9:]])):
        assert server.http.post("/api/say", content=content).status_code == 413


def test_audio_is_limited(monkeypatch):
    from voicezoo_web import speaking
    from voicezoo_web.library import Library

    monkeypatch.setattr(speaking, "MOST_SECONDS", 3)
    library = Library(["slt"])
    with pytest.raises(voicezoo.VoicezooError, match="audio would last over"):
        speaking.speak(library, speaking.Order(f"{TEXT} " * 400, library.voice(None), {}))


def test_only_the_page_s_files_are_served(server):
    assert server.http.get("/static/dom.js").headers["content-type"].startswith("text/javascript")
    for path in ("/static/..%2Fapi.py", "/static/none.js", "/docs"):
        assert server.http.get(path).status_code == 404
    assert "/api/say" in server.http.get("/openapi.json").json()["paths"]


def test_twenty_clients_get_what_one_gets_alone(server):
    waits, errors, different = crowd(server.url, ("slt", MINE), seconds=2)
    assert (len(waits) >= 20, errors, different) == (True, 0, 0)


def test_a_port_in_use_and_a_missing_extra_are_explained(capsys, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert run(["serve", "--port", str(taken.getsockname()[1])]) == 1
    assert "cannot listen on 127.0.0.1" in capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "fastapi", None)
    assert run(["serve"]) == 1
    assert "pip install 'voicezoo[web]'" in capsys.readouterr().err


def test_with_no_voice_named_it_serves_the_bundled_and_then_the_pulled(tmp_path, monkeypatch):
    from voicezoo_web.library import Library

    monkeypatch.setenv("VOICEZOO_CACHE", str(tmp_path))
    for name in ("pulled", "rotten"):
        tiny_voice().save(tmp_path / "voices" / name)
    (tmp_path / "voices" / "rotten" / "weights.safetensors").write_bytes(b"rot")
    with pytest.warns(voicezoo.VoicezooWarning, match="voicezoo pull rotten"):
        served = Library().voices
    assert list(served)[:2] == ["slt", "bdl"]
    assert list(served)[-1] == "pulled"
    assert "emotion" not in served
    samples = {each.voice.card.language: each.describe()["sample"] for each in served.values()}
    assert len(set(samples.values())) == len(samples)
    assert not any(text[0].isdigit() for text in samples.values())


@pytest.mark.parametrize(
    ("voices", "variable", "expected"),
    [
        ([], "", ["slt", "slt", "bdl", "lark"]),
        ([], "lark", ["lark", "lark", "bdl", "lark"]),
        ([], "own/slt", ["slt-2", "slt-2", "bdl", "slt-2"]),
        (["bdl", "lark"], "slt", ["bdl", "lark", "bdl", "bdl"]),
    ],
)
def test_the_voices_for_no_name_alloy_onyx_and_the_page(
    voices, variable, expected, tmp_path, monkeypatch
):
    from voicezoo_web.library import Library
    from voicezoo_web.openai_speech import SpeechRequest

    pitches = {"bundled/bdl": 110, "bundled/lark": 210, "bundled/slt": 180, "own/slt": 200}
    for name, pitch in pitches.items():
        tiny_voice(pitch).save(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("voicezoo_zoo.catalogues._FOLDER", tmp_path / "bundled")
    monkeypatch.setenv("VOICEZOO_VOICE", variable)
    library = Library(voices)
    orders = [SpeechRequest(input=TEXT, voice=name).order(library) for name in ("alloy", "onyx")]
    names = [each.name for each in (library.voice(None), *(order.served for order in orders))]
    assert [*names, library.featured] == expected
    monkeypatch.setenv("VOICEZOO_VOICE", "nobody")
    with pytest.raises(voicezoo.VoicezooError, match="VOICEZOO_VOICE is 'nobody'"):
        Library()
