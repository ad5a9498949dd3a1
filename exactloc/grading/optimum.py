"""Grading one criterion's optimum within a tolerance.

Its locations must be near the true ones. If any optimum will do, a *near tie* will do as well: a
location whose value is no worse than a step of the tolerance from an optimum can give, and which is
within the tolerance of a feasible location that is no worse either.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import cast

from gmpy2 import mpq

from exactloc.exact.algebraic import enclosure
from exactloc.exact.display import decimal_text
from exactloc.exact.surd import ZERO, Number
from exactloc.geometry.kernel.primitives import Box, Vertex, as_vertex, point_text
from exactloc.geometry.parts.kinds import AnyPart
from exactloc.geometry.planar.overlay import intersection
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.geometry.sets.region import canonical_region
from exactloc.grading.approximate import Redrawn, measure_sets, spread
from exactloc.grading.exact import compare_value
from exactloc.grading.report import Finding
from exactloc.model.allowance import highest_near, size_at, value_allowance
from exactloc.model.objective import values_at
from exactloc.model.problem import with_bounds_as_criteria
from exactloc.model.requirements import requirement_text
from exactloc.model.solution import Solution
from exactloc.solvers.dispatch import method_for
from exactloc.solvers.requirements.bounded_optimum import within_bounds

_MOST_OPTIMA_TRIED = 12


class NearOptimum:
    """A true optimum, against which stated ones are graded."""

    def __init__(self, truth: Solution, index: int, tolerance: mpq, share: mpq | None) -> None:
        """`share` is the tolerance on the value."""
        self._share = share
        self._subject = f"optima[{index}]"
        self._tolerance = tolerance
        self._problem = truth.problem
        self._objective = truth.problem.objectives[index]
        _, self._value, self._locations = truth.optima[index]

    def grade_value(self, stated: Number) -> Finding:
        if stated == self._value:
            return compare_value(self._subject, self._value, stated, 0)
        for point in self._optima:
            allowed = value_allowance(self._objective, point, self._tolerance)
            finding = compare_value(self._subject, self._value, stated, max(allowed, self._excess))
            if finding.ok:
                break
        return finding

    def grade_locations(self, stated: PointSet, any_optimum: bool) -> Iterator[Finding]:
        sets = measure_sets(self._subject, self._problem, self._locations, stated, self._tolerance)
        findings = {finding.kind: finding for finding in sets}
        if "distance" not in findings:  # the set is empty
            yield from findings.values()
            return
        distance = findings["distance"]
        points = Redrawn(parts_of(stated), self._tolerance).corners()
        if distance.point and not distance.ok:
            points.append(as_vertex(distance.point))
        worst = max(next(values_at([self._objective], point)) for point in points)
        is_low = distance.ok or worst <= self._near_tie

        faults: list[Finding] = []
        if any_optimum:
            findings["missed"] = replace(findings["missed"], ok=True)
            if not distance.ok:
                findings["distance"] = replace(distance, ok=True)
                faults = list(self._strays_from_near_ties(stated)) if is_low else []
        yield from findings.values()
        gap = worst - self._value
        where = f"{decimal_text(max(gap, -gap), 3)} {'below' if gap < 0 else 'above'} the optimum"
        yield Finding(self._subject, "gap", is_low, f"its worst location is {where}", amount=gap)
        yield from faults

    @cached_property
    def _optima(self) -> list[Vertex]:
        corners = Redrawn(parts_of(self._locations), self._tolerance).corners()
        return list(spread(corners, _MOST_OPTIMA_TRIED))

    @cached_property
    def _near_tie(self) -> mpq:
        """The highest value that counts as one."""
        highest = cast(mpq, highest_near(self._objective, self._optima, self._tolerance))
        if self._excess:
            return max(highest, enclosure(self._value + self._excess)[1])
        return highest

    @cached_property
    def _excess(self) -> mpq:
        """What the tolerance on the value allows."""
        if self._share is None:
            return ZERO
        return self._share * size_at(self._objective, self._optima[0], self._problem.region.bounds)

    def _strays_from_near_ties(self, stated: PointSet) -> Iterator[Finding]:
        """The first part that strays from them, if one does."""
        for part in parts_of(stated):
            own = Redrawn([part], self._tolerance)
            if own.is_empty:
                continue
            ties = Redrawn(self._near_ties_round(own), self._tolerance)
            if ties.is_empty:
                yield self._not_a_near_tie(own.corners()[0])
                return
            _, point, is_near, _ = own.stray_from(ties)
            if point and not is_near:
                yield self._not_a_near_tie(point)
                return

    def _near_ties_round(self, part: Redrawn) -> list[AnyPart]:
        """Exactly: the optima, and the feasible near ties in a box round the part."""
        problem = self._problem
        drawing = part.drawing
        box = Box.around(point for line in (*drawing.sticks, *drawing.rings) for point in line)
        window = box.grown(2 * self._tolerance + drawing.error).corners()
        land = intersection([window], [window] if problem.is_on_the_plane else problem.region.rings)
        if not land:
            return []
        local = with_bounds_as_criteria(problem, [self._objective.criterion])
        local = local.replace(region=canonical_region(land))
        method = method_for(local)
        cells = ((c.rings, c.forms) for graph in method.covering(local) for c in graph.cells)
        bounds = [self._near_tie, *(at_most for _, at_most in problem.constraints)]
        ties = within_bounds(cells, bounds, method.budget)
        return [*parts_of(self._locations), *parts_of(ties)]

    def _not_a_near_tie(self, point: Vertex) -> Finding:
        for bounded, at_most in self._problem.constraints:
            if next(values_at([bounded], point)) > at_most:
                required = requirement_text(bounded, at_most, self._problem.metres)
                message = (
                    f"{point_text(point)} does not meet {required}, and no location within the "
                    "tolerance of it both does and is nearly optimal"
                )
                return Finding(self._subject, "infeasible", False, message, point)
        message = (
            f"no feasible location within the tolerance of {point_text(point)} is nearly optimal"
        )
        return Finding(self._subject, "distance", False, message, point)
