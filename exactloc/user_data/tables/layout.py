"""Which columns hold what: as the user says, as the header says, or by their order."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from exactloc.errors import InputError, notice, option, quoted
from exactloc.user_data.cells.angles import is_coordinate, is_pair
from exactloc.user_data.cells.columns import (
    CoordinateColumns,
    is_position,
    key,
    listed,
    name_column,
    named_column,
    named_coordinates,
    order_in_label,
    pairs_by_role,
    pairs_by_stem,
    population_column,
)
from exactloc.user_data.cells.marks import usual_mark
from exactloc.user_data.cells.numerals import (
    is_blank,
    is_one_number,
    is_text,
    looks_numeric,
    own_decimal_mark,
    plain,
    tidy,
)
from exactloc.user_data.gis.encoded import is_area, is_encoded, is_geometry
from exactloc.user_data.layer import Reading
from exactloc.user_data.tables.grids import Grid, Row, row_text, width_of
from exactloc.user_data.tables.header import header_and_body, without_repeats
from exactloc.user_data.tables.row_names import with_row_names
from exactloc.user_data.tables.stacked import rows_below, stacked_labels

_SAMPLE_ROWS = 20
_HEADER_ADVICE = "give the table a header that names its coordinates x and y, or lon and lat"


class Layout(NamedTuple):
    labels: Sequence[object]
    """Without a header, the columns' numbers."""
    coordinates: CoordinateColumns
    name: int | None = None
    population: int | None = None

    @property
    def has_header(self) -> bool:
        return not isinstance(self.labels, range)


def lay_out(grid: Grid, reading: Reading, *, polygons: bool) -> tuple[Layout, Grid]:
    """The layout, and the rows of data."""
    is_sites = not (polygons or reading.surds)
    advice = _HEADER_ADVICE
    if is_sites:
        ways = (option("columns", text) for text in ("lon=A,lat=B", "x=A,y=B"))
        advice = f"give the coordinates' columns, by name or number, as {' or '.join(ways)}"
    kind, named = named_coordinates(reading.columns)
    top, body = header_and_body(grid, named, advice)
    own, body = with_row_names(top.labels, body, reading)
    header = stacked_labels(top.above, own, [])
    labels = header or range(1, 1 + width_of(body.rows[0][1]))
    if named:
        labels = header or range(1, 1 + max(width_of(cells) for _, cells in body.rows))
        found = CoordinateColumns(kind, tuple(named_column(name, labels) for name in named))
        if len(set(found.columns)) < len(named):
            raise InputError(
                "both coordinates are given the same column; if it holds both, give their order "
                f"as {option('columns', f'latlon={named[0]}')}, or with lonlat or xy"
            )
    elif inferred := _inferred(header, body, reading, polygons):
        found = inferred
    elif header:
        raise InputError(f"no coordinates were found in the columns {listed(header)}; {advice}")
    else:
        return _by_order(body, labels, reading, advice), body
    if header and body.noun != "record":
        below = rows_below(header, body, found.columns)
        labels = stacked_labels(top.above, own, below)
        body = _without(below, body)
    if found.kind == "wkt" or polygons:
        return Layout(labels, found), body
    name = name_column(reading.columns, labels)
    if name is None and not header:
        name = _first_text(body, found.columns)
    population = population_column(reading, labels) if is_sites else None
    return Layout(labels, found, name, population), body


def _without(header: Sequence[Row], body: Grid) -> Grid:
    """Its first rows, which are the last of the header. They might have been taken for sites."""
    if not header:
        return body
    left_out = tuple(
        f"{body.noun} {line}, {quoted(row_text(cells))}, which was taken as part of the header"
        for line, cells in header
    )
    rest = body._replace(rows=body.rows[len(header) :], left_out=body.left_out + left_out)
    return without_repeats(rest, header)


def _inferred(
    header: Sequence[object], body: Grid, reading: Reading, polygons: bool
) -> CoordinateColumns | None:
    top = body._replace(rows=body.rows[:_SAMPLE_ROWS])
    columns = [top.column(index) for index in range(max(len(cells) for _, cells in top.rows))]
    shapes = [
        CoordinateColumns("wkt", (index,))
        for index, cells in enumerate(columns)
        if any(map(is_geometry, cells))
    ]
    encoded = [each for each in shapes if any(map(is_encoded, columns[each.columns[0]]))]
    if polygons or reading.any_shape:
        wanted = [
            s for s in shapes if reading.any_shape or any(map(is_area, columns[s.columns[0]]))
        ]
        if wanted:
            return _only([each for each in wanted if each not in encoded] or wanted, header)
    if pairs := pairs_by_role(header):
        return _preferred(pairs, header, reading)
    if pairs := pairs_by_stem(header):
        kinds = dict.fromkeys(pair.kind for pair in pairs)
        kind = list(kinds)[-1 if reading.prefer_planar else 0]
        found = _only([pair for pair in pairs if pair.kind == kind], header)
        notice(
            f"the columns {listed([header[i] for i in found.columns])} were taken as coordinates"
        )
        return found
    joined = [
        CoordinateColumns(order_in_label(header[index]) if index < len(header) else "", (index,))
        for index, cells in enumerate(columns)
        if 2 * sum(map(is_pair, cells)) >= len(cells)
    ]
    plain_first = [each for each in shapes if each not in encoded] or joined or encoded
    return _only(plain_first, header) if plain_first else None


def _preferred(
    pairs: list[CoordinateColumns], header: Sequence[object], reading: Reading
) -> CoordinateColumns:
    found = pairs[-1 if reading.prefer_planar else 0]
    if len(pairs) > 1 and not reading.surds:  # for points to judge, the problem has the last word
        used = [header[index] for index in found.columns]
        notice(f"of its two pairs of coordinates, {' and '.join(map(quoted, used))} were used")
    return found


def lonlat_columns(labels: Sequence[object]) -> tuple[int, ...] | None:
    """Those of longitude and latitude, if the header has just one such pair."""
    for find in (pairs_by_role, pairs_by_stem):
        if pairs := [pair for pair in find(labels) if pair.kind == "lonlat"]:
            return pairs[0].columns if len(pairs) == 1 else None
    return None


def _only(candidates: list[CoordinateColumns], header: Sequence[object]) -> CoordinateColumns:
    if len(candidates) > 1:
        indices = [index for each in candidates for index in each.columns]
        labels = [header[index] if index < len(header) else index + 1 for index in indices]
        raise InputError(
            f"it has several sets of coordinates, in the columns {listed(labels)}; "
            f"choose with {option('columns')}"
        )
    return candidates[0]


def _by_order(body: Grid, labels: Sequence[object], reading: Reading, advice: str) -> Layout:
    """Without a header: an optional name or serial number, then x, y and an optional population."""
    columns = [body.column(index) for index in range(len(labels))]
    numeric = [
        i for i, cells in enumerate(columns) if 2 * sum(map(is_coordinate, cells)) > len(cells)
    ]
    if reading.scales != reading.population:
        numeric = [index for index in numeric if str(index + 1) != reading.scales]
    serials = [str(cell).strip() for cell in columns[numeric[0]]] if numeric else []
    counting = (list(map(str, range(start, start + len(serials)))) for start in (0, 1))
    if len(numeric) > 2 and serials in counting:
        del numeric[0]
    wanted = reading.population
    fewest = 2 if wanted is None else 3
    is_clear = fewest <= len(numeric) <= 3
    if is_clear and len(numeric) == 3:
        is_named = wanted is not None and is_position(wanted) and int(wanted) <= len(labels)
        is_clear = wanted == str(numeric[2] + 1) if is_named else _are_counts(body, numeric)
    if not is_clear:
        raise InputError(
            f"{body.noun} {body.rows[0][0]}, {listed(body.rows[0][1])}: "
            f"it is not clear which columns are which; {advice}"
        )
    x, y = numeric[:2]
    if len(labels) > 2:
        population = "" if wanted is None else f", and {numeric[-1] + 1} as the population"
        notice(
            f"it has no header, so columns {x + 1} and {y + 1} were taken as x and y{population}"
        )
    name = name_column(reading.columns, labels) if reading.columns else _first_text(body, (x, y))
    return Layout(
        labels, CoordinateColumns("", (x, y)), name, None if wanted is None else numeric[2]
    )


def _first_text(body: Grid, taken: Sequence[int]) -> int | None:
    cells = enumerate(body.rows[0][1])
    return next((i for i, c in cells if not (i in taken or is_blank(c) or looks_numeric(c))), None)


def _are_counts(body: Grid, numeric: Sequence[int]) -> bool:
    """Whether the third column is of whole numbers. If not, it may be a coordinate."""
    x, y, counts = map(body.column, numeric)
    shown = {own_decimal_mark(tidy(cell)) for cell in (*x, *y) if is_text(cell)} - {None}
    marks = shown or {usual_mark(body.delimiter)}
    has_whole = any(is_text(cell) and tidy(cell).isdigit() for cell in counts)

    def is_count(cell: object) -> bool:
        text = str(plain(cell, lambda _, separator: separator in marks and not has_whole))
        return bool(re.fullmatch(r"\+?[0-9]+(\.0*)?|[0-9.]+[eE]\+?[0-9]+", text))

    return all(is_one_number(cell) and is_count(cell) for cell in counts)


def says_east(label: object) -> bool:
    """Whether the label of x means east in every country. To a surveyor, x may be north."""
    return bool(re.search("east|rechts", key(label)))
