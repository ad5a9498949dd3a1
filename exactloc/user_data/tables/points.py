"""Points from a table. No row is dropped or reinterpreted without an error or a notice."""

from collections.abc import Sequence
from typing import Any, NamedTuple, NoReturn

from gmpy2 import mpq

from exactloc.errors import InputError, notice, option, quoted
from exactloc.exact.reading import number, rational
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Point, Vertex, as_vertex
from exactloc.geometry.sets.region import MAX_VERTICES, too_many_vertices
from exactloc.user_data.cells.angles import evident_angle, read_angle, split_pair
from exactloc.user_data.cells.attributes import add_attributes
from exactloc.user_data.cells.columns import (
    column_for,
    named_coordinates,
)
from exactloc.user_data.cells.marks import Marks, Quantity
from exactloc.user_data.cells.numerals import is_text, plain
from exactloc.user_data.cells.rows import Rows
from exactloc.user_data.cells.values import read_cells
from exactloc.user_data.gis.choosing import choose_features
from exactloc.user_data.gis.encoded import read_geometry
from exactloc.user_data.gis.features import Feature
from exactloc.user_data.gis.layers import feature_layer
from exactloc.user_data.gis.sites import site_layer
from exactloc.user_data.layer import Axes, Layer, Reading, SecondPair
from exactloc.user_data.planes.systems import (
    fits_degrees,
    has_fine_decimals,
    may_be_degrees,
    swapped,
)
from exactloc.user_data.tables.alignment import check_alignment
from exactloc.user_data.tables.chosen_rows import chosen_rows, counted_columns
from exactloc.user_data.tables.grids import Grid
from exactloc.user_data.tables.layout import Layout, lay_out, lonlat_columns, says_east
from exactloc.user_data.tables.remarks import refuse_totals
from exactloc.user_data.tables.split_numbers import split_number_cautions

_AXES = {"xy": Axes.PLANAR, "lonlat": Axes.LONLAT, "": Axes.UNKNOWN}


def table_layer(grid: Grid, reading: Reading, *, polygons: bool = False) -> Layer:
    """The table's points; with `polygons`, its geometries, or its points as one ring."""
    layout, body = lay_out(grid, reading, polygons=polygons)
    check_alignment(layout, body)
    if layout.coordinates.kind == "wkt":
        layer = _geometry_layer(layout, body, reading, polygons)
    elif reading.part is not None:
        raise InputError(f"it is one table of points, so it has no part {quoted(reading.part)}")
    elif polygons:
        layer = _vertex_layer(layout, body, reading)
    else:
        layer = _point_layer(layout, body, reading)
    for text in body.left_out:
        layer.leave_out(text)
    last_used = max(*layout.coordinates.columns, *counted_columns(layout, reading), 0)
    for text in (*body.cautions, *split_number_cautions(layout.labels, body, last_used)):
        layer.caution(text)
    used = [layout.labels[index] for index in layout.coordinates.columns]
    layer.columns = {"coordinates": used} | layer.columns
    return layer


def _vertex_layer(layout: Layout, body: Grid, reading: Reading) -> Layer:
    if len(body.rows) > MAX_VERTICES:
        raise too_many_vertices()
    part = None if reading.any_shape else column_for("part", layout.labels)
    if part is not None and len(set(map(str, body.column(part)))) > 1:
        raise InputError("a table of vertices is one ring; for several, use GeoJSON or WKT")
    layer = _point_layer(layout, body, reading._replace(by=None))
    layer.second_pair = None
    if reading.any_shape:
        notice("its rows were read as separate points; for a line or a polygon, use GeoJSON or WKT")
        return layer
    return Layer(layer.axes, polygons=[[tuple(map(as_vertex, layer.points))]], is_one_ring=True)


class _GeometryCell(NamedTuple):
    """It is not parsed unless its row is wanted."""

    label: object
    cell: object

    @property
    def __geo_interface__(self) -> Any:
        (geometry,) = read_cells(self.label, [self.cell], [""], read_geometry)
        return getattr(geometry, "__geo_interface__", geometry)


def _geometry_layer(layout: Layout, body: Grid, reading: Reading, polygons: bool) -> Layer:
    (index,) = layout.coordinates.columns
    labels = list(map(str, layout.labels))
    features = [
        Feature(
            place,
            _GeometryCell(labels[index], cell),
            dict(zip(labels, cells, strict=False)) | {labels[index]: None},
        )
        for place, cell, (_, cells) in zip(
            body.places(), body.column(index), body.rows, strict=True
        )
    ]
    columns = {role: name for role, name in reading.columns.items() if role == "name"}
    reading = reading._replace(columns=columns)
    is_geojson = any(is_text(cell) and cell.startswith("{") for cell in body.column(index))
    axes = Axes.GEOJSON if is_geojson else Axes.EAST_FIRST
    if polygons:
        refuse_totals(body.rows, body.noun)
        return feature_layer(features, axes, reading, polygons)
    if reading.part is not None:
        row_at = dict(zip(body.places(), body.rows, strict=True))
        features = choose_features(features, reading.part)
        body = body._replace(rows=[row_at[feature.place] for feature in features])
    return site_layer(features, chosen_rows(layout, body, reading), axes, reading)


def _coordinate_marks(layout: Layout, rows: Rows, reading: Reading) -> tuple[str, Marks, Marks]:
    """The kind of the coordinates, and the cells of the eastward one and of the northward one."""
    kind, indices = layout.coordinates
    labels = [layout.labels[index] for index in indices]
    columns: list[Sequence[object]] = [rows.column(index) for index in indices]
    if len(indices) == 1:
        pairs = list(map(split_pair, columns[0]))
        if unsplit := [row for row in rows.chosen if pairs[row] is None][:1]:
            read_cells(labels[0], [columns[0][unsplit[0]]], [rows.places[unsplit[0]]], _no_pair)
        columns = list(zip(*(pair or (None, None) for pair in pairs), strict=True))
        labels *= 2
    kind = _kind_of_angles(kind, list(map(rows.pick, columns)), labels)
    if kind == "latlon":
        kind = "lonlat"
        labels.reverse()
        columns.reverse()
    quantity = Quantity.DEGREES if kind == "lonlat" else Quantity.LENGTH
    east, north = (
        Marks(label, cells, quantity, rows.delimiter, reading.decimal)
        for label, cells in zip(labels, columns, strict=True)
    )
    east.twin, north.twin = north, east
    return kind, east, north


def _point_layer(layout: Layout, body: Grid, reading: Reading) -> Layer:
    rows = chosen_rows(layout, body, reading)
    indices = layout.coordinates.columns
    kind, east, north = _coordinate_marks(layout, rows, reading)
    weights = None
    if layout.population is not None:
        label = None if layout.has_header else reading.population
        weights = rows.weight_marks(layout.population, reading.decimal, label)
        weights.others = (east, north)
        east.others = north.others = (weights,)

    xs, ys = _numbers(east, "EW", rows, reading), _numbers(north, "NS", rows, reading)
    layer = Layer(_AXES[kind], list(map(Point, xs, ys)))
    is_named = bool(named_coordinates(reading.columns)[0])
    if len(indices) == 1 and not kind:
        _tell_order(layer, east.label, reading)
    elif len(indices) == 2 and not reading.surds:
        layer.axis_columns = (str(east.label).strip(), str(north.label).strip())
        layer.is_order_assumed = not (kind == "lonlat" or is_named or says_east(east.label))
    if layout.coordinates.kind == "xy" and not is_named:
        layer.second_pair = _second_pair(layout, rows)
    layer.labels = [label for index, label in enumerate(layout.labels) if index not in indices]
    if layout.name is not None:
        layer.columns["name"] = [layout.labels[layout.name]]
    for index in set(counted_columns(layout, reading)) - {layout.population}:
        check_alignment(layout._replace(population=index), body)
    add_attributes(layer, rows, reading, weights, (east, north))
    return layer


def _second_pair(layout: Layout, rows: Rows) -> SecondPair | None:
    indices = lonlat_columns(layout.labels)
    if indices is None:
        return None
    return SecondPair(
        [layout.labels[index] for index in layout.coordinates.columns],
        [layout.labels[index] for index in indices],
        list(map(_lonlat, *(rows.pick(rows.column(index)) for index in indices))),
    )


def _lonlat(lon: object, lat: object) -> Vertex | None:
    """None if the cells are blank or are not degrees, which is no fault while x and y serve."""

    def degrees(cell: object) -> mpq:
        angle = read_angle(cell)
        return angle.degrees if angle else rational(plain(cell, lambda *_: True))

    try:
        point = Point(degrees(lon), degrees(lat))
    except InputError:
        return None
    return point if may_be_degrees([point]) else None


def _no_pair(cell: object) -> NoReturn:
    raise InputError(f"{quoted(cell)} is not two coordinates")


def _kind_of_angles(kind: str, columns: Sequence[Sequence[object]], labels: list[object]) -> str:
    """Minutes and hemispheres show degrees, and a hemisphere shows which axis a column is."""
    if kind in ("lonlat", "latlon"):
        return kind
    first, second = ([evident_angle(cell) for cell in cells[:100]] for cells in columns)
    if not any(first + second):
        return kind
    if kind == "xy":
        return "lonlat"
    for angles, if_north, if_east in ((first, "latlon", "lonlat"), (second, "lonlat", "latlon")):
        for angle in angles:
            if angle and angle.hemisphere:
                return if_north if angle.hemisphere in "NS" else if_east
    raise _unknown_order(labels)


def _numbers(marks: Marks, hemispheres: str, rows: Rows, reading: Reading) -> list[Number]:
    def read(cell: object) -> Number:
        if marks.quantity is Quantity.DEGREES and (angle := read_angle(cell)):
            if angle.hemisphere not in hemispheres:
                axis = "longitude" if hemispheres == "EW" else "latitude"
                raise InputError(f"{quoted(cell)} is not a {axis}; are the axes swapped?")
            return angle.degrees
        value = plain(cell, marks.is_decimal)
        return number(value) if reading.surds else rational(value)

    return read_cells(marks.label, rows.pick(marks.cells), rows.pick(rows.places), read)


def _tell_order(layer: Layer, label: object, reading: Reading) -> None:
    """Of two numbers in one cell, only the longitude can be beyond 90."""
    points = layer.vertices()
    is_lon_first = fits_degrees(points)
    is_lat_first = fits_degrees(swapped(points))
    if reading.is_planar or not (is_lon_first or is_lat_first):
        notice(f"the column {quoted(label)} was read as x and y")
        return
    if is_lon_first == is_lat_first or not has_fine_decimals(points):
        raise _unknown_order([label, label])
    layer.axes = Axes.LONLAT
    layer.points = list(points if is_lon_first else swapped(points))
    order = "longitude and latitude" if is_lon_first else "latitude and longitude"
    advice = option("columns", f"xy={label}")
    notice(f"the column {quoted(label)} was read as {order} (if it is planar: {advice})")


def _unknown_order(labels: list[object]) -> InputError:
    a, b = labels
    ways = [f"latlon={a}", f"lonlat={a}", f"xy={a}"]
    if a != b:
        ways = [f"lat={a},lon={b}", f"lon={a},lat={b}"]
    advice = " or ".join(option("columns", way) for way in ways)
    return InputError(f"it is not clear whether latitude or longitude comes first; give {advice}")
