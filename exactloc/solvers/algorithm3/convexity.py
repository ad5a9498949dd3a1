"""Whether a criterion is convex on a convex region, for the given sites.

A criterion is convex on a cell exactly when its form there has A ≥ 0, as a gauge's always does.
It is continuous, so it is then convex on the whole region exactly when its slope does not fall as
any edge is crossed.

Rising weights are enough for that, provided for a gauge that none is negative. But they are not
needed: a fall in the weights does no harm if the sites that it concerns never change places in
the region. So in doubtful cases the edges are examined.
"""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from exactloc.cells.convex_cells import Graph
from exactloc.errors import NotConvexError, option
from exactloc.geometry.kernel.primitives import Point, Vertex, midpoint, point_text
from exactloc.geometry.kernel.rings import inner_point
from exactloc.model.problem import Problem

_ThreeInARow: TypeAlias = tuple[Vertex, Vertex, Vertex]
"""A point, and the ends of a chord through it that is concave once shrunk towards it."""


def concave_chord(
    problem: Problem, criterion: int, graphs: Iterable[Graph], *, form: int
) -> tuple[Vertex, Vertex] | None:
    """Two points whose midpoint's value is above the mean of theirs, if the region has such.

    The graphs must cover the problem's region, and are read only if the weights leave doubt. On
    their cells the criterion is `forms[form]`.
    """
    objective = problem.objectives[criterion]
    if objective.weights.total < 0 and not problem.metric.is_flat:
        # A short chord from any point stays on one cell, which is concave.
        anchor = inner_point(problem.region.rings)
        suspects: Iterable[_ThreeInARow] = [(anchor, anchor, problem.region.rings[0][0])]
    elif objective.is_greatest_of_its_forms:
        return None
    else:
        suspects = falling_slopes(graphs, form)
    for anchor, p, q in suspects:
        while True:
            at_p, between, at_q = (problem.values(x)[criterion] for x in (p, midpoint(p, q), q))
            if p in problem.region and q in problem.region and 2 * between > at_p + at_q:
                return p, q
            p, q = midpoint(anchor, p), midpoint(anchor, q)
    return None


def require_convex(problem: Problem, criterion: int, graphs: Iterable[Graph], *, form: int) -> None:
    if chord := concave_chord(problem, criterion, graphs, form=form):
        raise NotConvexError(
            f"{problem.criteria[criterion]} is not convex for these sites: midway between "
            f"{point_text(chord[0])} and {point_text(chord[1])} it is above the mean of its values "
            f"there. Algorithm 3 needs convex criteria; leave out {option('strict', True)} to "
            "solve it all the same",
            chord,
        )


def falling_slopes(graphs: Iterable[Graph], form: int, sign: int = 1) -> Iterator[_ThreeInARow]:
    """A chord across each edge at which the slope of `sign` times that form falls."""
    for graph in graphs:
        for tail, head, _, left, right in graph.edges:
            if left is not None and right is not None:
                p, q = graph.vertices[tail], graph.vertices[head]
                leftward = Point(p.y - q.y, q.x - p.x)
                after, before = (graph.cells[cell].forms[form] for cell in (left, right))
                bx, by, _ = after.minus(before)
                if sign * (bx * leftward.x + by * leftward.y) < 0:
                    (x, y), (dx, dy) = midpoint(p, q), leftward
                    yield Point(x, y), Point(x - dx, y - dy), Point(x + dx, y + dy)
