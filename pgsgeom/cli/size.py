"""`pgsgeom size`: find the smallest drive for a duty."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pgsgeom._errors import InputError
from pgsgeom.cli.common import (
    JsonOption,
    SetOption,
    changes,
    check_outputs,
    console,
    finish,
    print_json,
    print_remarks,
    progress_bar,
)

if TYPE_CHECKING:
    from pgsgeom.rating.result import Rating
    from pgsgeom.search.bevel import BevelSizing
    from pgsgeom.search.pin_result import PinSizing

_PLOTS = (".png", ".svg", ".pdf")

_Duty = Annotated[
    Path,
    typer.Argument(
        metavar="DUTY", help="A design file with `[size]` for `[geometry]`, or a design to resize."
    ),
]
_Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write the winner as a design file."),
]
_Plot = Annotated[
    Path | None,
    typer.Option(
        "--plot",
        metavar="FILE",
        help="Draw a pin gear's size against life, or a bevel pair's matrix.",
    ),
]
_NoVerify = Annotated[
    bool, typer.Option("--no-verify", help="Leave out the FE check of a pin gear's winner.")
]


def command(
    duty: _Duty,
    output: _Output = None,
    settings: SetOption = None,
    plot: _Plot = None,
    no_verify: _NoVerify = False,
    as_json: JsonOption = False,
) -> None:
    """Find the smallest pin gear drive or bevel pair that carries a load for a life.

    Exit code 1: nothing fits, and the limits that bind are listed; or FE disagrees.
    """
    from pgsgeom.rating.families import rate
    from pgsgeom.search.size import size

    _check_paths(duty, output, plot)
    with progress_bar() as progress:
        sizing = size(duty, changes(settings), verify=not no_verify, progress=progress)
    rating = rate(sizing.design) if sizing.design else None
    written = _write(sizing, output, plot)
    if as_json:
        print_json(sizing.to_dict() | {"rating": rating.to_dict() if rating else None})
    else:
        _print(sizing, rating)
        for path in written:
            console().print(f"Wrote {path}", soft_wrap=True)
        if rating and not output:
            console().print("Add -o FILE to write the design.")
    finish(sizing.passed)


def _check_paths(duty: Path, output: Path | None, plot: Path | None) -> None:
    check_outputs(duty, output, plot)
    if output and output.suffix.lower() not in (".toml", ".json"):
        raise InputError(f"-o {output} must name a design file that ends in .toml or .json")
    if plot and plot.suffix.lower() not in _PLOTS:
        raise InputError(f"--plot {plot} must end in one of {', '.join(_PLOTS)}")


def _write(sizing: "PinSizing | BevelSizing", output: Path | None, plot: Path | None) -> list[Path]:
    from contextlib import ExitStack

    from pgsgeom._files import staged_file
    from pgsgeom.design.files import save_design

    written = []
    with ExitStack() as outputs:  # neither file appears unless both can be made
        if output and sizing.design:
            save_design(sizing.design, outputs.enter_context(staged_file(output)))
            written.append(output)
        if plot:
            from pgsgeom.report.search_size import sizing_figure

            sizing_figure(sizing).savefig(outputs.enter_context(staged_file(plot)), dpi=130)
            written.append(plot)
    return written


def _print(sizing: "PinSizing | BevelSizing", rating: "Rating | None") -> None:
    from pgsgeom.search.bevel import BevelSizing

    if isinstance(sizing, BevelSizing):
        from pgsgeom.cli.size_bevel import print_matrix, print_ranking

        print_matrix(sizing)
        print_ranking(sizing)
        _print_best(sizing)
    else:
        from pgsgeom.cli.size_pin import print_checks, print_trade_off

        print_trade_off(sizing)
        _print_best(sizing)
        if sizing.verification:
            print_checks(sizing.verification)
    if rating:
        print_remarks(rating.warnings, (*sizing.notes, *rating.notes))


def _print_best(sizing: "PinSizing | BevelSizing") -> None:
    out = console()
    if sizing.best is None:
        out.print("Nothing fits. The nearest:", style="bold red")
        for obstacle in sizing.obstacles:
            out.print(f"- {obstacle}")
        return
    out.print(f"Best: {sizing.best}", style="bold green")
    for limit in sizing.best.limits:
        out.print(f"  {limit}")
    out.print()
