"""Cut a patch into pieces on each of which every criterion is one form.

This is deliberately the plainest way: cut by one bisector after another, then sort the sites
afresh in each piece.
"""

from collections.abc import Iterator
from functools import cached_property

from gmpy2 import mpq

from exactloc.exact.quadratic import Quadratic
from exactloc.exact.surd import ZERO
from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Line, Point, Vertex
from exactloc.geometry.rings import Ring, critical_points, cut_all, edges, signed_area
from exactloc.model.patch import Patch, bisectors, window_of


class Piece:
    """The part of the region within one convex cell of the bisectors.

    Where the cuts leave it in several parts, its rings join them by corridors of no width, which
    may lie outside the region. So the forms hold at every point of the rings, but a point must
    still be tested against the region.
    """

    def __init__(self, rings: list[Ring], patch: Patch) -> None:
        self.rings = rings
        self.forms = _forms_around(rings, patch)
        critical = [critical_points(rings, form) for form in self.forms]
        self.landmarks = list(dict.fromkeys(point for points in critical for point in points))
        """Among these are the places where each criterion is least and greatest."""
        self.floors = [min(map(f.at, at)) for f, at in zip(self.forms, critical, strict=True)]

    def landmark_values(self, criterion: int) -> Iterator[tuple[mpq, Vertex]]:
        return ((self.forms[criterion].at(point), point) for point in self.landmarks)

    @cached_property
    def total(self) -> Form:
        """The sum of the criteria."""
        return sum_of(self.forms)

    @cached_property
    def rational_candidates(self) -> list[tuple[Vertex, list[mpq]]]:
        """The landmarks and the critical points of the total, each with its values."""
        points = dict.fromkeys([*self.landmarks, *critical_points(self.rings, self.total)])
        return [(point, [form.at(point) for form in self.forms]) for point in points]

    @cached_property
    def profiles(self) -> list[tuple[Vertex, Vertex, list[Quadratic]]]:
        """Each edge, with each criterion along it."""
        return [(p, q, [f.along(p, q) for f in self.forms]) for p, q in edges(self.rings) if p != q]


def sum_of(forms: list[Form]) -> Form:
    return Form(*(sum(column, ZERO) for column in zip(*forms, strict=True)))


def pieces_of(patch: Patch) -> Iterator[Piece]:
    window = window_of(patch)
    lines = [line for places, _ in patch.contests for line, _, _ in bisectors(places, window)]
    stack = [(list(patch.rings), list(dict.fromkeys(lines)))]
    while stack:
        rings, lines = stack.pop()
        if not sum(map(signed_area, rings)):
            continue
        lines = [line for line in lines if _separates(line, rings)]
        if not lines:
            yield Piece(rings, patch)
            continue
        a, b, c = lines.pop(len(lines) // 2)
        for half in (Form(ZERO, a, b, c), Form(ZERO, -a, -b, -c)):
            stack.append((cut_all(rings, half), lines))


def _separates(line: Line, rings: list[Ring]) -> bool:
    heights = [line.side(vertex) for ring in rings for vertex in ring]
    return min(heights) < 0 < max(heights)


def _forms_around(rings: list[Ring], patch: Patch) -> list[Form]:
    """Equation 3, with the order at the mean of the vertices, which is strictly in the cell."""
    vertices = [vertex for ring in rings for vertex in ring]
    mean = Point(*(sum(axis, ZERO) / len(vertices) for axis in zip(*vertices, strict=True)))
    forms = list(patch.settled)
    for places, weights_of in patch.contests:
        distances = [(Form.distance_from(place.point), place.population) for place in places]
        ahead = 0
        for distance, population in sorted(distances, key=lambda pair: pair[0].at(mean)):
            for q, weights in weights_of.items():
                forms[q] = forms[q].plus(distance, weights.share(ahead, population))
            ahead += population
    return forms
