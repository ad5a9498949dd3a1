"""The Pareto set and the weak Pareto set of any number of any criteria, on any region.

Nothing need be convex or in general position. Cover the weak Pareto set with convex pieces
(Step 1). Find the shadows that the pieces cast on one another (Step 2). Cut the plane by the
pieces' outlines and the shadows (Step 3). Each vertex, edge and face is then efficient throughout
or nowhere, in either sense, so judge one point of each (Step 4).
"""

from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from exactloc.boxes.budget import Budget
from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.parts.kinds import Area
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.assembly import Held, assemble
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import PointSet
from exactloc.solvers.any_criteria.casters import Piece
from exactloc.solvers.any_criteria.judge import Rivals, Standing
from exactloc.solvers.any_criteria.marks import marks_of
from exactloc.solvers.any_criteria.pieces import MergedCell, first_order_pieces
from exactloc.solvers.any_criteria.trimming import trim
from exactloc.solvers.any_criteria.verdicts import Beside, verdicts_on
from exactloc.solvers.any_criteria.witnesses import Witnesses, opposite_pair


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
    opposite = None if limits else opposite_pair([forms for _, forms in cells])

    whole_pieces = first_order_pieces(cells)  # Step 1
    witnesses = Witnesses(whole_pieces, limits, opposite)
    pieces = trim(whole_pieces, witnesses, budget)
    parts = [Piece(part, piece.whole.forms) for piece in pieces for part in piece.parts]
    rivals = Rivals(parts, witnesses, limits, budget, only_strictly=opposite is not None)
    marks = marks_of(pieces, rivals, limits, budget)  # Step 2
    arrangement = Arrangement(marks, budget.spend)  # Step 3
    vertices, edges = verdicts_on(arrangement, rivals)  # Step 4

    strict = _those_up_to(Standing.EFFICIENT, vertices, edges)
    if opposite:  # nothing is beaten
        return strict, union(map(Area, combine([[ring for rings, _ in cells for ring in rings]])))
    return strict, _those_up_to(Standing.WEAKLY_EFFICIENT, vertices, edges)


def _those_up_to(
    worst: Standing, vertices: Mapping[Location, Standing], edges: Mapping[Curve, Beside]
) -> PointSet:
    held = {edge: Held(*(s <= worst for s in beside)) for edge, beside in edges.items()}
    return assemble(held, {point: s <= worst for point, s in vertices.items()})
