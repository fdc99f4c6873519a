"""Arguments and output that the commands share."""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pgsgeom._errors import InputError
from pgsgeom.cli.completion import complete_key

if TYPE_CHECKING:
    from rich.console import Console

    from pgsgeom._types import Progress
    from pgsgeom.design.kinds import Design

DesignArgument = Annotated[
    Path, typer.Argument(metavar="DESIGN", help="The design file, TOML or JSON.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="Override a key of the design, or take it out with `KEY=none`; repeatable.",
        autocompletion=complete_key,
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]


def changes(settings: list[str] | None) -> dict[str, Any]:
    """`--set` options as keys and values. A list or a table is written as in TOML."""
    found: dict[str, Any] = {}
    for setting in settings or []:
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise InputError(f"--set {setting} needs a key and a value, as in --set shift=0.2")
        found.pop(name, None)  # the last one wins, over other spellings of its key too
        found[name] = _setting(name, value)
    return found


def _setting(name: str, value: str) -> Any:
    from pgsgeom.design.decode import parse
    from pgsgeom.design.schema import show

    if not value.startswith(("[", "{", '"', "'")):
        return None if value.casefold() == "none" else value
    try:
        return parse(f"value = {value}")["value"]
    except InputError:
        raise InputError(
            f"--set {name} = {show(value)} is not valid TOML; write a list as [1, 2], "
            'a table as {key = 1}, and text that starts with a bracket as "[text]"'
        ) from None


def read_design(path: Path, settings: list[str] | None) -> "Design":
    from pgsgeom.design.files import load_design

    return load_design(path, changes(settings))


def check_outputs(design: Path, *outputs: Path | None) -> None:
    """Before any work: each output is a file of its own, and none is the design."""
    taken = {_identity(design): "the design"}
    for path in filter(None, outputs):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            raise InputError(f"cannot write {path}: it is a folder. Give the name of a file.")
        if (real := _identity(path)) in taken:
            raise InputError(f"{path} is the same file as {taken[real]}; give each its own")
        taken[real] = "another output"


def _identity(path: Path) -> object:
    """The same under any name of one file, such as another case on macOS or Windows."""
    with suppress(OSError, ValueError):
        if (status := path.stat()).st_ino:
            return status.st_dev, status.st_ino
    return os.path.realpath(path)


def console(*, stderr: bool = False) -> "Console":
    """A console on which users' text is never taken for markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def print_json(data: dict[str, Any]) -> None:
    typer.echo(json.dumps(data, indent=2, allow_nan=False))


def print_remarks(warnings: Iterable[str], notes: Iterable[str] = ()) -> None:
    out = console()
    for warning in warnings:
        out.print(f"Warning: {warning}", style="yellow")
    for note in notes:
        out.print(f"Note: {note}", style="dim")


@contextmanager
def progress_bar() -> Iterator["Progress"]:
    """A bar on standard error, if that is a terminal."""
    from rich.progress import MofNCompleteColumn
    from rich.progress import Progress as Bar

    errors = console(stderr=True)
    if not errors.is_terminal:  # in older rich, even a disabled bar prints an empty line
        yield lambda _what, _done, _total: None
        return
    columns = (*Bar.get_default_columns(), MofNCompleteColumn())
    with Bar(*columns, console=errors, transient=True) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda what, done, total: bar.update(
            task, description=what, completed=done, total=total
        )


def finish(passed: bool) -> None:
    """Exit with 1 if a check disagrees or a requirement is missed."""
    if not passed:
        raise typer.Exit(1)
