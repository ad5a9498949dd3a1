"""The points and the answers that `exactloc check` is asked about."""

from typing import Any

from gmpy2 import mpq

from exactloc.errors import InputError, notice, within
from exactloc.exact.surd import Surd
from exactloc.files import FilePath, name_of, read_bytes, unicode_encoding
from exactloc.geometry.primitives import Location, Point, point_text
from exactloc.json_format.numbers import decode_point, each
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem
from exactloc.model.projection import LONLAT, crs_of
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.projecting import box_in_degrees, project_points
from exactloc.user_data.sources import is_json, layer_from_bytes, read_layer


def read_points(path: FilePath, problem: Problem, reading: Reading) -> list[Location]:
    layer = read_layer(path, "points", reading._replace(surds=True, prefer_planar=True))
    with within(layer.title):
        return on_the_plane(layer, problem)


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
        return on_the_plane(layer_from_bytes(data, path, reading, polygons=False), problem)


def on_the_plane(layer: Layer, problem: Problem) -> list[Location]:
    """The points in the problem's own coordinates, projected if they are in another system."""
    source = layer.crs or (LONLAT if layer.axes is Axes.LONLAT else None)
    is_rational = not any(isinstance(value, Surd) for point in layer.points for value in point)
    if problem.projection is None:
        if source and crs_of(source).is_geographic:
            raise InputError("the points are in degrees, but the problem is planar")
        return layer.points
    if (
        layer.axes is not Axes.PLANAR
        and not source
        and is_rational
        and _are_degrees(layer, problem)
    ):
        source = LONLAT
        notice("the points were read as longitude and latitude, and projected")
    if source is None or crs_of(source) == crs_of(problem.projection.crs):
        return layer.points
    if not is_rational:
        raise InputError("a point with a square root cannot be projected")
    return list(project_points(layer.vertices(), source, problem.projection.crs))


def _are_degrees(layer: Layer, problem: Problem) -> bool:
    """Whether the points, taken as degrees, are within a degree of the region's box.

    Taken as metres, such points would all be within a few hundred of the projection's origin.
    """
    assert problem.projection
    box = box_in_degrees(problem.region.hull().rings[0], problem.projection.crs)

    def is_near(x: mpq, y: mpq) -> bool:
        return any(box.holds(Point(x + turn, y)) for turn in (-360, 0, 360))

    points = layer.vertices()
    near = [is_near(x, y) for x, y in points]
    if any(near) and not all(near):
        raise InputError("some of the points look like longitude and latitude, and some do not")
    for x, y in () if any(near) else points:
        if is_near(y, x):
            raise InputError(f"{point_text(Point(x, y))} looks like latitude first; swap the two")
    return all(near)
