"""Cut a patch into tiles on each of which every criterion is one form.

This is deliberately the plainest way: cut until each distance is one form, cut by one bisector
after another, then sort the sites afresh in each tile.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from gmpy2 import mpq

from exactloc.cells.cuts import bisectors
from exactloc.cells.patch import Patch
from exactloc.exact.quadratic import Quadratic
from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Line, Point, Vertex
from exactloc.geometry.kernel.rings import Ring, critical_points, cut_all, edges, signed_area
from exactloc.model.inhabitants import Place


class Tile:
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


def tiles_of(patch: Patch) -> Iterator[Tile]:
    stack = [(rings, _bisectors_in(patch._replace(rings=rings))) for rings in _straight(patch)]
    while stack:
        rings, lines = stack.pop()
        if not sum(map(signed_area, rings)):
            continue
        lines = [line for line in lines if _separates(line, rings)]
        if not lines:
            yield Tile(rings, patch)
            continue
        wall = Affine(*lines.pop(len(lines) // 2))
        for half in (wall, -wall):
            stack.append((cut_all(rings, half), lines))


def _straight(patch: Patch) -> Iterator[list[Ring]]:
    """Parts on which each distance, the greatest of its forms, is just one of them."""
    distances = [list(map(place.form, range(place.distance.sectors))) for place in patch.places]
    stack = [(list(patch.rings), [forms for forms in distances if len(forms) > 1])]
    while stack:
        rings, distances = stack.pop()
        if not sum(map(signed_area, rings)):
            continue
        if change := _first_change_of_form(distances, rings):
            index, wall = change  # the distances before that one are settled on both halves
            stack += ((cut_all(rings, half), distances[index:]) for half in (wall, -wall))
        else:
            yield rings


def _first_change_of_form(
    distances: list[list[Form]], rings: list[Ring]
) -> tuple[int, Affine] | None:
    """The first distance whose greatest form is not the same all over, and a line where it ties."""
    vertices, mean = [vertex for ring in rings for vertex in ring], _mean(rings)
    for index, forms in enumerate(distances):
        top, *others = sorted(forms, key=lambda form: -form.at(mean))
        for excess in (other.minus(top) for other in others):
            if any(excess.at(vertex) > 0 for vertex in vertices):
                return index, excess
    return None


def _bisectors_in(part: Patch) -> list[Line]:
    window, mean = part.window, _mean(part.rings)
    contests = ([_distance_around(place, mean) for place in places] for places, _ in part.contests)
    return list(dict.fromkeys(line for own in contests for line, _, _ in bisectors(own, window)))


def _distance_around(place: Place, point: Vertex) -> Form:
    return max(map(place.form, range(place.distance.sectors)), key=lambda form: form.at(point))


def _mean(rings: Sequence[Ring]) -> Vertex:
    """Of the vertices. It is strictly inside any convex cell that holds the rings."""
    vertices = [vertex for ring in rings for vertex in ring]
    return Point(*(sum(axis, ZERO) / len(vertices) for axis in zip(*vertices, strict=True)))


def _separates(line: Line, rings: list[Ring]) -> bool:
    heights = [line.side(vertex) for ring in rings for vertex in ring]
    return min(heights) < 0 < max(heights)


def _forms_around(rings: list[Ring], patch: Patch) -> list[Form]:
    """Equation 3, with the order at the mean of the vertices."""
    mean, forms = _mean(rings), list(patch.settled)
    for places, weights_of in patch.contests:
        distances = [(_distance_around(place, mean), place.population) for place in places]
        ahead = 0
        for distance, population in sorted(distances, key=lambda pair: pair[0].at(mean)):
            for q, weights in weights_of.items():
                forms[q] = forms[q].plus(distance, weights.share(ahead, population))
            ahead += population
    return forms
