"""Features as sites: points as they are, and polygons by their centroids; or whole shapes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from exactloc.errors import InputError, LimitError, first_few, notice, option, within
from exactloc.geometry.kernel.primitives import Vertex, as_vertex
from exactloc.model.projection import crs_of
from exactloc.model.stating.site_lists import MAX_SEGMENTS, MAX_SITES
from exactloc.user_data.cells.attributes import add_attributes
from exactloc.user_data.cells.columns import group_columns, name_column, population_column
from exactloc.user_data.cells.numerals import is_missing
from exactloc.user_data.cells.rows import Rows, keep_wanted, leave_out_incomplete
from exactloc.user_data.gis.centroids import DIGITS, centroid
from exactloc.user_data.gis.drawings import caution_about_long_sides, lines_of_each
from exactloc.user_data.gis.features import LINES, POINTS, POLYGONS, Feature, Shape, shapes_of
from exactloc.user_data.gis.shapes import (
    MAX_SITE_VERTICES,
    count_vertices,
    polygons_of,
    positions_of,
    shared_crs,
)
from exactloc.user_data.layer import Axes, Drawing, Incomplete, Layer, Reading
from exactloc.user_data.planes.extent import held_by

_Shapes: TypeAlias = dict[int, list[Shape]]
"""By the index of their feature."""


def too_many_points() -> LimitError:
    return LimitError(f"it has more points than the limit of {MAX_SITES:,}")


def wanted_rows(features: Sequence[Feature], reading: Reading) -> Rows:
    if not features:
        raise InputError("it has no points")
    labels = list(dict.fromkeys(label for feature in features for label in feature.properties))

    def column(index: int) -> list[object]:
        return [feature.properties.get(labels[index]) for feature in features]

    rows = Rows(labels, column, [feature.place for feature in features], "feature", ",")
    keep_wanted(rows, reading)
    return rows


def site_layer(
    features: Sequence[Feature], rows: Rows, axes: Axes, reading: Reading, is_drawing: bool = False
) -> Layer:
    """In a drawing, lines, outlines and labels are expected beside the sites, and are left out."""
    labels = rows.labels
    of_names = name_column(reading.columns, labels)
    if of_names is not None:
        rows.names = ["" if value is None else str(value) for value in rows.column(of_names)]
    shapes = _located_shapes(features, rows, reading, is_drawing)
    if is_drawing and not reading.any_shape:
        shapes = _sites_of_a_drawing(shapes, rows)
    layer = Layer(axes, crs=shared_crs([(features[row], own) for row, own in shapes.items()]))
    if reading.any_shape:
        _add_drawings(layer, features, shapes, rows)
    else:
        _refuse_other_kinds(shapes, rows, POINTS if reading.surds else (*POINTS, *POLYGONS))
        _add_points(layer, features, shapes, rows, reading)
        _check_for_outlines(layer, shapes, rows)
    if is_drawing:
        caution_about_long_sides(layer, [line for own in layer.drawings for line in own.lines])
    layer.labels = list(labels)
    if of_names is not None:
        layer.columns["name"] = [labels[of_names]]
    of_people = None if reading.surds else population_column(reading, labels)
    weights = None if of_people is None else rows.weight_marks(of_people, reading.decimal)
    add_attributes(layer, rows, reading, weights)
    return layer


def _located_shapes(
    features: Sequence[Feature], rows: Rows, reading: Reading, is_drawing: bool
) -> _Shapes:
    shapes = {row: list(filter(_is_somewhere, shapes_of(features[row]))) for row in rows.chosen}
    nowhere = [row for row, own in shapes.items() if not own]
    if is_drawing and len(nowhere) < len(shapes):
        is_asked = reading.incomplete is Incomplete.SKIP
        for lack in dict.fromkeys(features[row].lack for row in nowhere):
            alike = [row for row in nowhere if features[row].lack == lack]
            rows.leave_out(alike, f"with {lack}", may_mislead=not is_asked)
    else:

        def fault(row: int) -> str:
            return f"{rows.text(row)}: expected a point, but it has {features[row].lack}"

        leave_out_incomplete(rows, nowhere, reading, fault)
    return {row: shapes[row] for row in rows.chosen}


def _is_somewhere(shape: Shape) -> bool:
    """A MultiPoint with no points says that there are none, and not that they are unknown."""
    coordinates: Any = shape.coordinates
    if shape.kind == "MultiPoint" or not isinstance(coordinates, list | tuple | None):
        return True
    if not coordinates:
        return False
    return not (shape.kind == "Point" and is_missing(coordinates[0]))


def _sites_of_a_drawing(shapes: _Shapes, rows: Rows) -> _Shapes:
    """Its points; or, if it has none, its polygons."""
    present = {shape.kind for own in shapes.values() for shape in own}
    for kinds, noun in ((POINTS, "points"), (POLYGONS, "polygons")):
        if not present.isdisjoint(kinds):
            kept = {row: [s for s in own if s.kind in kinds] for row, own in shapes.items()}
            rows.leave_out([row for row, own in kept.items() if not own], f"that are not {noun}")
            return {row: kept[row] for row in rows.chosen}
    return shapes


def _refuse_other_kinds(shapes: _Shapes, rows: Rows, kinds: Sequence[str]) -> None:
    others = [row for row, own in shapes.items() if any(s.kind not in kinds for s in own)]
    if not others:
        return
    kind = next(shape.kind for shape in shapes[others[0]] if shape.kind not in kinds)
    fault = f"expected a point, but the geometry is {kind}"
    if len(others) == len(shapes) and kind in LINES:
        advice = (
            "a line is not a site here, so give a point for each, such as its middle. To measure "
            f"to lines, give them as {option('shapes')}, with {option('distance', 'euclidean')}"
        )
    else:
        advice = _how_to_read_one_kind(shapes, len(shapes) - len(others))
    with within(rows.places[others[0]]):
        raise InputError(f"{fault}; {advice}")


def _how_to_read_one_kind(shapes: _Shapes, sites: int) -> str:
    """One kind is advised only if it is all that could be sites, and most of the features."""
    counts = Counter(own[0].kind.removeprefix("Multi") for own in shapes.values())
    kind, count = counts.most_common(1)[0]
    if kind != "LineString" and count == sites and 2 * count > len(shapes):
        return f"to read only the {count:,} {kind.lower()}s, give FILE:{kind}"
    return f"{len(shapes) - sites:,} of its {len(shapes):,} features are not points; replace them"


def _add_drawings(layer: Layer, features: Sequence[Feature], shapes: _Shapes, rows: Rows) -> None:
    found = [(features[row], own) for row, own in shapes.items()]
    owners = []
    for row, lines in zip(shapes, lines_of_each(found, MAX_SEGMENTS), strict=True):
        with within(rows.places[row]):
            polygons = polygons_of(shape for shape in shapes[row] if shape.kind in POLYGONS)
        if lines or polygons:
            layer.drawings.append(Drawing(lines, polygons))
            owners.append(row)
    if not owners:
        raise InputError("it has no points, lines or polygons")
    rows.leave_out(shapes.keys() - set(owners), "with no vertices")
    rows.chosen = owners


def _add_points(
    layer: Layer, features: Sequence[Feature], shapes: _Shapes, rows: Rows, reading: Reading
) -> None:
    areas = {row for row, own in shapes.items() if any(s.kind in POLYGONS for s in own)}
    if sum(shape.kind == "Point" for own in shapes.values() for shape in own) > MAX_SITES:
        raise too_many_points()
    if count_vertices(shape for row in areas for shape in shapes[row]) > MAX_SITE_VERTICES:
        raise LimitError(f"its polygons have more than the limit of {MAX_SITE_VERTICES:,} vertices")
    may_wrap = not reading.is_planar and (not layer.crs or crs_of(layer.crs).is_geographic)

    owners: list[int] = []
    for row, own in shapes.items():
        with within(rows.places[row]):
            if row in areas:
                points = [_centroid(own, may_wrap, reading.repair)]
            else:
                points = positions_of(own)
            if len(points) > 1:
                _refuse_a_shared_population(features[row].properties, own, reading)
        layer.points += points
        owners += [row] * len(points)
        if len(owners) > MAX_SITES:
            raise too_many_points()
    if not owners:
        raise InputError("it has no points")
    rows.leave_out(shapes.keys() - set(owners), "with no points")
    rows.chosen = owners

    if areas:
        which = "its features" if len(areas) == len(shapes) else f"{len(areas):,} of its features"
        notice(
            f"{which} are polygons, so their centroids were used as the sites: taken in the "
            f"file's own coordinates, to {DIGITS} digits of each one's size"
        )


def _centroid(shapes: Sequence[Shape], may_wrap: bool, repair: bool) -> Vertex:
    if not all(shape.kind in POLYGONS for shape in shapes):
        raise InputError("it has both points and polygons, so it is not clear which is the site")
    return centroid(polygons_of(shapes), may_wrap=may_wrap, repair=repair)


def _refuse_a_shared_population(
    properties: Mapping[str, Any], shapes: Sequence[Shape], reading: Reading
) -> None:
    if reading.population or group_columns(reading, list(properties)):
        kind = "MultiPoint" if len(shapes) == 1 else "collection of points"
        raise InputError(f"it is not clear how a {kind} shares its population")


def _check_for_outlines(layer: Layer, shapes: _Shapes, rows: Rows) -> None:
    """A polygon round some of the points may be their district, or the same place once more."""
    areas = [row for row, own in shapes.items() if own[0].kind in POLYGONS]
    if not 0 < len(areas) < len(shapes):
        return
    pairs = zip(rows.chosen, layer.points, strict=True)
    points = [as_vertex(point) for row, point in pairs if shapes[row][0].kind in POINTS]
    parts = [(row, polygon) for row in areas for polygon in polygons_of(shapes[row])]
    held = held_by([polygon for _, polygon in parts], points)
    outlines = sorted({row for (row, _), own in zip(parts, held, strict=True) if own})
    named = first_few(outlines, 5, rows.text)
    if len(outlines) == len(areas):
        raise InputError(
            f"each of its polygons is round some of its points, and may be an outline: {named}; "
            "to read only the points, give FILE:Point"
        )
    if outlines:
        layer.caution(
            f"polygons that are round some of its points were read as sites too: {named}; "
            "if one is an outline, or the same place again, remove it"
        )
