"""The best places in each parcel of a region, as candidates for a shortlist."""

from collections.abc import Callable, Iterator

from gmpy2 import mpq

from exactloc.checking.judge import Query
from exactloc.errors import InputError, LimitError, first_few, in_flags, notice, option, quoted
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.kernel.rings import clipped, signed_area
from exactloc.geometry.planar.overlay import intersection
from exactloc.geometry.sets.region import Region, canonical_region
from exactloc.model.enclosed import Enclosed
from exactloc.model.land_use import NamedArea
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.model.unmet import UnmetError
from exactloc.present.measuring.members import a_member
from exactloc.present.measuring.nearby import longer_side
from exactloc.progress import track

MAX_PARCELS = 500
_SLIVER = mpq(1, 10**4)
"""Projecting rounds a parcel and the region separately, so a parcel that is wholly forbidden may
still hold a sliver of its neighbour. A part below this share of its area is taken for one."""


def best_of_parcels(
    problem: Problem, optima_of: Callable[[Problem], Solution | Enclosed]
) -> list[Query]:
    """For each criterion, an optimum within each parcel. A notice names those that have none."""
    _require_parcels(problem)
    queries: list[Query] = []
    without = []
    for parcel in track(problem.parcels, "parcels"):
        found = list(_best_of(parcel, problem, optima_of))
        queries += found
        if not found:
            without.append(parcel.name)
    if not queries:
        optima_of(problem)  # which says what cannot be met
        raise InputError("no allowed place was found in any parcel")
    if without:
        notice(f"no allowed place was found in these parcels: {first_few(without, 20, quoted)}")
    return queries


def _require_parcels(problem: Problem) -> None:
    if not problem.parcels:
        other_way = "--points" if in_flags() else "the candidates"
        raise InputError(
            f"the region has no parcels. Give {option('region')} a GIS layer of several polygons "
            f"with a field such as name, id or parcel_id; or else give {other_way}"
        )
    if len(problem.parcels) > MAX_PARCELS:
        count = len(problem.parcels)
        raise LimitError(f"{count:,} parcels are past the limit of {MAX_PARCELS} for a shortlist")


def _best_of(
    parcel: NamedArea, problem: Problem, optima_of: Callable[[Problem], Solution | Enclosed]
) -> Iterator[Query]:
    region = _allowed_part(parcel, problem)
    if region is None:
        return
    try:
        result = optima_of(problem.replace(region=region))
    except UnmetError:
        return
    best_for: dict[Location, list[str]] = {}
    for criterion, point in zip(problem.criteria, _points_of(result), strict=True):
        if point is not None:
            best_for.setdefault(point, []).append(str(criterion))
    for point, criteria in best_for.items():
        name = parcel.name if len(best_for) == 1 else f"{parcel.name} [{' '.join(criteria)}]"
        yield Query(name, point, None)


def _points_of(result: Solution | Enclosed) -> list[Location | None]:
    if isinstance(result, Enclosed):
        return [optimum.at for optimum in result.optima]
    return [a_member(optimum.locations) for optimum in result.optima]


def _allowed_part(parcel: NamedArea, problem: Problem) -> Region | None:
    near = clipped(problem.region.rings, parcel.box.grown(longer_side(parcel.box)))
    parts = intersection(parcel.rings, near)
    if problem.projection:
        least = _SLIVER * sum(map(signed_area, parcel.rings))
        parts = tuple(part for part in parts if sum(map(signed_area, part)) >= least)
    return canonical_region(parts) if parts else None
