"""The commands that find, fetch, delete and publish models."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from voicezoo.plugin import (
    ModelFolder,
    VoicezooError,
    describe_models,
    find_folder,
    plain,
    print_json,
    print_table,
    tell,
    unknown,
    warn,
)
from voicezoo_zoo import cache, download, indexes, listing, pulling, upload
from voicezoo_zoo.catalogues import Bundled, Indexed, Pulled
from voicezoo_zoo.names import HubName, hub_name

Private = Annotated[bool, Option("--private", help="Make a new repository private.")]

index = Typer(help="Add and remove indexes of voices.", rich_markup_mode=None)


def search(
    words: Annotated[
        list[str] | None, Argument(help="Part of a name, a kind or a language.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print JSON.")] = False,
) -> None:
    """Find models: on the hub with the voicezoo tag, on this machine, and in the indexes."""
    models = listing.search(words or ())
    if as_json:
        print_json(models)
    elif models:
        header = ("MODEL", "KIND", "LANGUAGE", "LICENCE", "DOWNLOADS", "SOURCE")
        shown = (m if m["source"] == "hub" else m | {"downloads": "-"} for m in models)
        print_table(header, [list(model.values()) for model in shown])
    else:
        tell("no models found")


def pull(
    model: Annotated[str, Argument(help="A name from `list --all`, or owner/name[@revision].")],
) -> None:
    """Download and check a model, and print its folder in the cache."""
    if "/" in model:
        folder = download.pull(hub_name(model))[1]
    elif model in (entries := indexes.entries()) and model not in dict(Bundled().folders()):
        folder = pulling.pull(*entries[model])
    elif model in (here := {each["name"]: each["folder"] for each in describe_models()}):
        folder = Path(here[model])
        tell(f"{model} is already on this machine")
    else:
        error = unknown("voice", model, entries)
        raise VoicezooError(f"{error}\nfor a model on the hub, give owner/name[@revision]")
    if (stored := ModelFolder(folder)).has_card() and (caution := stored.card().caution):
        warn(caution)
    print(plain(folder))


def remove(
    model: Annotated[str, Argument(help="A name from an index, or owner/name[@revision].")],
) -> None:
    """Delete a model that was pulled. With no revision, all of a hub model's go."""
    if "/" in model:
        cache.forget(hub_name(model), every_revision="@" not in model)
    elif model in dict(Pulled().folders()):
        pulling.remove(model)
    else:
        pulled = ", ".join(dict(Pulled().folders())) or "none"
        raise VoicezooError(f"{model!r} was not pulled, so it cannot be removed; pulled: {pulled}")
    tell(f"removed {model}")


def push(
    folder: Annotated[
        str, Argument(metavar="DIR", help="The model's folder, or a bundled or pulled name.")
    ],
    model: Annotated[str, Argument(help="owner/name[@branch]")],
    private: Private = False,
) -> None:
    """Publish a model on the hub, and print the name that pins this version."""
    name, path = hub_name(model), Path(folder)
    if not ModelFolder(path).has_card():
        if found := find_folder(folder):
            path = found
        elif not path.exists():
            Indexed().open(folder)  # for a voice that is not here yet, it says how to pull it
    print(plain(HubName(name.repository, upload.push(path, name, private))))


def publish(
    owner: Annotated[str, Argument(help="A user or an organisation on the hub.")],
    prefix: Annotated[str, Option(help="What each repository's name starts with.")] = "",
    private: Private = False,
) -> None:
    """Push every bundled model to OWNER/NAME. Run again, it sends only what has changed."""
    names = {folder: hub_name(f"{owner}/{prefix}{name}") for name, folder in Bundled().folders()}
    for folder, name in names.items():
        push(str(folder), str(name), private)


@index.command("add")
def add_index(
    source: Annotated[str, Argument(metavar="FILE|URL", help="The index, as JSON.")],
    name: Annotated[
        str | None, Option(help="What to call it; by default, its file's name.")
    ] = None,
) -> None:
    """Add an index, or bring it up to date. A copy is kept, so that listing needs no network."""
    name, added = indexes.add(source, name)
    tell(f"added the index {name}: {', '.join(each.name for each in added.voices) or 'no voices'}")


@index.command("list")
def list_indexes() -> None:
    """List the indexes in use."""
    print_table(("INDEX", "VOICES"), [(n, len(i.voices)) for n, i in indexes.indexes().items()])


@index.command("remove")
def remove_index(name: Annotated[str, Argument(help="Its name in `index list`.")]) -> None:
    """Forget an index. The voices that were pulled from it stay."""
    indexes.remove(name)
    tell(f"removed the index {name}")
