"""Step 4: the standing of every vertex, edge and face of the arrangement, from few points.

One point serves for a whole face. All that is near a point that is ruled out is ruled out, so an
edge or a face at such a vertex counts as beaten. And the beaten points form an open set, so no
edge or vertex of a face that is not beaten can be.
"""

from functools import cache
from typing import NamedTuple

from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.faces import Flank, flanks_by_face
from exactloc.geometry.kernel.primitives import Location
from exactloc.progress import track
from exactloc.solvers.any_criteria.judge import Rivals, Standing


class Beside(NamedTuple):
    """The standings of an edge, and of the faces on its two sides."""

    left: Standing
    on: Standing
    right: Standing


def verdicts_on(
    arrangement: Arrangement, rivals: Rivals
) -> tuple[dict[Location, Standing], dict[Curve, Beside]]:
    edges, face_of = arrangement.edges, flanks_by_face(arrangement.edges)
    samples = cache(lambda number: arrangement.samples(edges[number]))

    @cache
    def of_face(flank: Flank) -> Standing:
        left, _, right = samples(flank.edge)
        return rivals.standing_at(left if flank.is_left else right)

    is_ruled_out = cache(rivals.plainly_rule_out)
    of_edges: dict[Curve, Beside] = {}
    unbeaten: set[Location] = set()
    for number, edge in enumerate(track(edges, "edges")):
        if is_ruled_out(edge.start) or is_ruled_out(edge.end):
            of_edges[edge] = Beside(Standing.BEATEN, Standing.BEATEN, Standing.BEATEN)
            continue
        left, right = (of_face(face_of[Flank(number, is_left)]) for is_left in (True, False))
        own = rivals.standing_at(edge.middle(), _at_worst(min(left, right) < Standing.BEATEN))
        of_edges[edge] = Beside(left, own, right)
        if own < Standing.BEATEN:
            unbeaten.update(edge[:2])
    of_vertices = {
        point: rivals.standing_at(point, _at_worst(point in unbeaten))
        for point in track(list(arrangement.vertices), "vertices")
    }
    return of_vertices, of_edges


def _at_worst(is_known_to_be_unbeaten: bool) -> Standing:
    return Standing.WEAKLY_EFFICIENT if is_known_to_be_unbeaten else Standing.BEATEN
