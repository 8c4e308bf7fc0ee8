"""Searching the hub."""

from collections.abc import Sequence
from typing import Any

from huggingface_hub import HfApi, ModelCardData, ModelInfo

from voicezoo.plugin import HUB_TAG, counted
from voicezoo_zoo.failures import talking


def search(words: Sequence[str] = ()) -> list[dict[str, Any]]:
    """The tagged models, most downloaded first, in whose name, kind or language each word is."""
    wanted = " ".join(words).casefold().split()
    with talking("search the hub"):
        # The hub's own search looks at names alone, so the words are matched here.
        listed = HfApi(library_name=HUB_TAG).list_models(
            filter=HUB_TAG, sort="downloads", cardData=True
        )
        models = [_described(info) for info in counted(listed, "Searching")]
    return [model for model in models if all(_has(model, word) for word in wanted)]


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
    }


def _joined(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value or "")


def _has(model: dict[str, Any], word: str) -> bool:
    labels = (model["kind"], *model["language"].split(", "))
    return word in model["name"].casefold() or word in map(str.casefold, labels)
