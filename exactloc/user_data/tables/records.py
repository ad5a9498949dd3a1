"""JSON that is a table and not GeoJSON: a list of records, wherever it is nested."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from exactloc.errors import InputError, notice, quoted, unknown
from exactloc.exact.reading import whole
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.cells.columns import listed
from exactloc.user_data.gis.features import is_geojson
from exactloc.user_data.tables.grids import MAX_CELLS, Grid, too_many_cells, too_many_rows
from exactloc.user_data.tables.header import labelled_row

_Path = tuple[str, ...]


def find_records(document: Any, name: str | None) -> tuple[Sequence[Any], str | None] | None:
    """The list of records, and `name` unless it served to choose that list."""
    lists = {".".join(path): records for path, records in _lists(document, ())}
    if name in lists:
        return lists[name], None
    if len(lists) < 2:
        return next(((records, name) for records in lists.values()), None)
    if name is not None:
        raise unknown("list", name, lists)
    located = [key for key in lists if labelled_row(records_grid(lists[key][:1]).rows) == 0]
    if len(located) != 1:
        raise InputError(f"it has the lists {listed(located or [*lists])}; choose one as FILE:NAME")
    notice(f"of its lists {listed([*lists])}, only {quoted(located[0])} was read")
    return lists[located[0]], None


def stray_records(document: Any) -> list[str]:
    """The keys of those that have coordinates, but stand beside the lists, as a depot may."""
    lists = {".".join(path) for path, _ in _lists(document, ())}
    if not isinstance(document, Mapping) or "" in lists:
        return []
    members = ((key, own) for key, own in document.items() if isinstance(own, Mapping))
    return [key for key, own in members if key not in lists and _names_axes(own)]


def _lists(value: Any, path: _Path) -> Iterator[tuple[_Path, Sequence[Any]]]:
    """Lists of objects; and as such lists, objects of equal columns or of like objects."""
    if isinstance(value, list) and value and isinstance(value[0], Mapping):
        yield path, value
    if not isinstance(value, Mapping) or not value or is_geojson(value):
        return
    members = list(value.values())
    are_objects = all(isinstance(member, Mapping) for member in members)
    if all(isinstance(member, list) for member in members) and _names_axes(value):
        if len(set(map(len, members))) > 1:
            raise InputError(f"its lists {listed([*value])} are of different lengths")
        yield path, [dict(zip(value, row, strict=True)) for row in zip(*members, strict=True)]
    elif are_objects and _names_axes(members[0]):
        yield path, [{"name": name, **member} for name, member in value.items()]
    elif are_objects and members[0] and _names_axes(value):
        # Columns by row label, as pandas writes them.
        labels = dict.fromkeys(label for member in members for label in member)
        yield path, [{key: cells.get(label) for key, cells in value.items()} for label in labels]
    else:
        for key, member in value.items():
            yield from _lists(member, (*path, str(key)))


def _names_axes(record: Mapping[Any, Any]) -> bool:
    return labelled_row([(0, list(record))]) == 0


def records_grid(records: Sequence[Any]) -> Grid:
    """A nested key is a column under its last name, or under its whole path if that is taken."""
    if len(records) > MAX_SITES:
        raise too_many_rows()
    for index, record in enumerate(records, 1):
        if not isinstance(record, Mapping):
            raise InputError(f"record {index}: expected an object, not {quoted(record)}")
    flat = [dict(_leaves(record, ())) for record in records]
    paths = list(dict.fromkeys(path for record in flat for path in record))
    if len(paths) * len(flat) > MAX_CELLS:
        raise too_many_cells()
    if not paths:
        raise InputError("its records are empty")
    uses = Counter(path[-1] for path in paths)
    labels = [path[-1] if uses[path[-1]] == 1 else ".".join(path) for path in paths]
    rows = ((index, tuple(map(record.get, paths))) for index, record in enumerate(flat, 1))
    return Grid([(0, labels), *rows], ",", "record")


def _leaves(record: Mapping[Any, Any], path: _Path) -> Iterator[tuple[_Path, object]]:
    for key, value in record.items():
        if isinstance(value, Mapping) and not is_geojson(value):
            yield from _leaves(value, (*path, str(key)))
        else:
            yield (*path, str(key)), value


def esri_crs(document: Any) -> str | None:
    """The system that ArcGIS states beside its records."""
    match document:
        case {"spatialReference": {"latestWkid": int() | str() as code}} | {
            "spatialReference": {"wkid": int() | str() as code}
        }:
            return f"{'EPSG' if whole(code) < 32768 else 'ESRI'}:{whole(code)}"
        case {"spatialReference": {"wkt": str(text)}}:
            return text
        case {"features": [{"geometry": {"spatialReference": _} as geometry}, *_]}:
            return esri_crs(geometry)
    return None
