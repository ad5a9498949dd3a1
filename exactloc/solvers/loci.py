"""Step 2 of Algorithm 2: the image of the graph ∂V ∪ L ∪ ∂Ω in the (F, G) plane.

Along an edge F and G are quadratics. Cut at their turning points, which are rational, the edge
falls into parts on which both are monotone. Where one rises and the other falls the part is an
*arc*; otherwise only its better end can be efficient. Ends, and whatever else maps to a single
point, are *spots*.

Where (a-1) fails on a cell, F and G share contours there, so the cell's whole image is a
straight segment. If they pull against each other, the cell itself is an arc.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.form import Form, share_contours
from exactloc.geometry.parts import Area, Part, Segment
from exactloc.geometry.primitives import Vertex, along
from exactloc.geometry.rings import contains, critical_points
from exactloc.model.subdivision import Cell, Subdivision, forms_on
from exactloc.progress import track


class Spot(NamedTuple):
    """A point, an edge or a cell on which F and G have these values."""

    f: mpq
    g: mpq
    shape: Part


class Arc(NamedTuple):
    """A part of an edge, or a cell, on which G falls as F rises. Its ends are also spots."""

    start: Spot
    end: Spot
    shape: Segment | Area
    f: Form
    g: Form


def loci(graph: Subdivision) -> Iterator[Spot | Arc]:
    """Spots and arcs that hold every efficient location of the graph's region."""
    covered: set[int] = set()  # cells that are arcs, and so make their edges' arcs redundant
    for index, cell in enumerate(graph.cells):
        if share_contours(*cell.forms):
            for locus in _of_cell(cell):
                yield locus
                if isinstance(locus, Arc):
                    covered.add(index)
    seen: set[int] = set()
    for edge in track(graph.edges, "loci"):
        f, g = forms_on(graph, edge)
        spots = _spots_along(graph.vertices[edge.tail], graph.vertices[edge.head], f, g)
        yield from spots[edge.tail in seen : len(spots) - (edge.head in seen)]
        seen.update(edge[:2])
        for one, other in pairwise(spots):
            if one[:2] == other[:2]:
                yield Spot(one.f, one.g, _segment(one, other))
            elif edge.left not in covered and edge.right not in covered:
                start, end = (one, other) if one.f < other.f else (other, one)
                if start.f < end.f and start.g > end.g:
                    yield Arc(start, end, _segment(start, end), f, g)


def _spots_along(p: Vertex, q: Vertex, f: Form, g: Form) -> list[Spot]:
    """The ends of an edge and the turning points between them, in order."""
    f_along, g_along = f.along(p, q), g.along(p, q)
    turns = {t for t in (f_along.turning_point(), g_along.turning_point()) if t and 0 < t < 1}
    stops = [(ZERO, p), *((t, along(p, q, t)) for t in sorted(turns)), (ONE, q)]
    return [Spot(f_along.at(t), g_along.at(t), point) for t, point in stops]


def _segment(start: Spot, end: Spot) -> Segment:
    assert not isinstance(start.shape, Segment | Area) and not isinstance(end.shape, Segment | Area)
    return Segment(start.shape, end.shape)


def _of_cell(cell: Cell) -> Iterator[Spot | Arc]:
    """What a cell on which (a-1) fails adds to the image of its edges."""
    f, g = cell.forms
    if f.is_constant() and g.is_constant():
        yield Spot(f.c, g.c, Area(cell.rings))
    centre = f.centroid() or g.centroid()
    if centre and contains(cell.rings, centre):
        yield Spot(f.at(centre), g.at(centre), centre)
    points = critical_points(cell.rings, f)
    start, end = (Spot(f.at(p), g.at(p), p) for p in (min(points, key=f.at), max(points, key=f.at)))
    if start.g > end.g:
        yield Arc(start, end, Area(cell.rings), f, g)
