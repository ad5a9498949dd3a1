"""`enclose`, and the `Enclosure` that it gives, which can describe and draw itself."""

from contextlib import nullcontext
from dataclasses import dataclass

from gmpy2 import mpq

from exactloc.api.drawable import Drawable
from exactloc.boxes.budget import WORK_LIMIT, Budget, require_problem
from exactloc.errors import InputError, LimitError, option, quoted, within
from exactloc.exact.reading import rational, whole
from exactloc.exact.surd import Number
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem
from exactloc.model.readings import METRES_IN, reading, readings_of
from exactloc.model.solution import in_brief
from exactloc.present.text.enclosure import summary
from exactloc.progress import showing_progress
from exactloc.solvers.dispatch import refuse_too_many_criteria

DIGITS = 9
MAX_DIGITS = 1_000
_LEAST_SHARE = mpq(1, 10**6)


@dataclass(frozen=True, repr=False)
class Enclosure(Enclosed, Drawable):
    """Proved bounds on a problem's optima and its Pareto set. It is not an `Answer`, which is
    exact."""

    def summary(self, *, full: bool = False) -> str:
        """What `exactloc solve` prints. `full` lists every box and point, as --all does."""
        return summary(self, full=full)

    def readings(self, point: object = None) -> tuple[Number | None, ...]:
        """As `Answer.readings`. With no point, each is for `upper`, so that `at` does as well."""
        if point is not None:
            return readings_of(self.problem.objectives, self.problem.values(point))
        pairs = zip(self.problem.objectives, self.optima, strict=True)
        return tuple(None if o.upper is None else reading(own, o.upper) for own, o in pairs)

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        found = "optima only"
        if self.pareto:
            found = f"Pareto set in {len(self.pareto.boxes):,} box(es)"
        missed = "" if self.reached else "; aims missed"
        return f"<Enclosure: {in_brief(self.problem)}; {found}{missed}>"


def enclose(
    problem: Problem,
    *,
    digits: int = DIGITS,
    slack: object = None,
    each: bool = False,
    work_limit: int = WORK_LIMIT,
    progress: bool = False,
) -> Enclosure:
    """Proved bounds on every optimum and, for two or more criteria, on the whole Pareto set.

    It takes every problem. `digits` is how many digits of each least value are aimed at. `slack` is
    the share of each criterion's spread that the Pareto set's slack is aimed at, such as "1%" or
    0.01. At `work_limit` the bounds are given as they stand, and `reached` is False. `each` and
    `progress` are as for `solve`.

    >>> triangle = Problem([(0, 0), (2, 0), (1, 2)], "weber", distance="euclidean")
    >>> (optimum,) = enclose(triangle, digits=20).optima
    >>> f"{optimum.lower:.20g} {optimum.upper:.20g}"  # 2 + √3
    '3.7320508075688772935 3.7320508075688772935'
    """
    from exactloc.enclosing.steps import enclosed  # numpy is slow to import

    require_problem(problem)
    refuse_too_many_criteria(problem, each)
    aims = read_digits(digits), read_share(slack)
    with showing_progress() if progress else nullcontext():
        return Enclosure(**vars(enclosed(problem, *aims, each, Budget(work_limit).limit)))


def read_digits(digits: object) -> int:
    with within(option("digits").rstrip("=")):
        count = whole(digits)
        if count < 1:
            raise InputError(f"it must be at least 1, not {count}")
        if count > MAX_DIGITS:
            raise LimitError(f"{quoted(count)} is past the limit of {MAX_DIGITS:,}")
    return count


def read_share(slack: object, keyword: str = "slack") -> mpq | None:
    if slack is None:
        return None
    with within(option(keyword).rstrip("=")):
        if isinstance(slack, str) and slack.strip().endswith("%"):
            share = rational(slack.strip().removesuffix("%")) / 100
        elif isinstance(slack, str) and slack.strip().endswith(tuple(METRES_IN)):
            raise InputError("it takes a share, such as 5%; a distance belongs in a requirement")
        else:
            share = rational(repr(float(slack)) if isinstance(slack, float) else slack)
        if not _LEAST_SHARE <= share < 1:
            raise InputError(
                f"{quoted(slack)} is not a share from 0.0001% to below 100%; write it as 1% or 0.01"
            )
    return share
