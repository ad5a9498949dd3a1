"""Features as a layer of sites, of polygons, or of shapes of every kind."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, pairwise

from exactloc.errors import InputError, LimitError, option, quoted, within
from exactloc.geometry.sets.region import MAX_VERTICES, too_many_vertices
from exactloc.user_data.cells.columns import MissingColumnError, named_column
from exactloc.user_data.cells.rows import value_text
from exactloc.user_data.gis.choosing import choose_features, name_of_feature
from exactloc.user_data.gis.features import GEOMETRIES, LINES, POINTS, POLYGONS, Feature, shapes_of
from exactloc.user_data.gis.great_circles import bow, on_great_circles
from exactloc.user_data.gis.shapes import (
    MAX_SITE_VERTICES,
    Found,
    count_vertices,
    lines_of,
    polygons_of,
    positions_of,
    shared_crs,
)
from exactloc.user_data.gis.sites import site_layer, wanted_rows
from exactloc.user_data.layer import Axes, Layer, Reading

_MISLEADING_BOW = 5
"""In metres."""

_WORDS: dict[tuple[str, ...], tuple[str, str]] = {
    POLYGONS: ("polygons", "have no area"),
    GEOMETRIES: ("points, lines or polygons", "are missing"),
}


def feature_layer(
    features: Sequence[Feature],
    axes: Axes,
    reading: Reading,
    polygons: bool,
    *,
    is_drawing: bool = False,
) -> Layer:
    """A drawing, which is KML, may have any mixture of things in it."""
    if reading.columns.keys() - {"name"}:
        raise MissingColumnError(
            f"its coordinates are in geometries, so {option('columns')} can only choose the name"
        )
    if reading.part is not None:
        features = choose_features(features, reading.part)
    if not (polygons or reading.any_shape):
        return site_layer(features, wanted_rows(features, reading), axes, reading, is_drawing)

    layer = Layer(axes)
    found = [(feature, shapes_of(feature)) for feature in features]
    if reading.any_shape:
        found = _only(GEOMETRIES, found, layer)
        _add_points_and_lines(layer, found)
        if is_drawing:
            _caution_about_long_sides(layer)
    else:
        found = _only(POLYGONS, found, layer, reading.advice)
    layer.crs = shared_crs(found)
    _add_polygons(layer, _of_kinds(POLYGONS, found), reading.by)
    if reading.any_shape and not (layer.lines or layer.polygons):
        raise InputError("it has no points, lines or polygons")
    return layer


def _only(
    kinds: tuple[str, ...], found: Sequence[Found], layer: Layer, advice: str = ""
) -> list[Found]:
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
        layer.leave_out(f"the geometries that {lack}: {listed}")
    return kept


def _of_kinds(kinds: Sequence[str], found: Sequence[Found]) -> list[Found]:
    kept = [(feature, [s for s in shapes if s.kind in kinds]) for feature, shapes in found]
    return [(feature, shapes) for feature, shapes in kept if shapes]


def _add_points_and_lines(layer: Layer, found: Sequence[Found]) -> None:
    count = count_vertices(shape for _, shapes in found for shape in shapes)
    _check_vertex_count(count)
    for feature, shapes in found:
        with within(feature.place):
            points = positions_of(shape for shape in shapes if shape.kind in POINTS)
            lines = list(lines_of(shape for shape in shapes if shape.kind in LINES))
        layer.lines += ((point,) for point in points)
        for line in lines:
            vertices = on_great_circles(line) if feature.has_great_circles else line
            layer.lines.append(tuple(islice(vertices, MAX_SITE_VERTICES + 1)))
            count += len(layer.lines[-1]) - len(line)
            _check_vertex_count(count)


def _caution_about_long_sides(layer: Layer) -> None:
    """Lines that are not tessellated mostly come from a GIS, which has them straight in degrees."""
    worst = max((bow(p, q) for line in layer.lines for p, q in pairwise(line)), default=0)
    if worst > _MISLEADING_BOW:
        layer.caution(
            f"a long line was taken as straight in degrees, which is up to {worst:,.0f} m from its "
            "great circle; to follow that, give the line <tessellate>1</tessellate>"
        )


def _check_vertex_count(count: int) -> None:
    if count > MAX_SITE_VERTICES:
        raise LimitError(f"it has more than the limit of {MAX_SITE_VERTICES:,} vertices")


def _add_polygons(layer: Layer, found: Sequence[Found], by: str | None) -> None:
    if count_vertices(shape for _, shapes in found for shape in shapes) > MAX_VERTICES:
        advice = "; choose one feature as FILE:NAME" if len(found) > 1 else ""
        raise LimitError(f"{too_many_vertices()}{advice}")
    label = None if by is None else _label_for(by, found)
    for feature, shapes in found:
        name = name_of_feature(feature)
        place = feature.place
        if place and name:
            place += f" ({quoted(name)})"
        with within(place):
            polygons = polygons_of(shapes)
        layer.polygons += polygons
        if len(polygons) == 1:
            layer.places.append(place)
        else:
            prefix = f"{place}, " if place else ""
            layer.places += (f"{prefix}polygon {i + 1}" for i in range(len(polygons)))
        if label is not None:
            layer.values += [value_text(feature.properties.get(label))] * len(polygons)


def _label_for(name: str, found: Sequence[Found]) -> str | None:
    labels = list(dict.fromkeys(label for feature, _ in found for label in feature.properties))
    with suppress(MissingColumnError):
        return labels[named_column(name, labels)]
    return None
