"""`voicezoo search`, `pull` and `push`."""

import sys
from pathlib import Path
from typing import Annotated

from huggingface_hub import constants
from huggingface_hub.utils.tqdm import disable_progress_bars
from typer import Argument, Option

from voicezoo.plugin import plain, print_json, print_table, tell
from voicezoo_zoo import download, listing, upload
from voicezoo_zoo.names import hub_name


def search(
    words: Annotated[
        list[str] | None, Argument(help="Part of a name, a kind or a language.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Find models on the hub that have the voicezoo tag."""
    models = listing.search(words or ())
    if as_json:
        print_json(models)
    elif models:
        header = ("MODEL", "KIND", "LANGUAGE", "LICENCE", "DOWNLOADS")
        print_table(header, [list(model.values()) for model in models])
    else:
        tell("no models found")


def pull(model: Annotated[str, Argument(help="owner/name[@revision]")]) -> None:
    """Download and check a model, and print its folder in the cache."""
    print(plain(download.pull(hub_name(model))[1]))


def push(
    folder: Annotated[Path, Argument(metavar="DIR", help="The model's folder.")],
    model: Annotated[str, Argument(help="owner/name[@branch]")],
    private: Annotated[bool, Option("--private", help="Make a new repository private.")] = False,
) -> None:
    """Publish a model on the hub, and print the name that pins this version."""
    name = hub_name(model)
    # The client draws its bars for uploads even where there is no terminal.
    if not sys.stderr.isatty() and constants.HF_HUB_DISABLE_PROGRESS_BARS is None:
        disable_progress_bars()
    print(plain(f"{name.repository}@{upload.push(folder, name, private)}"))
