import json
from pathlib import Path

import pytest
import soundfile

from stand_in_hub import Repository
from voicezoo.testing import tiny_voice

WEIGHTS = "weights.safetensors"


def name_of(client, model="ana/voice"):
    result = client("show", model, "--json")
    assert result.status == 0, result.err
    return json.loads(result.out)["name"]


def listed(client):
    return {m["name"] for m in json.loads(client("list", "--json").out) if "/" in m["name"]}


def edit_card(hub, **fields):
    repository = hub.repositories["ana/voice"]
    card = json.loads(repository.files["card.json"]) | fields
    repository.commit({"card.json": json.dumps(card).encode()})


def downloads(hub):
    return sum(request.startswith("GET /lfs/") for request in hub.requests)


def test_a_named_model_is_downloaded_once_and_speaks(hub, publish, online):
    publish()
    for _ in range(2):
        assert online("say", "Hello.", "-v", "ana/voice", "-o", "a.wav") == (0, "", "")
    assert soundfile.read("a.wav")[0] == pytest.approx(tiny_voice().say("Hello.").samples, abs=1e-4)
    assert downloads(hub) == 1
    assert listed(online) == {"ana/voice"}


def test_revisions(hub, publish, online, offline, refused):
    first = publish(pitch=100)
    hub.repositories["ana/voice"].refs["release/v1"] = first
    assert name_of(online) == "at 100"
    publish(pitch=200)
    assert name_of(online) == "at 200"
    assert listed(online) == {"ana/voice", f"ana/voice@{first}"}
    assert name_of(online, "ana/voice@release/v1") == "at 100"
    assert name_of(offline, "ana/voice@release/v1") == "at 100"
    hub.requests.clear()
    assert name_of(online, f"ana/voice@{first}") == "at 100"
    assert not hub.requests
    refused(online("pull", "ana/voice@v9"), "no such revision")


def test_a_pinned_commit_is_fetched_after_the_branch_has_moved_on(publish, online):
    first = publish(pitch=100)
    publish(pitch=200)
    folder = online("pull", f"ana/voice@{first}").out.strip()
    assert name_of(online, folder) == "at 100"


def test_missing_private_and_gated(hub, publish, online, refused):
    refused(online("pull", "ana/voice"), "ana/voice", "no such model")
    publish()
    repository = hub.repositories["ana/voice"]
    for repository.private, repository.gated, why in ((1, 0, "private"), (0, 1, "gated")):
        refused(online("pull", "ana/voice"), why, "HF_TOKEN")
        refused(online("pull", "ana/voice", user="bo"), why)
    repository.private = True
    assert online("pull", "ana/voice", user="ana").status == 0


def test_a_repository_that_is_not_ours(hub, online, refused):
    hub.repositories["ana/voice"] = Repository("ana")
    hub.repositories["ana/voice"].commit({"config.json": b"{}"})
    refused(online("pull", "ana/voice"), "has no card.json")


@pytest.mark.parametrize(
    ("fault", "why"), [("limited", "rate limit was reached; try again in 0 s"), ("hangs_up", "cut")]
)
def test_a_hub_that_will_not_answer(hub, publish, online, refused, fault, why):
    publish()
    setattr(hub, fault, 99)
    refused(online("pull", "ana/voice"), why)
    setattr(hub, fault, 0)
    assert name_of(online) == "at 130"
    setattr(hub, fault, 99)
    result = online("show", "ana/voice")
    assert "at 130" in result.out
    assert result.err.startswith("warning: using the cached ana/voice")


@pytest.mark.parametrize("fault", ["cuts", "garbles"])
def test_one_bad_transfer_is_tried_again(hub, publish, online, fault):
    publish()
    setattr(hub, fault, 1)
    result = online("pull", "ana/voice")
    assert (result.status, result.err, downloads(hub)) == (0, "", 2)
    weights = Path(result.out.strip(), WEIGHTS).read_bytes()
    assert weights == hub.repositories["ana/voice"].files[WEIGHTS]


@pytest.mark.parametrize(("fault", "why"), [("cuts", "was cut"), ("garbles", "SHA-256")])
def test_a_failed_update_keeps_the_old_copy(hub, publish, online, offline, refused, fault, why):
    publish(pitch=100)
    online("pull", "ana/voice")
    publish(pitch=200)
    setattr(hub, fault, 99)
    refused(online("say", "Hello.", "-v", "ana/voice", "-o", "a.wav"), "ana/voice", why)
    assert not Path("a.wav").exists()
    assert name_of(offline) == "at 100"
    assert listed(offline) == {"ana/voice"}
    setattr(hub, fault, 0)
    assert name_of(online) == "at 200"


def test_a_wrong_checksum_in_the_card(hub, publish, online, offline, refused):
    publish()
    edit_card(hub, files={WEIGHTS: "0" * 64})
    refused(online("pull", "ana/voice"), "does not match the SHA-256")
    refused(offline("show", "ana/voice"), "HF_HUB_OFFLINE")
    assert not listed(offline)


def test_a_damaged_cache_is_refused_offline_and_mended_online(publish, online, offline, refused):
    name = f"ana/voice@{publish()}"
    Path(online("pull", name).out.strip(), WEIGHTS).write_bytes(b"rot")
    refused(offline("show", name), name, "SHA-256")
    assert name_of(online, name) == "at 130"


def test_two_pulls_at_once(hub, publish, online, another):
    publish()
    for client in (online, another):
        client("search")  # so that neither is still starting up
    hub.delay = 0.5
    pulls = [client.start("pull", "ana/voice") for client in (online, another)]
    first, second = (pull.result(60) for pull in pulls)
    assert first == second
    assert (first.status, first.err, downloads(hub)) == (0, "", 1)
    assert name_of(online, first.out.strip()) == "at 130"


def test_offline(hub, publish, online, offline, refused):
    publish()
    for command in (("pull", "ana/voice"), ("say", "Hi.", "-v", "ana/voice")):
        refused(offline(*command), "HF_HUB_OFFLINE")
    found = offline("search", "slt")
    assert (found.status, found.err) == (
        0,
        "warning: the hub was not searched: HF_HUB_OFFLINE is set\n",
    )
    assert {"slt", "hts-slt"} <= set(found.out.split())
    assert not hub.requests
    pulled = online("pull", "ana/voice")
    hub.requests.clear()
    assert offline("pull", "ana/voice") == pulled
    assert offline("say", "Hi.", "-v", "ana/voice", "-o", "a.wav") == (0, "", "")
    assert not hub.requests


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"plugins": ["yodel"]}, "ana/voice needs the plugin 'yodel', which is not installed"),
        ({"format": 99}, "upgrade voicezoo"),
        ({"files": {"../outside": "0" * 64}}, "inside the model's folder"),
    ],
)
def test_the_card_is_read_before_any_weights(hub, publish, online, refused, fields, why):
    publish()
    edit_card(hub, **fields)
    refused(online("pull", "ana/voice"), why)
    assert all(request.endswith("/card.json") for request in hub.requests)


def test_a_huge_file_is_not_started(hub, publish, online, refused):
    publish()
    hub.claimed_size = 2**40
    refused(online("pull", "ana/voice"), "over the limit")
    assert not downloads(hub)


def test_a_mistyped_path(hub, publish, online, refused):
    refused(online("show", "voices/mine"), "not a folder here", "no such model")
    publish("voices/mine")
    tiny_voice().save("voices/mien")
    hub.requests.clear()
    refused(online("show", "voices/mine"), "did you mean voices/mien?", "voicezoo pull voices/mine")
    for path in ("./ana/voice", "ana/old/voice", "ana/voice@../../x", "ana/my voice"):
        refused(online("show", path), f"there is no file or folder {path}")
    refused(online("pull", "voice"), "owner/name")
    assert not hub.requests
    online("pull", "voices/mine")
    assert name_of(online, "voices/mine") == "at 130"


@pytest.mark.parametrize(("request_number", "status"), [(1, 503), (1, 429), (2, 503), (4, 502)])
def test_a_first_pull_outlasts_a_busy_moment(hub, publish, online, request_number, status):
    publish()
    hub.busy = {request_number: status}
    assert online("pull", "ana/voice")[::2] == (0, "")
    assert name_of(online) == "at 130"


def test_remove(publish, online, offline, refused):
    first = publish(pitch=100)
    publish(pitch=200)
    publish("ana/copy", pitch=100)
    for name in ("ana/voice", f"ana/voice@{first}", "ana/copy"):
        online("pull", name)
    assert offline("remove", f"ana/voice@{first}").status == 0
    assert listed(offline) == {"ana/voice", "ana/copy"}
    assert offline("remove", "ana/voice").status == 0
    assert listed(offline) == {"ana/copy"}
    assert name_of(offline, "ana/copy") == "at 100"
    refused(offline("remove", "ana/voice"), "was not pulled")
