"""The points and the answers that `exactloc check` is asked about."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from gmpy2 import mpq

from exactloc.api.enclosure import DIGITS, enclose
from exactloc.api.solve import solve
from exactloc.boxes.budget import WORK_LIMIT, require_problem
from exactloc.checking.exact_judge import ExactJudge
from exactloc.checking.judge import Judge, Query
from exactloc.checking.parcels import best_of_parcels
from exactloc.checking.shortlist import Shortlist, compare
from exactloc.errors import InputError, notice, quoted, within
from exactloc.exact.reading import number
from exactloc.exact.surd import Algebraic, Surd
from exactloc.files import FilePath, name_of, read_bytes, unicode_encoding
from exactloc.geometry.kernel.primitives import Box, Location, Point, as_point, point_text
from exactloc.geometry.kernel.rings import Ring, convex_hull
from exactloc.json_format.numbers import decode_point, each
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem
from exactloc.model.projection import GRID, LONLAT, box_in_degrees, crs_of, holds_at_some_turn
from exactloc.user_data.groups import read_existing
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.planes.projecting import project_points
from exactloc.user_data.planes.two_pairs import choose_pair
from exactloc.user_data.rounding import rounding_box
from exactloc.user_data.sources import is_json, layer_from_bytes, layer_reader

_IN_BRACKETS = re.compile(r"\((.*)\)(?:\s*=\s*lon\b.*)?", re.DOTALL)
_IN_DEGREES = re.compile(r"lon\s([^,]*),\s*lat\s([^,]*)")


def shortlist(
    problem: Problem,
    candidates: object = None,
    *,
    method: str = "auto",
    work_limit: int = WORK_LIMIT,
    digits: int = DIGITS,
    slack: object = None,
) -> Shortlist:
    """Compare candidate locations: their readings, who beats whom, and how far from efficient.

    `candidates` is a dict of points by name, a list of points, a file or a data frame. With none,
    they are the best places in each of the region's parcels. Where the distance has no exact
    answers, `digits` and `slack` are the aims, as for `enclose`.
    """
    require_problem(problem)
    if candidates is None:
        queries = parcel_queries(problem, method, work_limit, digits)
    elif isinstance(candidates, Mapping) and not isinstance(candidates.get("type"), str):
        if not candidates:
            raise InputError("there are no candidates; give at least one")
        layer = Layer(Axes.UNKNOWN, names=list(map(str, candidates)))
        for name, point in candidates.items():
            with within(f"candidate {quoted(name)}"):
                layer.points.append(as_point(point, number))
        queries = _queries(layer, problem)
    else:
        queries = read_points(candidates, problem, Reading())
    judge = judge_for(problem, method, work_limit, digits, slack)
    return compare(judge, judge.check_all(queries))


def judge_for(problem: Problem, method: str, work_limit: int, digits: int, slack: object) -> Judge:
    if problem.has_cells:
        return ExactJudge(problem, method, work_limit)
    from exactloc.checking.enclosing_judge import EnclosingJudge  # numpy is slow to import

    return EnclosingJudge(problem, digits, slack, work_limit)


def parcel_queries(problem: Problem, method: str, work_limit: int, digits: int) -> list[Query]:
    if problem.has_cells:
        return best_of_parcels(
            problem, partial(solve, each=True, method=method, work_limit=work_limit)
        )
    return best_of_parcels(
        problem, partial(enclose, each=True, digits=digits, work_limit=work_limit)
    )


def read_points(source: object, problem: Problem, reading: Reading) -> list[Query]:
    layer = layer_reader(source, "points")(reading._replace(surds=True, prefer_planar=True))
    with within(layer.title):
        choose_pair(layer, _crs_of(problem))
        return _queries(layer, problem)


def with_existing(problems: Sequence[Problem], source: object, reading: Reading) -> list[Problem]:
    """The problems, with a source's facilities beside those that they have."""
    read = read_existing(source, reading._replace(prefer_planar=True))
    changed = []
    for problem in problems:
        layer = replace(read)
        with within(layer.title):
            choose_pair(layer, _crs_of(problem))
            points = on_the_plane(layer, problem)
        changed.append(problem.replace(existing=[*problem.existing, *points]))
    return changed


def read_pasted(texts: Sequence[str], problem: Problem) -> list[Query]:
    """Points as X,Y, or in the ways that a summary writes them."""
    layer = Layer(Axes.UNKNOWN)
    pairs = []
    for text in texts:
        pair = text.split(",")
        if match := _IN_BRACKETS.fullmatch(text.strip()):
            pair = match[1].split(",")
        elif match := _IN_DEGREES.fullmatch(text.strip()):
            pair = list(match.groups())
            if problem.projection is None:
                raise InputError(f"--at {quoted(text)} is in degrees, but the problem is planar")
        with within(f"--at {quoted(text)}"):
            layer.points.append(as_point(pair, number))
        pairs.append((pair[0], pair[1]))
    if all(_IN_DEGREES.fullmatch(text.strip()) for text in texts):
        layer.axes = Axes.LONLAT
    return _queries(layer, problem, pairs)


def _queries(layer: Layer, problem: Problem, texts: Sequence[tuple[str, str]] = ()) -> list[Query]:
    source = _other_system(layer, problem)
    in_degrees = source is not None and crs_of(source).is_geographic
    queries = []
    bounds = problem.region.bounds
    for index, at in enumerate(_projected(layer, source, problem)):
        given = layer.points[index]
        text = texts[index] if texts else None
        box = rounding_box(given, text, bounds, in_degrees=in_degrees)
        name = (layer.names[index] if layer.names else "") or f"#{index + 1}"
        queries.append(Query(name, at, box and _vicinity(box, source, problem)))
    return queries


def _vicinity(box: Box, source: str | None, problem: Problem) -> Ring:
    """The box on the problem's plane. Projecting rounds to a grid, so it gains a margin of that."""
    if source is None:
        return box.corners()
    assert problem.projection
    if crs_of(source).is_geographic:
        box = box._replace(bottom=max(box.bottom, mpq(-90)), top=min(box.top, mpq(90)))
    margin = Box(-2 * GRID, -2 * GRID, 2 * GRID, 2 * GRID).corners()
    corners = project_points(box.corners(), source, problem.projection.crs)
    return convex_hull(Point(x + dx, y + dy) for x, y in corners for dx, dy in margin)


def read_answer(path: FilePath, problem: Problem, reading: Reading) -> Any:
    """Answer JSON, parsed, or else the points of a table."""
    with within(name_of(path)):
        data = read_bytes(path)
        text = data.decode(unicode_encoding(data), "replace").lstrip("\ufeff")
        if is_json(text):
            document = parse(text)
            if not (problem.projection and isinstance(document, list) and document):
                return document
            points = document if isinstance(document[0], list) else [document]
            layer = Layer(Axes.UNKNOWN, list(each(points, "point", decode_point)))
            return on_the_plane(layer, problem)
        reading = reading._replace(surds=True, prefer_planar=True)
        layer = layer_from_bytes(data, path, reading, polygons=False)
        choose_pair(layer, _crs_of(problem))
        return on_the_plane(layer, problem)


def _crs_of(problem: Problem) -> str | None:
    return problem.projection.crs if problem.projection else None


def on_the_plane(layer: Layer, problem: Problem) -> list[Location]:
    """The points in the problem's own coordinates, projected if they are in another system."""
    return _projected(layer, _other_system(layer, problem), problem)


def _projected(layer: Layer, source: str | None, problem: Problem) -> list[Location]:
    if source is None or problem.projection is None:
        return layer.points
    return list(project_points(layer.vertices(), source, problem.projection.crs))


def _other_system(layer: Layer, problem: Problem) -> str | None:
    """The coordinate system that the points are in, unless it is the problem's own."""
    source = layer.crs or (LONLAT if layer.axes is Axes.LONLAT else None)
    is_rational = not any(
        isinstance(value, Surd | Algebraic) for point in layer.points for value in point
    )
    if problem.projection is None:
        if source and crs_of(source).is_geographic:
            raise InputError("the points are in degrees, but the problem is planar")
        return None
    if not source and layer.axes is Axes.PLANAR:
        problem.notice_if_degrees(layer.points)
    elif not source and is_rational and _are_degrees(layer, problem):
        source = LONLAT
        notice("the points were read as longitude and latitude, and projected")
    if source is None or crs_of(source) == crs_of(problem.projection.crs):
        return None
    if not is_rational:
        raise InputError("a point with a square root cannot be projected")
    return source


def _are_degrees(layer: Layer, problem: Problem) -> bool:
    """Whether the points, taken as degrees, are within a degree of the region's box.

    Taken as metres, such points would all be within a few hundred of the projection's origin.
    """
    assert problem.projection
    box = box_in_degrees(problem.region.hull().rings[0], problem.projection.crs)
    points = layer.vertices()
    near = [holds_at_some_turn(box, point) for point in points]
    if all(near):
        return True
    if any(near):
        raise InputError("some of the points look like longitude and latitude, and some do not")
    for x, y in points:
        if holds_at_some_turn(box, Point(y, x)):
            raise InputError(f"{point_text(Point(x, y))} looks like latitude first; swap the two")
    return False
