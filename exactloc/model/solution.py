"""What solving a problem gives."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from exactloc.errors import printable
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location, point_text
from exactloc.geometry.kernel.rings import Polygon
from exactloc.geometry.sets.pointset import LONGEST_REPR, PointSet, census
from exactloc.model.criteria import Criterion
from exactloc.model.front import Front
from exactloc.model.problem import Problem


class Optimum(NamedTuple):
    """A criterion's least value on the region, and every location that attains it."""

    criterion: Criterion
    value: Number
    """It is rational, unless there are requirements."""
    locations: PointSet

    def __repr__(self) -> str:
        criterion, value, locations = self
        exact = f"Optimum(criterion={criterion!r}, value={value!r}, locations={locations!r})"
        if len(exact) <= LONGEST_REPR:
            return exact
        return f"<Optimum: {_name(criterion)} about {decimal_text(value)}, at {census(locations)}>"


@dataclass(frozen=True)
class Witness:
    """Evidence that one of the paper's assumptions fails.

    For (a-1) and (b-1): two `criteria` share their contours on the polygon `cell`, in which
    the sites have this `order`, and `points` holds a point inside it. For (a-2) and (b-2): one
    criterion has its least value at both `points`.
    """

    criteria: tuple[int, ...]
    points: tuple[Location, ...]
    cell: Polygon | None = None
    order: tuple[int, ...] | None = None


@dataclass(frozen=True)
class Assumption:
    """Whether an assumption holds. None means that it holds wherever the pruned method looked."""

    holds: bool | None
    witnesses: tuple[Witness, ...] = ()

    def __bool__(self) -> bool:
        return self.holds is not False


@dataclass(frozen=True, repr=False)
class Solution:
    """What a solver finds. Solutions are equal if their problems, optima and sets are."""

    problem: Problem
    optima: tuple[Optimum, ...]
    """One for each criterion, in order."""
    general_position: Mapping[str, Assumption] = field(compare=False)
    method: str = field(compare=False)
    pareto: PointSet | None = None
    """The locations that nothing feasible dominates; None for one criterion or with `each`."""
    front: Front | None = None
    """The trade-off curve, for two criteria."""
    weak_pareto: PointSet | None = None
    """For three or more criteria, the locations that nothing feasible beats on all of them."""
    paths: Mapping[tuple[int, ...], PointSet] = field(default_factory=dict, compare=False)
    """For three or more criteria, the Pareto set of each pair, such as (0, 2)."""
    triples: Mapping[tuple[int, ...], PointSet] = field(default_factory=dict, compare=False)
    """For three or more criteria, the Pareto set of each triple."""

    def __repr__(self) -> str:
        found = "optima only" if self.pareto is None else f"Pareto set of {census(self.pareto)}"
        return f"<{type(self).__name__}: {in_brief(self.problem)}; {found}>"


def in_brief(problem: Problem) -> str:
    """For a `repr`."""
    names = ", ".join(map(_name, problem.criteria[:4]))
    if len(problem.criteria) > 4:
        names += ", ..."
    return f"{names}; {len(problem.sites):,} site(s)"


def _name(criterion: Criterion) -> str:
    name = printable(str(criterion))
    return name if len(name) <= 30 else f"{name[:27]}..."


def describe(witness: Witness, criteria: Sequence[Criterion]) -> str:
    """What a witness shows, in words."""
    names = " and ".join(str(criteria[index]) for index in witness.criteria)
    places = " and ".join(point_text(point, 7) for point in witness.points)
    if witness.cell:
        return f"{names} share their contours on the cell around {places}"
    return f"{names} is least at both {places}"
