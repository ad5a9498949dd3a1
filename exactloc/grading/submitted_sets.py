"""Sets as other solvers may write them: also as polylines, bare points, and bands with no form."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from exactloc.errors import InputError, quoted
from exactloc.exact.reading import whole
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, as_list
from exactloc.geometry.kernel.rings import Ring, critical_points
from exactloc.geometry.parts.kinds import Area, Band, Segment
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.pointset import PointSet
from exactloc.json_format.curves import decode_arc, decode_curved_area
from exactloc.json_format.numbers import decode_point, each
from exactloc.json_format.sets import (
    SET_KEYS,
    decode_area,
    decode_interval,
    decode_rings,
    decode_segment,
)
from exactloc.json_format.text import fields
from exactloc.model.problem import Problem
from exactloc.solvers.dispatch import method_for


def read_set(value: Any, problem: Problem) -> PointSet:
    if isinstance(value, PointSet):
        return value
    if not isinstance(value, Mapping):
        items = as_list(value, "a set, a point or a list of points")
        is_one_point = items and (isinstance(items[0], str) or not isinstance(items[0], Iterable))
        points = each([items] if is_one_point else items, "point", decode_point)
        if not any(isinstance(item, Point) for item in items):  # else a reader has placed them
            problem.notice_if_degrees(points)
        return PointSet(points)
    fields(value, [], [*SET_KEYS, "polylines"])
    lines = each(value.get("polylines", []), "polyline", lambda v: each(v, "point", decode_point))
    areas = each(value.get("areas", []), "area", lambda area: list(_read_area(area, problem)))
    return PointSet(
        each(value.get("points", []), "point", decode_point)
        + tuple(line[0] for line in lines if len(line) == 1),
        each(value.get("segments", []), "segment", decode_segment)
        + tuple(Segment(p, q) for line in lines for p, q in pairwise(line)),
        tuple(area for parts in areas for area in parts),
        each(value.get("arcs", []), "arc", decode_arc),
        each(value.get("curved_areas", []), "curved area", decode_curved_area),
    )


def _read_area(document: Any, problem: Problem) -> Iterator[Area]:
    """An area. A band that names only its criterion is cut into cells, where that is one form."""
    band = fields(document, ["rings"], ["band"]).get("band")
    if band is None or "form" in fields(band, ["criterion"], None):
        yield decode_area(document)
        return
    criterion = whole(fields(band, ["criterion", "from", "to"], ["closed"])["criterion"])
    if not 0 <= criterion < len(problem.criteria):
        raise InputError(f"the band names criterion {quoted(criterion)}, which does not exist")
    values = decode_interval(band)
    alone = problem.replace(
        criteria=[problem.criteria[criterion]],
        requirements=(),
        region=decode_rings(document["rings"]),
    )
    rings_with: dict[Form, list[Ring]] = {}
    for graph in method_for(alone).covering(alone):
        for rings, _, (form,) in graph.cells:
            heights = list(map(form.at, critical_points(rings, form)))
            if min(heights) <= values.high and values.low <= max(heights):
                rings_with.setdefault(form, []).extend(rings)
    for form, cells in rings_with.items():
        yield from (Area(polygon, Band(criterion, form, values)) for polygon in combine([cells]))
