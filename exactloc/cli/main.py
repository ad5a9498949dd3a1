"""The command group."""

import importlib
from typing import Any

import click

from exactloc.cli.runtime.process import as_a_process
from exactloc.model.table import TABLE

_MODULES = ("solve", "check", "verify", "fuzz")

_JOBS = """
Which to choose
  a depot               --distance euclidean -c weber, for the least mileage; add -c center for
                        the longest trip. With squares, weber is the centre of gravity.
  an ambulance station  -c center, for the worst trip; -c partial-center:5% lets outliers go
  a landfill            -c anticenter --require 'center<=150km', far from all yet within reach;
                        or --distance euclidean -c anticenter -c weber, to see what keeping away
                        costs in haulage
  a school              --distance euclidean -c weber@pupils -c k-centrum:10%@pupils, for most
                        pupils and the worst off; -c mean-difference@pupils evens out journeys

Where one inhabitant decides, as for center, squares change no location, and the answer is exact."""


class _Commands(click.Group):
    """Each command in `_MODULES` is imported only when it is run, to keep start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*_MODULES, "criteria"]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _MODULES:
            module = importlib.import_module(f"exactloc.cli.commands.{cmd_name}")
            self.add_command(getattr(module, f"{cmd_name}_command"))
        return super().get_command(ctx, cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with as_a_process():  # --help prints from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with as_a_process():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="exactloc")
def main() -> None:
    """Place one facility in a polygon, under ordered median criteria: exactly, or within proved
    bounds.

    Start with: exactloc solve --example ibaraki -c center -c anticenter
    """


@main.command("criteria")
def criteria_command() -> None:
    """List the criteria, what they mean, and which suit which job."""
    click.echo("Each is a sum of squared distances to the inhabitants, and each is minimised.")
    click.echo(
        "With --distance euclidean, rectilinear, chebyshev or FILE, it sums those, unsquared."
    )
    kind = None
    for name, family in TABLE.items():
        if family.kind != kind:
            kind = family.kind
            click.echo(f"\n{kind.capitalize()}")
        spec = f"{name}:{family.parameter}" if family.parameter else name
        click.echo(f"  {spec:<22}{family.meaning}")
    click.echo(
        f"\nAny other\n  {'weights:1,0,-1/2':<22}one weight for each inhabitant, nearest first\n\n"
        "K, N and M count inhabitants, or give a share of them: k-centrum:10%. W is from 0 to 1.\n"
        "k-centrum:1..8 stands for eight criteria. weber@shops counts only the group `shops`."
    )
    click.echo(_JOBS)
