"""`voicezoo scaffold`."""

import re
import shlex
from pathlib import Path
from string import Template
from typing import Annotated

from typer import Argument, Option

from voicezoo import registry
from voicezoo.errors import VoicezooError
from voicezoo.formats.files import atomic_folder
from voicezoo.formats.terminal import plain

_TEMPLATE = Path(__file__).parent / "template"


def scaffold(
    name: Annotated[str, Argument(help="The name of its trainer, controls and kind of model.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="A new folder; by default voicezoo-NAME.")
    ] = None,
) -> None:
    """Start a plugin package, with a working trainer, controller, card and test."""
    name = re.sub("^voicezoo_", "", name.lower().replace("-", "_"))
    if not re.fullmatch("[a-z][a-z0-9]*(_[a-z0-9]+)*", name) or len(name) > 40:
        raise VoicezooError(
            "a plugin's name starts with a letter, and has up to 40 of a to z, digits, - and _"
        )
    owners = [registry.owner(kind, name) for kind in ("trainers", "controllers", "card_kinds")]
    if owner := name if registry.has_plugin(name) else next(filter(None, owners), None):
        raise VoicezooError(f"the name {name!r} is taken by the plugin {owner!r}")
    words = {"name": name, "Name": name.title().replace("_", ""), "dashed": name.replace("_", "-")}
    folder = output or Path(f"voicezoo-{words['dashed']}")
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise VoicezooError(f"{folder} is already there: name a new folder with -o")
    if folder.exists():  # filled where it is, since it may be the shell's working directory
        _fill(folder, words)
    else:
        with atomic_folder(folder) as new:
            _fill(new, words)
    path = shlex.quote(str(folder if folder.is_absolute() else f"./{folder}"))
    print(plain(f"Wrote {folder}. Next:"))
    print(plain(f"  pip install pytest -e {path}"))
    print(plain(f"  pytest {path}"))


def _fill(folder: Path, words: dict[str, str]) -> None:
    for source in _TEMPLATE.rglob("*.in"):
        inside = str(source.relative_to(_TEMPLATE).with_suffix(""))
        target = folder / inside.replace("NAME", words["name"])
        target.parent.mkdir(exist_ok=True)
        target.write_text(Template(source.read_text("utf-8")).substitute(words), "utf-8")
