"""The indexes in use: the one in the wheel, and copies of those that the user has added."""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

from voicezoo.plugin import (
    VoicezooError,
    atomic_file,
    cache_folder,
    describe_models,
    make_folder,
    unknown,
    warn,
)
from voicezoo_zoo.index import Entry, File, Index, parse_index
from voicezoo_zoo.names import PLAIN_NAME

BUILT_IN = "built-in"
_MOST_BYTES = 2**23


def indexes() -> dict[str, Index]:
    """By name. A damaged one is passed over, with a warning."""
    found = {}
    for name, path in {BUILT_IN: Path(__file__).with_name("index.json"), **_added()}.items():
        try:
            found[name] = parse_index(path.read_bytes(), str(path))
        except (VoicezooError, OSError) as error:
            warn(f"{error}\nadd it again, or run `voicezoo index remove {name}`")
    return found


def entries() -> dict[str, tuple[Index, Entry]]:
    """By name. The first index to have a name keeps it."""
    found: dict[str, tuple[Index, Entry]] = {}
    for index in indexes().values():
        for entry in index.voices:
            found.setdefault(entry.name, (index, entry))
    return found


def add(source: str, name: str | None) -> tuple[str, Index]:
    """Keep a copy of the index at a path or URL, in place of any of the same name."""
    from voicezoo_zoo.transfer import fetch

    is_url = source.lower().startswith(("http://", "https://", "file://"))
    address = source if is_url else Path(source).expanduser().resolve().as_uri()
    is_named = name is not None
    if name is None:
        stem = Path(unquote(urlsplit(address).path)).stem
        name = re.sub("[^a-z0-9_]+", "-", stem.lower()).strip("-_")
    if name == BUILT_IN or not re.fullmatch(PLAIN_NAME, name):
        raise VoicezooError(
            f"an index cannot be called {name!r}: give --name, in small letters, digits, - and _"
        )
    index = parse_index(fetch(f"add the index {name}", address, _MOST_BYTES), source)
    voices = [_located(entry, address) for entry in index.voices]
    names = {entry.name for entry in voices}
    if taken := names & set(_names_outside(name)):
        raise VoicezooError(f"cannot add {source}: the name {min(taken)} is already in use")
    if not is_named and _is_another(name, names):
        raise VoicezooError(
            f"cannot add {source}: an index with other voices is already called {name}\n"
            f"give a new --name to keep both, or --name {name} to replace it"
        )
    index = index.model_copy(update={"voices": tuple(voices)})
    make_folder(_folder())
    with atomic_file(_folder() / f"{name}.json") as temporary:
        temporary.write_text(index.model_dump_json(indent=1, exclude_defaults=True), "utf-8")
    return name, index


def remove(name: str) -> None:
    if name == BUILT_IN:
        raise VoicezooError("the built-in index cannot be removed")
    if name not in (added := _added()):
        raise unknown("index", name, added)
    added[name].unlink()


def _folder() -> Path:
    return cache_folder() / "indexes"


def _added() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_folder().glob("[!.]*.json"))}


def _is_another(name: str, voices: set[str]) -> bool:
    """Many people's files are called index.json. An update has some of the same voices."""
    kept = indexes().get(name)
    return bool(kept and kept.voices and voices.isdisjoint(each.name for each in kept.voices))


def _names_outside(own: str) -> Iterator[str]:
    for name, index in indexes().items():
        if name != own:
            yield from (entry.name for entry in index.voices)
    yield from (model["name"] for model in describe_models() if model["catalogue"] == "bundled")


def _located(entry: Entry, address: str) -> Entry:
    """With whole URLs. Only an index on this machine may name this machine's files."""

    def whole(file: File) -> File:
        url = file.url and urljoin(address, file.url)
        if url and urlsplit(url).scheme not in ("http", "https", urlsplit(address).scheme):
            raise VoicezooError(f"{entry.name} has a file at {url}, which is not an http(s) URL")
        return file.model_copy(update={"url": url})

    return entry.model_copy(update={"files": tuple(map(whole, entry.files))})
