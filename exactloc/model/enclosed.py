"""What enclosing a problem gives: bounds that are proved. Every number in them is rational."""

from __future__ import annotations

from dataclasses import dataclass, field

from gmpy2 import mpq

from exactloc.exact.display import decimal_text
from exactloc.exact.reading import number
from exactloc.geometry.kernel.primitives import Box, Vertex, as_point
from exactloc.geometry.kernel.rings import Polygon
from exactloc.model.criteria import Criterion
from exactloc.model.problem import Problem


@dataclass(frozen=True, repr=False)
class EnclosedOptimum:
    """A criterion's least value is from `lower` to `upper`, and every optimum is in `boxes`."""

    criterion: Criterion
    lower: mpq
    upper: mpq | None
    """This, `at` and `slack` are None if no feasible point was found."""
    at: Vertex | None
    """A feasible point whose value is at most `upper`."""
    boxes: tuple[Box, ...]
    slack: mpq | None
    """No feasible point in the boxes is above `lower` + `slack`."""
    gap_aim: mpq
    """What `upper` - `lower` was meant to be within."""
    slack_aim: mpq

    @property
    def reached(self) -> bool:
        """Whether both aims were."""
        if self.upper is None or self.slack is None:
            return False
        return self.upper - self.lower <= self.gap_aim and self.slack <= self.slack_aim

    def may_hold(self, point: object) -> bool:
        """Whether a point is in one of the boxes. If not, it is proved to be no optimum."""
        return _is_in(self.boxes, point)

    def __repr__(self) -> str:
        upper = "no known value" if self.upper is None else decimal_text(self.upper, 12)
        return (
            f"<EnclosedOptimum: {self.criterion} from about {decimal_text(self.lower, 12)} to "
            f"{upper}, in {len(self.boxes):,} box(es)>"
        )


@dataclass(frozen=True, repr=False)
class EnclosedPareto:
    """Every efficient location is in `boxes`, and the `points` stand for all of them.

    For every feasible x, one of the points is at most `slack` worse than x on each criterion. And
    nothing feasible is more than `slack` better, on every criterion, than one of the points or than
    a feasible point of the boxes.
    """

    boxes: tuple[Box, ...]
    points: tuple[Vertex, ...]
    """They are feasible, and none dominates another. They are sorted by the first criterion, but
    for rounding."""
    slack: tuple[mpq, ...] | None
    """One for each criterion; None if no feasible point was found."""
    slack_aim: tuple[mpq, ...]

    @property
    def reached(self) -> bool:
        if self.slack is None:
            return False
        return all(own <= aim for own, aim in zip(self.slack, self.slack_aim, strict=True))

    def may_hold(self, point: object) -> bool:
        """Whether a point is in one of the boxes. If not, it is proved not to be efficient."""
        return _is_in(self.boxes, point)

    def __repr__(self) -> str:
        return f"<EnclosedPareto: {len(self.points):,} point(s), {len(self.boxes):,} box(es)>"


@dataclass(frozen=True, repr=False)
class Enclosed:
    """What the search proves."""

    problem: Problem
    optima: tuple[EnclosedOptimum, ...]
    """One for each criterion, in order."""
    pareto: EnclosedPareto | None
    """None for one criterion, or with `each`."""
    digits: int = field(compare=False)
    """How many were asked for."""
    share: mpq | None = field(compare=False)
    """Of each criterion's spread, as was asked for the Pareto set's slack."""

    @property
    def reached(self) -> bool:
        """Whether every aim was. If not, the bounds are still true, but wider."""
        if self.pareto and not self.pareto.reached:
            return False
        return all(optimum.reached for optimum in self.optima)


def _is_in(boxes: tuple[Box, ...], point: object) -> bool:
    location = as_point(point, number)
    return any(box.holds(location) for box in boxes)


@dataclass(frozen=True, repr=False)
class EnclosedWithLand(Enclosed):
    """For a picture of the land that meets the requirements, with the optima in it."""

    land: tuple[Polygon, ...]
