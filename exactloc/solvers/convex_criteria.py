"""Three or more convex criteria on any region, by way of its convex hull.

Solve on the hull, and suppose that the hull's Pareto set lies in the region. Every point of the
hull is matched or dominated by a point of that set. So whatever is dominated from the hull is
dominated from the region too, and the two have the same Pareto set. For the same reason, the
region's optimal sets, its weak Pareto set, and its Pareto sets for pairs and triples are those of
the hull, cut down to the region.

If the hull's Pareto set leaves the region, this way fails, and says so.
"""

from collections.abc import Iterator, Mapping

from exactloc.errors import NotConvexError, option
from exactloc.geometry.kernel.primitives import Line, Location, as_vertex, point_text
from exactloc.geometry.kernel.rings import chords, edges
from exactloc.geometry.parts.kinds import Area, Part, Segment
from exactloc.geometry.planar.overlay import intersection
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet, differences
from exactloc.geometry.sets.region import Region
from exactloc.model.problem import Problem
from exactloc.model.solution import Optimum, Solution
from exactloc.solvers.general_position import report_on
from exactloc.solvers.methods import Method


def solve_convex(problem: Problem, method: Method) -> Solution:
    region = problem.region
    optima, sets, graphs = method.convex_sets(problem.replace(region=region.hull()))

    def feasible(locations: PointSet) -> PointSet:
        return locations if region.is_convex else union(_parts_in(region, locations))

    def all_feasible(sets: Mapping[tuple[int, ...], PointSet]) -> dict[tuple[int, ...], PointSet]:
        return {criteria: feasible(locations) for criteria, locations in sets.items()}

    for outside in differences(sets.strict, feasible(sets.strict)):
        raise NotConvexError(
            "the region is not convex, and the Pareto set of its convex hull leaves it, at "
            f"{point_text(outside)} for one. Algorithm 3 cannot then be used; leave out "
            f"{option('strict', True)} to solve it all the same",
            (outside,),
        )
    optima = [Optimum(criterion, value, feasible(tied)) for criterion, value, tied in optima]
    report = report_on(optima, graphs, whole_region=method.sees_everything, within=region)
    return Solution(
        problem,
        tuple(optima),
        report,
        method.name,
        pareto=sets.strict,
        weak_pareto=feasible(sets.weak),
        paths=all_feasible(sets.paths),
        triples=all_feasible(sets.triples),
    )


def _parts_in(region: Region, locations: PointSet) -> Iterator[Part]:
    """The common part of the region and a closed, rational set."""
    yield from (point for point in locations.points if point in region)
    outlines = [ring for area in locations.areas for ring in area.rings]
    yield from map(Area, intersection(outlines, region.rings))
    sides: list[tuple[Location, Location]] = [segment[:2] for segment in locations.segments]
    for ends in (*sides, *edges(outlines)):  # an area may meet the region only along its edges
        start, end = sorted(map(as_vertex, ends))
        for p, q in chords(region.rings, Line.through(start, end)):
            if p <= end and start <= q:
                yield Segment(max(p, start), min(q, end))
