"""The options that say how narrow an enclosure should be."""

from collections.abc import Callable

import click

from exactloc.api.enclosure import DIGITS
from exactloc.errors import InputError


def refuse_aims(digits: int | None, slack: str | None, advice: str = "") -> None:
    if digits is not None or slack is not None:
        raise InputError(f"--digits and --slack are for an enclosure, and this is exact{advice}")


def aim_options(command: Callable[..., None]) -> Callable[..., None]:
    command = click.option(
        "--slack",
        metavar="SHARE",
        help="For an enclosure: of each criterion's spread in a Pareto set. By default 0.1%, or 1% "
        "for three or more criteria. For land: of its area, and by default 1%.",
    )(command)
    return click.option(
        "--digits",
        type=int,
        metavar="N",
        help=f"For an enclosure: of each optimal value. By default {DIGITS}.",
    )(command)
