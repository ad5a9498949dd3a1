"""The Pareto set and the weak Pareto set of any number of any criteria, on any region.

Nothing need be convex or in general position. Cover the weak Pareto set with convex pieces
(Step 1). Find the shadows that the pieces cast on one another (Step 2). Cut the plane by the
pieces' outlines and the shadows (Step 3). Each vertex, edge and face is then efficient throughout
or nowhere, in either sense, so judge one point of each (Step 4).
"""

from collections.abc import Iterator, Sequence
from itertools import chain, compress

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.exact.surd import Number
from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.conics import Conic
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import outline, zeros_in
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.box_index import BoxIndex, box_around
from exactloc.geometry.kernel.primitives import Box, Location
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.planar.convex import Convex, value_range, walls_of
from exactloc.geometry.sets.assembly import Held, assemble
from exactloc.geometry.sets.pointset import PointSet
from exactloc.progress import track
from exactloc.solvers.any_criteria.casters import Piece, casters_of
from exactloc.solvers.any_criteria.judge import Rivals, Standing
from exactloc.solvers.any_criteria.pieces import MergedCell, first_order_pieces
from exactloc.solvers.any_criteria.shadows import Shadow


def pareto_sets(
    cells: Sequence[MergedCell], budget: Budget, bounds: Sequence[mpq | None] = ()
) -> tuple[PointSet, PointSet]:
    """The strict set and the weak one, from cells that hold the weak one, cut by any bounds.

    To be near a and b but far from c, go to the side of ab that is away from c:

    >>> from exactloc import Problem, subdivide
    >>> from exactloc.solvers.any_criteria.pieces import merged_cells
    >>> sites, box = [(0, 0), (4, 0), (2, 2)], [(0, -2), (4, -2), (4, 2), (0, 2)]
    >>> alone = {"a": [1, 0, 0], "b": [0, 1, 0], "c": [0, 0, 1]}
    >>> problem = Problem(sites, ["weber@a", "weber@b", "anti-weber@c"], box, groups=alone)
    >>> cells = merged_cells((cell.rings, cell.forms) for cell in subdivide(problem).cells)
    >>> strict, weak = pareto_sets(cells, Budget())
    >>> strict.areas[0].rings
    (((0, -2), (4, -2), (4, 0), (0, 0)),)
    """
    budget.weigh(form for _, forms in cells for form in forms)
    budget.spend(sum(len(ring) * len(forms) ** 2 // 2 for rings, forms in cells for ring in rings))
    limits = {q: bound for q, bound in enumerate(bounds) if bound is not None}
    rivals = _unbeaten(first_order_pieces(cells), budget, limits)  # Step 1
    marks = chain(_outlines_and_shadows(rivals, budget), _contours(rivals.pieces, limits))  # Step 2
    arrangement = Arrangement(marks, budget.spend)  # Step 3
    return _judged(arrangement, rivals, limits)  # Step 4


def _unbeaten(pieces: list[Piece], budget: Budget, limits: dict[int, mpq]) -> Rivals:
    """Drop each piece whose least values, even taken together, are beaten or out of bounds."""
    rivals = Rivals(pieces, budget)
    floors = ([low for low, _ in ranges] for ranges in rivals.ranges)
    useful = (_is_within(own, limits) and rivals.standing(own) < Standing.BEATEN for own in floors)
    return Rivals(list(compress(pieces, useful)), budget)


def _is_within(values: Sequence[Number], limits: dict[int, mpq]) -> bool:
    return all(values[q] <= limit for q, limit in limits.items())


def _contours(pieces: Sequence[Piece], limits: dict[int, mpq]) -> Iterator[Curve | Location]:
    for shape, forms in pieces:
        for q, limit in limits.items():
            yield from zeros_in(shape, Conic.of(forms[q].above(limit)))


def _outlines_and_shadows(rivals: Rivals, budget: Budget) -> Iterator[Curve | Location]:
    """A caster can reach only those pieces whose values can tie its own, or exceed them.

    So each piece is filed under the box of its values, which has one dimension for each criterion.
    """
    boxes = [[*(low for low, _ in own), *(high for _, high in own)] for own in rivals.ranges]
    count = len(rivals.pieces[0].forms)
    by_values, top = BoxIndex(boxes, count), max(max(box) for box in boxes)
    for piece in track(rivals.pieces, "shadows"):
        yield from outline(piece.shape)
        for caster in casters_of(piece):
            floors, ceilings = zip(
                *(value_range(caster.shape, form) for form in piece.forms), strict=True
            )
            if rivals.is_plainly_beaten(floors):
                continue
            shadow = Shadow(caster, piece.forms)
            if not shadow.is_needed:
                continue
            reach = [ceilings[q] if q in caster.tied else top for q in range(count)]
            for index in by_values.meeting([*floors, *reach]):
                budget.spend(1)
                yield from shadow.on(rivals.pieces[index])


def _judged(
    arrangement: Arrangement, rivals: Rivals, limits: dict[int, mpq]
) -> tuple[PointSet, PointSet]:
    by_place = BoxIndex(Box.around(piece.shape) for piece in rivals.pieces)
    walls = [walls_of(piece.shape) for piece in rivals.pieces]

    def standing(point: Location) -> Standing:
        box = box_around([point])
        for index in by_place.meeting(box):
            if _holds(rivals.pieces[index].shape, walls[index], point, box):
                values = [form.at(point) for form in rivals.pieces[index].forms]
                return rivals.standing(values) if _is_within(values, limits) else Standing.BEATEN
        return Standing.BEATEN

    edges = {
        edge: [standing(point) for point in arrangement.samples(edge)]
        for edge in track(arrangement.edges, "verdicts")
    }
    vertices = {point: standing(point) for point in arrangement.vertices}

    def those_up_to(worst: Standing) -> PointSet:
        held = {edge: Held(*(s <= worst for s in beside)) for edge, beside in edges.items()}
        return assemble(held, {point: s <= worst for point, s in vertices.items()})

    return those_up_to(Standing.EFFICIENT), those_up_to(Standing.WEAKLY_EFFICIENT)


def _holds(shape: Convex, walls: list[Affine], point: Location, box: Box) -> bool:
    """The point is in the box, so a side that has all the box to one hand needs no closer look."""
    if len(shape) < 3:
        return contains([shape], point)
    doubtful = []
    for wall in walls:
        across = sorted([wall.bx * box.left, wall.bx * box.right])
        upward = sorted([wall.by * box.bottom, wall.by * box.top])
        if across[0] + upward[0] + wall.c > 0:  # its least value on the box
            return False
        if across[1] + upward[1] + wall.c > 0:  # its greatest
            doubtful.append(wall)
    return all(wall.at(point) <= 0 for wall in doubtful)
