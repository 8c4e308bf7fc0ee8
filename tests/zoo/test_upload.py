import json

from stand_in_hub import front_matter
from voicezoo_zoo.catalogues import Bundled


def test_push_then_search_then_pull(hub, saved, online):
    folder = saved(figures={"MCD (dB)": 5.25})
    (folder / "notes.txt").write_text("not for publishing")
    pushed = online("push", folder, "ana/voice", user="ana")
    repository = hub.repositories["ana/voice"]
    assert pushed == (0, f"ana/voice@{repository.refs['main']}\n", "")
    assert set(repository.files) == {
        ".gitattributes",
        "README.md",
        "card.json",
        "config.json",
        "weights.safetensors",
    }
    page = repository.files["README.md"].decode()
    assert front_matter(page)["license"] == "apache-2.0"
    assert "-v ana/voice " in page
    assert "| MCD (dB) | 5.25 |" in page
    assert online("search").out.splitlines()[1].split()[:4] == [
        "ana/voice",
        "voice",
        "en",
        "apache-2.0",
    ]
    assert online("show", "ana/voice", "--json") == online("show", folder, "--json")
    assert online("push", folder, "ana/voice", user="ana") == pushed


def test_a_branch(hub, saved, online, refused):
    main = online("push", saved(100), "ana/voice", user="ana").out.strip()
    assert online("push", saved(200), "ana/voice@high", user="ana").status == 0
    assert "at 100" in online("show", "ana/voice").out
    assert "at 200" in online("show", "ana/voice@high").out
    refused(online("push", saved(200), main, user="ana"), "name a branch")


def test_private_never_publishes(hub, saved, publish, online, refused):
    assert online("push", saved(), "ana/secret", "--private", user="ana").status == 0
    assert hub.repositories["ana/secret"].private
    before = publish("ana/open")
    refused(online("push", saved(200), "ana/open", "--private", user="ana"), "already public")
    assert hub.repositories["ana/open"].refs["main"] == before


def test_a_refused_push_changes_nothing(hub, saved, publish, online, offline, refused):
    before = publish()
    for user in (None, "bo"):
        refused(online("push", saved(200), "ana/voice", user=user), "token that may write")
    refused(offline("push", saved(200), "ana/voice", user="ana"), "HF_HUB_OFFLINE")
    hub.refuses_uploads = True
    refused(online("push", saved(200), "ana/voice", user="ana"), "the hub answered 400")
    assert hub.repositories["ana/voice"].refs["main"] == before


def test_only_a_sound_model_with_an_owner_is_sent(hub, saved, online, refused):
    refused(online("push", saved(), "voice", user="ana"), "owner/name")
    refused(online("push", ".", "ana/voice", user="ana"), "has no card.json")
    folder = saved()
    (folder / "weights.safetensors").write_bytes(b"rot")
    refused(online("push", folder, "ana/voice", user="ana"), "SHA-256")
    assert not hub.requests


def test_push_warns_of_no_licence_and_of_an_edited_page(hub, saved, online):
    folder = saved(licence="unknown")
    (folder / "README.md").write_text("My own words.")
    result = online("push", folder, "ana/voice", user="ana")
    assert result.status == 0
    assert "states no licence" in result.err
    assert "README.md differs" in result.err


def test_search_reads_every_page(hub, publish, online):
    for number in range(5):
        publish(f"ana/Voice{number}", language="de" if number > 2 else "en")
    for name in ("bo/secret", "bo/untagged"):
        publish(name)
    hub.repositories["bo/secret"].private = True
    hub.repositories["bo/untagged"].commit({"README.md": b"Something else."})

    def found(*words, user=None):
        models = json.loads(online("search", "--json", *words, user=user).out)
        return [model["name"] for model in models if model["source"] == "hub"]

    assert found() == [f"ana/Voice{number}" for number in range(5)]
    assert hub.requests == ["GET /api/models"] * 3
    assert found("ANA", "de") == ["ana/Voice3", "ana/Voice4"]
    assert found("secret", user="bo") == ["bo/secret"]
    assert online("search", "secret") == (0, "", "no models found\n")


def test_search_waits_out_a_rate_limit_and_prints_text_as_text(hub, publish, online):
    publish()
    page = '---\ntags: [voicezoo]\nlicense: "[red]\\e[2J"\nlanguage: no\n---\n'
    hub.repositories["ana/voice"].commit({"README.md": page.encode()})
    hub.limited = 1
    result = online("search")
    assert (result.status, result.err) == (0, "")
    assert "[red]\\x1b[2J" in result.out


def test_a_pull_counts_as_one_download(hub, saved, online):
    online("push", saved(), "ana/voice", user="ana")
    for command in ("pull", "pull", "show"):
        online(command, "ana/voice")
    assert [m["downloads"] for m in json.loads(online("search", "ana/", "--json").out)] == [1]


def test_notices_go_as_license_and_a_limiting_licence_is_told(hub, saved, online):
    folder = saved(licence="CC-BY-NC-4.0", notices=("Keep this.",))
    (folder / "LICENSE").write_text("And my own terms.")
    pushed = online("push", folder, "ana/voice", user="ana")
    sent = hub.repositories["ana/voice"].files["LICENSE"].decode()
    assert "Keep this." in sent
    assert "And my own terms." in sent
    for result in (pushed, online("pull", "ana/voice")):
        assert result.status == 0
        assert "(CC-BY-NC-4.0) is for non-commercial use only" in result.err


def test_publish_pushes_every_bundled_model(hub, online, refused):
    refused(online("publish", "not an owner", user="ana"), "not a name on the hub")
    result = online("publish", "ana", "--prefix", "vz-", user="ana")
    assert (result.status, result.err) == (0, "")
    bundled = dict(Bundled().folders())
    assert [line.partition("@")[0] for line in result.out.split()] == [
        f"ana/vz-{n}" for n in bundled
    ]
    for name, folder in bundled.items():
        weights = hub.repositories[f"ana/vz-{name}"].files["weights.safetensors"]
        assert weights == (folder / "weights.safetensors").read_bytes()
    assert b"Permission to use, copy" in hub.repositories["ana/vz-average"].files["LICENSE"]
    assert online("push", "emotion", "ana/vz-emotion", user="ana").out in result.out
