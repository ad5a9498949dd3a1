"""Forbidden zones and parcels, in words."""

from collections.abc import Iterator

from gmpy2 import mpq

from exactloc.errors import in_flags
from exactloc.exact.display import magnitude
from exactloc.exact.surd import ZERO
from exactloc.geometry.approximate.drawing import rational_point
from exactloc.geometry.kernel.primitives import Location, Vertex
from exactloc.geometry.kernel.rings import contains
from exactloc.model.land_use import ForbiddenZone, nearest_of
from exactloc.model.problem import Problem
from exactloc.model.readings import length_text
from exactloc.present.measuring.nearby import longer_side
from exactloc.present.text.words import shortened, wrapped

_ROUNDING = mpq(1, 10**4)
"""How far a feature's side may be from the region's, as a share of the region's size."""


def zone_text(zone: ForbiddenZone, problem: Problem, feature: str = "") -> str:
    """Such as "within 500 m of rivers.shp", or "in reserves.shp (High Fen)"."""
    name = shortened(zone.name) + (f" ({shortened(feature, 30)})" if feature else "")
    if zone.within is None:
        return f"in {name}"
    return f"within {length_text(zone.within, problem.metres, 7)} of {name}"


def forbidden_sentence(problem: Problem) -> str:
    """Nothing, if there are no zones."""
    texts = [zone_text(zone, problem) for zone in problem.zones]
    return f"Forbidden: all land {'; '.join(texts)}." if texts else ""


def forbidden_lines(problem: Problem) -> list[str]:
    return wrapped(forbidden_sentence(problem))


def parcel_lines(problem: Problem) -> Iterator[str]:
    if problem.parcels:
        way = "`exactloc check --parcels`" if in_flags() else "shortlist(problem)"
        yield f"Parcels: {len(problem.parcels):,}. {way} gives the best place in each."


def why_outside(problem: Problem, point: Location) -> str:
    """For a point that is not in the region."""
    for zone in problem.zones:
        if contains(zone.rings, point):
            return f"forbidden: {zone_text(zone, problem, _feature_at(zone, problem, point))}"
    if contains(problem.ground, point):  # it is in a zone's rounding, or of an earlier release
        return "in a forbidden zone"
    return "outside the region"


def parcel_at(problem: Problem, point: Location) -> str:
    """Its name, or nothing."""
    if not problem.parcels:
        return ""
    squared_gap, name = nearest_of(problem.parcels, _rational(problem, point))
    if squared_gap and not (squared_gap <= _reach(problem) ** 2 and problem.region_holds(point)):
        return ""
    return name


def _feature_at(zone: ForbiddenZone, problem: Problem, point: Location) -> str:
    if not zone.features:
        return ""
    squared_gap, name = nearest_of(zone.features, _rational(problem, point))
    return name if squared_gap <= ((zone.within or ZERO) + _reach(problem)) ** 2 else ""


def _reach(problem: Problem) -> mpq:
    return _ROUNDING * longer_side(problem.region.bounds)


def _rational(problem: Problem, point: Location) -> Vertex:
    return rational_point(point, mpq(10) ** (magnitude(_reach(problem)) - 10))
