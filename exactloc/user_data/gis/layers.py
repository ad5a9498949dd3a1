"""Features as a layer of sites, of polygons, or of shapes of every kind."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from exactloc.errors import InputError, LimitError, option, quoted, within
from exactloc.geometry.sets.region import MAX_VERTICES, too_many_vertices
from exactloc.user_data.cells.columns import MissingColumnError, named_column
from exactloc.user_data.cells.rows import value_text
from exactloc.user_data.gis.choosing import choose_features, label_of_feature, name_of_feature
from exactloc.user_data.gis.drawings import caution_about_long_sides, lines_of_each
from exactloc.user_data.gis.features import GEOMETRIES, POLYGONS, Feature, shapes_of
from exactloc.user_data.gis.shapes import (
    MAX_SITE_VERTICES,
    Found,
    count_vertices,
    polygons_of,
    shared_crs,
)
from exactloc.user_data.gis.sites import site_layer, wanted_rows
from exactloc.user_data.layer import Axes, Layer, Reading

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
    if not polygons:
        return site_layer(features, wanted_rows(features, reading), axes, reading, is_drawing)

    layer = Layer(axes)
    found = [(feature, shapes_of(feature)) for feature in features]
    if reading.any_shape:
        found = _only(GEOMETRIES, found, layer)
        layer.lines = [line for own in lines_of_each(found, MAX_SITE_VERTICES) for line in own]
        if is_drawing:
            caution_about_long_sides(layer, layer.lines)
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


def _add_polygons(layer: Layer, found: Sequence[Found], by: str | None) -> None:
    if count_vertices(shape for _, shapes in found for shape in shapes) > MAX_VERTICES:
        advice = "; choose one feature as FILE:NAME" if len(found) > 1 else ""
        raise LimitError(f"{too_many_vertices()}{advice}")
    label = None if by is None else _label_for(by, found)
    are_named = any(label_of_feature(feature) for feature, _ in found)
    for feature, shapes in found:
        name = name_of_feature(feature)
        place = feature.place
        if place and name:
            place += f" ({quoted(name)})"
        with within(place):
            polygons = polygons_of(shapes)
        layer.polygons += polygons
        if are_named:
            layer.named.append((label_of_feature(feature) or feature.place, polygons))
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
