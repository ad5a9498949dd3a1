"""Features as a layer of sites, of polygons, or of shapes of every kind."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from exactloc.errors import InputError, LimitError, notice, option, quoted, within
from exactloc.geometry.kernel.primitives import Vertex, as_list
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.region import (
    MAX_VERTICES,
    read_polygons,
    read_position,
    too_many_vertices,
)
from exactloc.model.inhabitants import Population
from exactloc.model.projection import crs_of
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.columns import (
    MissingColumnError,
    group_columns,
    name_column,
    named_column,
    population_column,
)
from exactloc.user_data.cells.marks import Marks
from exactloc.user_data.cells.values import read_scale_cells, read_weights, weight_marks
from exactloc.user_data.gis.centroids import DIGITS, centroid
from exactloc.user_data.gis.choosing import choose_features, name_of_feature
from exactloc.user_data.gis.features import (
    GEOMETRIES,
    LINES,
    POINTS,
    POLYGONS,
    Feature,
    Shape,
    shapes_of,
)
from exactloc.user_data.layer import Axes, Layer, Reading

MAX_SITE_VERTICES = 2_000_000
"""In all the polygons that stand for sites, or all the shapes that are to be kept away from."""

_WORDS: dict[tuple[str, ...], tuple[str, str]] = {
    POLYGONS: ("polygons", "have no area"),
    POINTS: ("points", "are not points"),
    GEOMETRIES: ("points, lines or polygons", "are missing"),
}

_Found = tuple[Feature, list[Shape]]


def feature_layer(
    features: Sequence[Feature],
    axes: Axes,
    reading: Reading,
    polygons: bool,
    *,
    delimiter: str = ",",
    is_drawing: bool = False,
) -> Layer:
    """In a drawing, lines and outlines are expected beside the sites, and are passed over."""
    if reading.columns.keys() - {"name"}:
        raise MissingColumnError(
            f"its coordinates are in geometries, so {option('columns')} can only choose the name"
        )
    if reading.part is not None:
        features = choose_features(features, reading.part)
    found = [(feature, shapes_of(feature)) for feature in features]
    if reading.any_shape:
        return _shape_layer(_only(GEOMETRIES, found), axes)
    if polygons:
        return _polygon_layer(_only(POLYGONS, found, reading.advice), axes)
    if is_drawing:
        kinds = {shape.kind for _, shapes in found for shape in shapes}
        found = _only(
            POLYGONS if kinds.isdisjoint(POINTS) and "Polygon" in kinds else POINTS, found
        )
    return _point_layer(found, axes, reading, delimiter)


def too_many_points() -> LimitError:
    return LimitError(f"it has more points than the limit of {MAX_SITES:,}")


def _only(kinds: tuple[str, ...], found: Sequence[_Found], advice: str = "") -> list[_Found]:
    others = Counter(s.kind for _, shapes in found for s in shapes if s.kind not in kinds)
    listed = ", ".join(f"{count} {kind}" for kind, count in others.items())
    if others.keys() - {"null"}:
        listed += advice
    noun, lack = _WORDS[kinds]
    kept = _of_kinds(kinds, found)
    if not kept:
        instead = f", only these geometries: {listed}" if listed else ""
        raise InputError(f"it has no {noun}{instead}")
    if listed:
        notice(f"these geometries {lack}, and were passed over: {listed}")
    return kept


def _of_kinds(kinds: Sequence[str], found: Sequence[_Found]) -> list[_Found]:
    kept = [(feature, [s for s in shapes if s.kind in kinds]) for feature, shapes in found]
    return [(feature, shapes) for feature, shapes in kept if shapes]


def _shape_layer(found: Sequence[_Found], axes: Axes) -> Layer:
    if _count_vertices(found) > MAX_SITE_VERTICES:
        raise LimitError(f"it has more than the limit of {MAX_SITE_VERTICES:,} vertices")
    layer = _polygon_layer(_of_kinds(POLYGONS, found), axes)
    layer.crs = _shared_crs(found)
    for feature, shapes in found:
        with within(feature.place):
            layer.lines += ((point,) for point in _positions(s for s in shapes if s.kind in POINTS))
            layer.lines += _lines(shape for shape in shapes if shape.kind in LINES)
    if not (layer.lines or layer.polygons):
        raise InputError("it has no points, lines or polygons")
    return layer


def _lines(shapes: Iterable[Shape]) -> Iterator[tuple[Vertex, ...]]:
    for kind, coordinates, _ in shapes:
        lines = [coordinates] if kind == "LineString" else as_list(coordinates, "a list of lines")
        for line in lines:
            if vertices := tuple(map(read_position, as_list(line, "a list of points"))):
                yield vertices
            else:
                notice("a line with no vertices was passed over")


def _polygon_layer(found: Sequence[_Found], axes: Axes) -> Layer:
    layer = Layer(axes, crs=_shared_crs(found))
    if _count_vertices(found) > MAX_VERTICES:
        advice = "; choose one feature as FILE:NAME" if len(found) > 1 else ""
        raise LimitError(f"{too_many_vertices()}{advice}")
    for feature, shapes in found:
        name = name_of_feature(feature)
        place = feature.place
        if place and name:
            place += f" ({quoted(name)})"
        with within(place):
            polygons = _polygons(shapes)
        layer.polygons += polygons
        if len(polygons) == 1:
            layer.places.append(place)
        else:
            prefix = f"{place}, " if place else ""
            layer.places += (f"{prefix}polygon {i + 1}" for i in range(len(polygons)))
    return layer


def _polygons(shapes: Iterable[Shape]) -> list[list[Ring]]:
    geometries = ({"type": shape.kind, "coordinates": shape.coordinates} for shape in shapes)
    return [polygon for geometry in geometries for polygon in read_polygons(geometry)]


def _point_layer(found: Sequence[_Found], axes: Axes, reading: Reading, delimiter: str) -> Layer:
    _check_point_count(found)
    layer = Layer(axes, crs=_shared_crs(found))
    are_areas = not reading.surds and all(shape.kind in POLYGONS for shape in found[0][1])
    if are_areas and _count_vertices(found) > MAX_SITE_VERTICES:
        raise LimitError(f"its polygons have more than the limit of {MAX_SITE_VERTICES:,} vertices")
    may_wrap = not reading.is_planar and (not layer.crs or crs_of(layer.crs).is_geographic)
    owners: list[Feature] = []
    for feature, shapes in found:
        with within(feature.place):
            _check_kinds(shapes, are_areas)
            if are_areas:
                points = [centroid(_polygons(shapes), may_wrap=may_wrap, repair=reading.repair)]
            else:
                points = _positions(shapes)
            if len(points) > 1:
                _refuse_a_shared_population(feature, shapes, reading)
            if not points and len(found) > 1:
                notice("it has no points")
        layer.points += points
        owners += [feature] * len(points)
        if len(owners) > MAX_SITES:
            raise too_many_points()
    if not owners:
        raise InputError("it has no points")
    if are_areas:
        notice(
            "its features are polygons, so their centroids were used as the sites: taken in the "
            f"file's own coordinates, to {DIGITS} digits of each one's size"
        )
    layer.places = [feature.place for feature in owners]
    _add_properties(layer, owners, reading, delimiter)
    return layer


def _check_point_count(found: Sequence[_Found]) -> None:
    """As far as can be told before any coordinates are read."""
    if not found:
        raise InputError("it has no points")
    if sum(shape.kind == "Point" for _, shapes in found for shape in shapes) > MAX_SITES:
        raise too_many_points()


def _refuse_a_shared_population(
    feature: Feature, shapes: Sequence[Shape], reading: Reading
) -> None:
    if reading.population or group_columns(reading, list(feature.properties)):
        kind = "MultiPoint" if len(shapes) == 1 else "collection of points"
        raise InputError(f"it is not clear how a {kind} shares its population")


def _check_kinds(shapes: Sequence[Shape], are_areas: bool) -> None:
    for kind, *_ in shapes:
        if kind not in (POLYGONS if are_areas else POINTS):
            advice = "" if kind == "null" else "; to read one kind, give FILE:Point or FILE:Polygon"
            expected = "a polygon like the first" if are_areas else "a point"
            raise InputError(f"expected {expected}, but the geometry is {kind}{advice}")


def _positions(shapes: Iterable[Shape]) -> list[Vertex]:
    positions = []
    for kind, coordinates, _ in shapes:
        positions += [coordinates] if kind == "Point" else as_list(coordinates, "a list of points")
    return list(map(read_position, positions))


def _add_properties(layer: Layer, owners: list[Feature], reading: Reading, delimiter: str) -> None:
    labels = list(dict.fromkeys(label for feature in owners for label in feature.properties))

    def column(index: int) -> list[object]:
        return [feature.properties.get(labels[index]) for feature in owners]

    def marks(index: int) -> Marks:
        return weight_marks(labels[index], column(index), delimiter, reading.decimal)

    def weights(index: int) -> list[Population]:
        return read_weights(marks(index), layer.places)

    of_names = name_column(reading.columns, labels)
    if of_names is not None:
        layer.names = ["" if value is None else str(value) for value in column(of_names)]
    of_people = None if reading.surds else population_column(reading, labels)
    if of_people is not None:
        layer.populations = weights(of_people)
    layer.groups = {name: weights(index) for name, index in group_columns(reading, labels).items()}
    if reading.scales is not None:
        layer.scales = read_scale_cells(marks(named_column(reading.scales, labels)), layer.places)
    layer.labels = list(labels)


def _shared_crs(found: Sequence[_Found]) -> str | None:
    stated = {s.crs: feature for feature, shapes in found for s in shapes if s.kind != "null"}
    first, *others = stated or [None]
    for other in others:
        if not (first and other and crs_of(first) == crs_of(other)):
            one, two = (
                f"{quoted(c) if c else 'none'} in {stated[c].place}" for c in (first, other)
            )
            raise InputError(f"its geometries state different systems: {one}, and {two}")
    return first


def _count_vertices(found: Sequence[_Found]) -> int:
    return sum(_count_lists(shape.coordinates, 4) for _, shapes in found for shape in shapes)


def _count_lists(value: Any, depth: int) -> int:
    if not isinstance(value, list | tuple) or not value or not depth:
        return 0
    if not isinstance(value[0], list | tuple):
        return 1
    if value[0] and not isinstance(value[0][0], list | tuple):
        return len(value)
    return sum(_count_lists(item, depth - 1) for item in value)
