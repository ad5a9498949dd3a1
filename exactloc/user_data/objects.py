"""Recognise a Python object, or parsed JSON, by what it offers, and read it as a layer."""

from collections.abc import Mapping, Sequence
from typing import Any

from exactloc.errors import InputError, option, quoted
from exactloc.exact.reading import number, rational
from exactloc.geometry.kernel.primitives import as_list, as_point
from exactloc.geometry.sets.region import Region, read_polygons, read_position
from exactloc.json_format.numbers import each
from exactloc.model.projection import crs_text
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.columns import MissingColumnError, named_coordinates
from exactloc.user_data.gis.features import features_of, is_geojson, stated_crs
from exactloc.user_data.gis.gdal_formats import (
    data_set_layer,
    esri_json,
    has_esri_shapes,
    is_topojson,
    topojson,
)
from exactloc.user_data.gis.layers import feature_layer
from exactloc.user_data.gis.overpass import has_ways, overpass_records
from exactloc.user_data.gis.sites import too_many_points
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.tables.grids import Grid, frame_grid
from exactloc.user_data.tables.header import labelled_row
from exactloc.user_data.tables.points import table_layer
from exactloc.user_data.tables.records import esri_crs, find_records, records_grid, stray_records


def object_layer(source: Any, axes: Axes, reading: Reading, polygons: bool) -> Layer:
    if isinstance(source, Region):
        return Layer(axes, polygons=list(map(list, source.polygons)))
    if is_geojson(source) or hasattr(source, "__geo_interface__"):
        layer = feature_layer(list(features_of(source)), axes, reading, polygons)
        if crs := getattr(source, "crs", None):  # a GeoDataFrame's
            layer.crs = crs_text(crs)
        return layer
    if hasattr(source, "columns"):
        return table_layer(frame_grid(source), reading, polygons=polygons)
    if not isinstance(source, Mapping):
        source = as_list(source, "a file, a table, a geometry or a list")
        if source and is_geojson(source[0]):
            collection = {"type": "FeatureCollection", "features": source}
            return object_layer(collection, axes, reading, polygons)
    return _from_json(source, axes, reading, polygons)


def _from_json(source: Any, axes: Axes, reading: Reading, polygons: bool) -> Layer:
    """A list or a dict that is not GeoJSON."""
    wants_shapes = polygons or reading.any_shape
    if is_topojson(source):
        return data_set_layer(topojson(source), reading, polygons, stated_crs(source))
    if has_esri_shapes(source) and (wants_shapes or not _has_coordinate_columns(source, reading)):
        return data_set_layer(esri_json(source), reading, polygons, esri_crs(source))
    if has_ways(source):
        source = overpass_records(source, polygons=wants_shapes)
    if found := find_records(source, reading.part):
        records, part = found
        return _from_records(records, source, axes, reading._replace(part=part), polygons)
    if isinstance(source, Mapping):
        if "type" not in source:
            raise InputError(
                'expected a GeoJSON object with a "type", or records such as '
                f'[{{"x": 1, "y": 2}}], not {quoted(source)}'
            )
        return feature_layer(list(features_of(source)), axes, reading, polygons)
    return _from_lists(source, axes, reading, polygons)


def _has_coordinate_columns(esri: Mapping[str, Any], reading: Reading) -> bool:
    """A district's own point is a better site than its centroid."""
    is_labelled = labelled_row(records_grid(esri["features"][:1]).rows) == 0
    return is_labelled or bool(named_coordinates(reading.columns)[1])


def _from_records(
    records: Sequence[Any], document: Any, axes: Axes, reading: Reading, polygons: bool
) -> Layer:
    """The records were found in the document, which may state their system."""
    if is_geojson(records[0]):
        return object_layer(records, axes, reading, polygons)
    layer = table_layer(records_grid(records), reading, polygons=polygons)
    for key in stray_records(document):
        layer.leave_out(f"{quoted(key)} and its point, passed over as it is in no list")
    if crs := esri_crs(document):
        layer.crs = crs
        layer.is_order_assumed = False
    return layer


def _from_lists(items: list[Any], axes: Axes, reading: Reading, polygons: bool) -> Layer:
    if items and all(isinstance(item, list | tuple) for item in items):
        rows = list(enumerate(items, 1))
        if reading.columns or labelled_row(rows[:1]) == 0:
            return table_layer(Grid([*rows], ",", "row"), reading, polygons=polygons)
    refuse_choices(reading)
    if polygons:
        found = read_polygons(items)
        is_flat = not any(hasattr(v, "__len__") and not isinstance(v, str) for v in items[0])
        if is_flat and reading.any_shape:
            return Layer(axes, list(map(read_position, items)))
        return Layer(axes, polygons=found, is_one_ring=is_flat)
    if not items:
        raise InputError("it has no points")
    if len(items) > MAX_SITES and not reading.surds:
        raise too_many_points()
    read = number if reading.surds else rational
    return Layer(axes, list(each(items, "point", lambda item: as_point(item, read))))


def refuse_choices(reading: Reading) -> None:
    if reading.part is not None:
        raise InputError(f"it has no layers or features, so no {quoted(reading.part)}")
    if reading.columns:
        raise MissingColumnError(f"it has no columns for {option('columns')} to choose from")
    for name in reading.where:
        raise MissingColumnError(f"it has no column {quoted(name)}", name)
