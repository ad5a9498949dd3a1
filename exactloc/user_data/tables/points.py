"""Points from a table. No row is dropped or reinterpreted without an error or a notice."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from exactloc.errors import InputError, notice, quoted
from exactloc.exact.reading import number, rational
from exactloc.exact.surd import Number
from exactloc.geometry.primitives import Point, as_vertex
from exactloc.geometry.region import MAX_VERTICES, too_many_vertices
from exactloc.model.problem import MAX_SITES, read_population
from exactloc.user_data.cells.columns import column_for, find_header, population_column
from exactloc.user_data.cells.numerals import decimal_mark, looks_numeric, plain, whole_numbers_mark
from exactloc.user_data.gis.formats import WKT_START
from exactloc.user_data.layer import Axes, Layer, Reading
from exactloc.user_data.tables.grids import Grid, is_blank, too_many_rows

T = TypeVar("T")

_TOTAL = re.compile(
    r"\s*((grand |sub)?(totals?|totaal|totale)|sum|summe|gesamt|合計|総計)\W*", re.I
)
_ADVICE = "give the table a header that names its coordinates x and y, or lon and lat"


class _Layout(NamedTuple):
    axes: Axes
    labels: Sequence[object]
    x: int
    y: int
    name: int | None
    population: int | None


def table_layer(grid: Grid, reading: Reading, *, is_ring: bool = False) -> Layer:
    """The table's points; with `is_ring`, as the vertices of one polygon."""
    labels, grid = _header_and_body(grid)
    if is_ring and len(grid.rows) > MAX_VERTICES:
        raise too_many_vertices()
    layout = _named(labels, reading, is_ring) if labels else _guessed(grid, reading)
    for line, cells in grid.rows:
        if not all(map(is_blank, cells[len(layout.labels) :])):
            raise InputError(
                f"{grid.noun} {line} has more than {len(layout.labels)} cells; if a name or a "
                f"number contains {grid.delimiter!r}, it needs quotation marks"
            )

    def cells_of(index: int) -> list[object]:
        return [cells[index] if index < len(cells) else None for _, cells in grid.rows]

    def numbers(
        index: int, read: Callable[[object], T], mark: str | None, fallbacks: str
    ) -> list[T]:
        values, column = [], cells_of(index)
        mark = reading.decimal or decimal_mark(column) or mark
        for (line, _), cell in zip(grid.rows, column, strict=True):
            try:
                if is_blank(cell):
                    raise InputError("the cell is empty")
                values.append(read(plain(cell, mark, fallbacks)))
            except InputError as error:
                place = f"{grid.noun} {line}, column {quoted(layout.labels[index])}"
                raise type(error)(f"{place}: {error}") from None
        return values

    mark = decimal_mark([*cells_of(layout.x), *cells_of(layout.y)])
    usual = "," if grid.delimiter == ";" else "."
    counted = column_for("population", labels) if layout.population is None else layout.population
    counts_mark = None if counted is None else whole_numbers_mark(cells_of(counted), mark or usual)
    read: Callable[[object], Number] = number if reading.surds else rational
    coordinates_mark = mark or (None if layout.axes is Axes.LONLAT else counts_mark)
    fallbacks = ".," if layout.axes is Axes.LONLAT else usual
    xs, ys = (numbers(index, read, coordinates_mark, fallbacks) for index in (layout.x, layout.y))
    layer = Layer(layout.axes, list(map(Point, xs, ys)))
    if is_ring:
        part = column_for("part", labels)
        if part is not None and len(set(map(str, cells_of(part)))) > 1:
            raise InputError("a table of vertices is one ring; for several, use GeoJSON or WKT")
        return Layer(layout.axes, polygons=[[tuple(map(as_vertex, layer.points))]])
    if layout.name is not None:
        layer.names = ["" if cell is None else str(cell).strip() for cell in cells_of(layout.name)]
    if layout.population is not None:
        layer.populations = numbers(layout.population, read_population, counts_mark, "")
    return layer


def _count_numbers(cells: Sequence[object]) -> int:
    return sum(map(looks_numeric, cells))


def _header_and_body(grid: Grid) -> tuple[Sequence[object], Grid]:
    """The header, which is empty if there is none, and the rows of data. Titles are left out."""
    rows, header = grid.rows, find_header(grid.rows)
    labels: Sequence[object] = ()
    if header is None:
        start = next((i for i, (_, cells) in enumerate(rows) if _count_numbers(cells) > 1), None)
        if start is None:
            if any(WKT_START.match(str(cell)) for _, cells in rows[:5] for cell in cells):
                raise InputError("WKT in a table's column is not read; save the layer as GeoJSON")
            raise InputError(f"it has no rows of coordinates; {_ADVICE}")
        titles, body = rows[:start], rows[start:]
    else:
        titles, labels = rows[:header], rows[header][1]
        body = [row for row in rows[header + 1 :] if row[1] != labels]
        if len(body) < len(rows) - header - 1:
            notice("the header is repeated further down, where it was passed over")
    for line, cells in titles:
        filled = [cell for cell in cells if not is_blank(cell)]
        if not labels and len(filled) > 1 and not str(filled[0]).startswith("#"):
            raise InputError(f"{grid.noun} {line}, {quoted(filled)}, is not understood; {_ADVICE}")
        if _count_numbers(cells) > 1 and len(filled) >= len(labels):
            raise InputError(f"{grid.noun} {line} looks like data, but is above the header")
        notice(f"{grid.noun} {line}, {quoted(' '.join(map(str, filled)))}, was taken as a title")
    if not body:
        raise InputError("it has a header but no rows")
    if len(body) > MAX_SITES:
        raise too_many_rows()
    for line, cells in body:
        if isinstance(cells[0], str) and _TOTAL.fullmatch(cells[0]):
            raise InputError(f"{grid.noun} {line}, {quoted(cells[0])}, is a total; remove it")
    return labels, grid._replace(rows=body)


def _named(labels: Sequence[object], reading: Reading, is_ring: bool) -> _Layout:
    pairs = []
    for axes, names in ((Axes.LONLAT, ("lon", "lat")), (Axes.PLANAR, ("x", "y"))):
        x, y = (column_for(name, labels) for name in names)
        if x is not None and y is not None:
            pairs.append((axes, x, y))
    axes, x, y = pairs[-1 if reading.prefer_planar else 0]
    if len(pairs) > 1:
        notice(f"of its two pairs of coordinates, {quoted([labels[x], labels[y]])} were used")
    is_sites = not (is_ring or reading.surds)
    population = population_column(reading.population, labels) if is_sites else None
    return _Layout(axes, labels, x, y, column_for("name", labels), population)


def _guessed(grid: Grid, reading: Reading) -> _Layout:
    """Without a header: an optional name or serial number, then x, y and an optional population."""
    first = grid.rows[0][1]
    width = 1 + max(index for index, cell in enumerate(first) if not is_blank(cell))
    columns = [
        [cells[i] if i < len(cells) else None for _, cells in grid.rows] for i in range(width)
    ]
    numeric = [i for i, column in enumerate(columns) if 2 * _count_numbers(column) > len(column)]
    serials = [str(cell).strip() for cell in columns[numeric[0]]] if numeric else []
    counting = (list(map(str, range(start, start + len(serials)))) for start in (0, 1))
    if len(numeric) > 2 and serials in counting:
        del numeric[0]
    wants_population = reading.population is not None
    if not 2 + wants_population <= len(numeric) <= 3 or not all(
        _are_counts(columns[index]) for index in numeric[2:]
    ):
        line = grid.rows[0][0]
        raise InputError(f"{grid.noun} {line}: it is not clear which columns are which; {_ADVICE}")
    x, y = numeric[:2]
    if width > 2:
        population = f", and {numeric[-1] + 1} as the population" * wants_population
        notice(
            f"it has no header, so columns {x + 1} and {y + 1} were taken as x and y{population}"
        )
    name = next(
        (i for i, cell in enumerate(first) if not is_blank(cell) and not looks_numeric(cell)), None
    )
    return _Layout(
        Axes.UNKNOWN, range(1, width + 1), x, y, name, numeric[2] if wants_population else None
    )


def _are_counts(column: Sequence[object]) -> bool:
    """Whether the column could be populations. If not, it may be a coordinate in another order."""
    mark = whole_numbers_mark(column, ".")
    try:
        return all(read_population(plain(cell, mark, ".,")) >= 0 for cell in column)
    except InputError:
        return False
