"""`exactloc solve`."""

import click

from exactloc.cli.inputs import Input, takes_input
from exactloc.cli.summary import summary
from exactloc.io.documents import to_json
from exactloc.solvers.solve import METHODS, solve


@click.command("solve")
@takes_input
@click.option("--each", is_flag=True, help="Minimise each criterion alone; no Pareto set.")
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@click.option("--strict", is_flag=True, help="Stop if the paper's general position fails.")
@click.option("--json", "as_json", is_flag=True, help="Print the exact answer as JSON.")
def solve_command(source: Input, each: bool, method: str, strict: bool, as_json: bool) -> None:
    """Find every optimum, and for several criteria the whole Pareto set."""
    for index, problem in enumerate(source.problems()):
        answer = solve(problem, each=each, method=method, strict=strict)
        click.echo(to_json(answer) if as_json else "\n" * bool(index) + summary(answer))
