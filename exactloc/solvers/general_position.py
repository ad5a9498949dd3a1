"""The paper's assumptions of general position, decided exactly and with witnesses.

(a-1), and (b-1) for more criteria: the contours of two criteria meet only in isolated points.
(a-2), and (b-2): each criterion has one optimal location.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, islice

from exactloc.cells.convex_cells import Graph
from exactloc.cells.subdivision import Cell
from exactloc.errors import GeneralPositionError
from exactloc.geometry.kernel.form import share_contours
from exactloc.geometry.kernel.rings import Polygon, inner_point
from exactloc.geometry.parts.kinds import corners_of
from exactloc.geometry.planar.overlay import intersection
from exactloc.geometry.sets.pointset import parts_of
from exactloc.geometry.sets.region import Region
from exactloc.model.criteria import Criterion
from exactloc.model.solution import Assumption, Optimum, Witness, describe

MAX_CELL_WITNESSES = 10


def report_on(
    optima: Sequence[Optimum],
    examined: Iterable[tuple[Sequence[int], Graph]],
    *,
    whole_region: bool,
    within: Region | None = None,
) -> dict[str, Assumption]:
    """Both assumptions for a Pareto set, under the paper's names for so many criteria."""
    letter = "a" if len(optima) == 2 else "b"
    return {
        f"{letter}-1": contours_cross(examined, whole_region=whole_region, within=within),
        f"{letter}-2": optima_are_unique(optima),
    }


def contours_cross(
    examined: Iterable[tuple[Sequence[int], Graph]],
    *,
    whole_region: bool,
    within: Region | None = None,
) -> Assumption:
    """(a-1) or (b-1). It fails on a cell exactly when cross(∇F, ∇G) is zero all over it.

    Each subdivision comes with the criteria that its forms stand for. If its cells may reach
    outside the region, `within` is the region. Edges need no test of their own: if F and G are
    both constant along one, they are affine with parallel gradients on the cells beside it.
    """

    def parts_in_the_region(cell: Cell) -> Sequence[Polygon]:
        return intersection(cell.rings, within.rings) if within else [cell.rings]

    witnesses = (
        Witness((q, r), (inner_point(rings),), rings, cell.order if whole_region else None)
        for criteria, graph in examined
        for cell in graph.cells
        for (q, f), (r, g) in combinations(zip(criteria, cell.forms, strict=True), 2)
        if share_contours(f, g)
        for rings in parts_in_the_region(cell)
    )
    if found := tuple(islice(witnesses, MAX_CELL_WITNESSES)):
        return Assumption(False, found)
    return Assumption(True if whole_region else None)


def optima_are_unique(optima: Sequence[Optimum]) -> Assumption:
    """(a-2) or (b-2), with two tied optima for each criterion that has several."""
    witnesses = []
    for index, (_, _, tied) in enumerate(optima):
        if not tied.is_single_point:
            corners = dict.fromkeys(
                corner for part in parts_of(tied) for corner in corners_of(part)
            )
            witnesses.append(Witness((index,), tuple(corners)[:2]))
    return Assumption(not witnesses, tuple(witnesses))


def enforce(report: Mapping[str, Assumption], criteria: Sequence[Criterion]) -> None:
    """Raise if an assumption is known to fail."""
    for name, assumption in report.items():
        for witness in assumption.witnesses:
            raise GeneralPositionError(f"assumption ({name}) fails: {describe(witness, criteria)}")
