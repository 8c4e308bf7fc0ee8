"""Searching the hub, this machine and the indexes."""

from collections.abc import Sequence
from typing import Any

from huggingface_hub import HfApi, ModelCardData, ModelInfo

from voicezoo.plugin import HUB_TAG, counted, describe_models, is_voice, warn
from voicezoo_zoo.failures import talking
from voicezoo_zoo.retries import TransferError, patiently


def search(words: Sequence[str] = ()) -> list[dict[str, Any]]:
    """The models in whose name, kind or language each word is: the hub's, then the rest."""
    try:
        models = patiently(_on_the_hub)
    except TransferError as error:
        warn(f"the hub was not searched: {error.reason}")
        models = []
    listed = {model["name"] for model in models}
    models += [
        {key: model[key] for key in ("name", "kind", "language", "licence")}
        | {"downloads": 0, "source": model["catalogue"]}
        for model in describe_models(to_pull=True)
        if not model["error"] and model["name"] not in listed
    ]
    wanted = " ".join(words).casefold().split()
    return [model for model in models if all(_has(model, word) for word in wanted)]


def _on_the_hub() -> list[dict[str, Any]]:
    """All with our tag, most downloaded first: the hub's own search looks at names alone."""
    with talking("search the hub"):
        api = HfApi(library_name=HUB_TAG)
        listed = api.list_models(filter=HUB_TAG, sort="downloads", cardData=True)
        return [_described(info) for info in counted(listed, "Searching")]


def _described(info: ModelInfo) -> dict[str, Any]:
    card = info.card_data or ModelCardData()

    def tagged(prefix: str) -> str:
        return next((t.removeprefix(prefix) for t in info.tags or () if t.startswith(prefix)), "")

    return {
        "name": info.id,
        "kind": tagged(f"{HUB_TAG}-"),
        "language": _joined(card.get("language")),
        "licence": _joined(card.get("license_name") or card.get("license")) or tagged("license:"),
        "downloads": info.downloads or 0,
        "source": "hub",
    }


def _joined(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value or "")


def _has(model: dict[str, Any], word: str) -> bool:
    languages = model["language"].split(", ")
    labels = [model["kind"], *languages, *(code.partition("-")[0] for code in languages)]
    labels += ["voice"] * is_voice(model["kind"])
    return word in model["name"].casefold() or word in map(str.casefold, labels)
