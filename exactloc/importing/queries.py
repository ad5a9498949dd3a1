"""The points and the answers that `exactloc check` is asked about."""

from typing import Any

from exactloc.errors import InputError, notice, within
from exactloc.exact.surd import Surd
from exactloc.geometry.primitives import Box, Location, Point
from exactloc.importing.layer import Axes, Layer, Reading
from exactloc.importing.projecting import project_points
from exactloc.importing.sources import is_json, layer_from_bytes, read_layer
from exactloc.io.files import FilePath, name_of, read_bytes, unicode_encoding
from exactloc.io.json_text import parse
from exactloc.model.problem import Problem
from exactloc.model.projection import LONLAT, crs_of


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
            return parse(text)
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
    if not source and is_rational and _are_degrees(layer, problem):
        source = LONLAT
        notice("the points were read as longitude and latitude, and projected")
    if source is None or crs_of(source) == crs_of(problem.projection.crs):
        return layer.points
    if not is_rational:
        raise InputError("a point with a square root cannot be projected")
    return list(project_points(layer.vertices(), source, problem.projection.crs))


def _are_degrees(layer: Layer, problem: Problem) -> bool:
    """Whether the points, taken as degrees, are all within a few of the region's middle."""
    assert problem.projection
    left, bottom, right, top = box = problem.region.bounds
    lon, lat = problem.projection.lonlat(Point((left + right) / 2, (bottom + top) / 2))
    _, corner_lat = problem.projection.lonlat(Box.corners(box)[0])
    reach = 2 + 4 * abs(corner_lat - lat)
    return all(
        abs(x) <= 360
        and abs(y) <= 90
        and abs((float(x) - lon + 180) % 360 - 180) < 2 * reach
        and abs(float(y) - lat) < reach
        for x, y in layer.vertices()
    )
