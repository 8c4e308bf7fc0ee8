"""The top-level group, whose commands all come from the registry."""

from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from voicezoo import registry
from voicezoo.hooks import Lazy


def _typer() -> typer.Typer:
    return typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


class _Commands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(registry.offered("commands"))

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        """Enough for the list in `--help`, with nothing imported."""
        offer = registry.offered("commands")[cmd_name]
        return TyperCommand(
            cmd_name, help=offer.summary if isinstance(offer, Lazy) else offer.__doc__
        )

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        found = registry.get("commands", args[0])
        wrapper = _typer()
        if isinstance(found, typer.Typer):
            wrapper.add_typer(found, name=args[0])
            group: Any = typer.main.get_command(wrapper)
            return args[0], group.commands[args[0]], args[1:]
        wrapper.command(args[0], context_settings=getattr(found, "context_settings", None))(found)
        return args[0], typer.main.get_command(wrapper), args[1:]


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"voicezoo {version('voicezoo')}")
        raise typer.Exit


app = _typer()


@app.callback(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
def _voicezoo(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """A small, fast speech synthesiser that you can steer."""
