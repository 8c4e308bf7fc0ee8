"""Bring the stored models and the published schemas up to date.

    python tests/formats/update.py [METHOD]...

Each METHOD is trained on tiny simulated inputs, and its model stored if its kind has none yet.
A stored model is never replaced: it stands for the ones that users have.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic.json_schema import models_json_schema

sys.path.insert(0, str(Path(__file__).parents[1]))

from built_ins import built_in, place_for, tiny_model
from voicezoo import registry
from voicezoo.models.cards import Card
from voicezoo_zoo.index import Index

SCHEMA = Path(__file__).parents[2] / "docs" / "card.schema.json"
INDEX_SCHEMA = SCHEMA.with_name("index.schema.json")


def schema():
    """A card of a built-in kind has that kind's fields alone; any other may add its own."""
    kinds = {kind: registry.get("card_kinds", kind).card_type for kind in built_in("card_kinds")}
    references, shared = models_json_schema([(card, "validation") for card in kinds.values()])
    common = Card.model_json_schema(ref_template="#/$defs/{model}")
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A voicezoo model's card.json",
        "type": "object",
        "required": ["format", "kind"],
        "properties": common["properties"],
        "allOf": [
            {
                "if": {"properties": {"kind": {"const": kind}}},
                "then": references[card, "validation"],
            }
            for kind, card in kinds.items()
        ],
        "$defs": common["$defs"] | shared["$defs"],
    }


def store(method):
    with TemporaryDirectory() as scratch:
        model = tiny_model(method, Path(scratch))
    if (folder := place_for(model.card.kind)).exists():
        print(f"{folder} is already stored")
        return
    credit = ("Simulated speech from voicezoo.testing",)
    about = {"name": folder.name, "licence": "Apache-2.0", "credit": credit}
    replace(model, card=model.card.model_copy(update=about)).save(folder)
    print(f"stored {folder}")


if __name__ == "__main__":
    for method in sys.argv[1:]:
        store(method)
    SCHEMA.write_text(json.dumps(schema(), indent=1) + "\n", "utf-8")
    of_indexes = {"$schema": schema()["$schema"], **Index.model_json_schema()}
    INDEX_SCHEMA.write_text(json.dumps(of_indexes, indent=1) + "\n", "utf-8")
