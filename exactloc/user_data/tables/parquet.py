"""Parquet as rows of cells. In GeoParquet one column is geometries, whose system is stated."""

import json
from typing import Any, NamedTuple

from exactloc.errors import InputError, LimitError, quoted, raise_unless_the_inputs_fault
from exactloc.extras import require
from exactloc.files import MAX_FILE_BYTES
from exactloc.model.projection import LONLAT
from exactloc.model.stating.site_lists import MAX_SITES
from exactloc.user_data.tables.grids import MAX_CELLS, Grid, too_many_cells, too_many_rows

PARQUET = b"PAR1"


class Parquet(NamedTuple):
    grid: Grid
    geometry: str | None
    """The label of its column of geometries, if it is GeoParquet."""
    crs: str | None


def is_parquet(data: bytes) -> bool:
    return data.startswith(PARQUET) and data.endswith(PARQUET)


def read_parquet(data: bytes) -> Parquet:
    parquet = require("pyarrow.parquet", "parquet", "Parquet")
    arrow = require("pyarrow", "parquet", "Parquet")
    try:
        file = parquet.ParquetFile(arrow.BufferReader(data))
        _check_size(file.metadata)
        geometry, crs = _geometry_and_system((file.metadata.metadata or {}).get(b"geo"))
        table = file.read(use_threads=False)
        rows = zip(*(column.to_pylist() for column in table.columns), strict=True)
        return Parquet(
            Grid([(0, table.column_names), *enumerate(rows, 1)], noun="row"), geometry, crs
        )
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in many ways, deep in its library
        raise_unless_the_inputs_fault(error)
        raise InputError(f"it is not Parquet that can be read: {quoted(str(error))}") from None


def _check_size(metadata: Any) -> None:
    if metadata.num_rows > MAX_SITES:
        raise too_many_rows()
    if metadata.num_rows * metadata.num_columns > MAX_CELLS:
        raise too_many_cells()
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    if sum(group.total_byte_size for group in groups) > MAX_FILE_BYTES:
        raise LimitError(f"it unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB")


def _geometry_and_system(geo: bytes | None) -> tuple[str | None, str | None]:
    """A column that names no system is in degrees. One that names null is in an unknown one."""
    if geo is None:
        return None, None
    stated = json.loads(geo)
    label = stated["primary_column"]
    column = stated["columns"][label]
    if column["encoding"] != "WKB":
        raise InputError("its geometries are in GeoArrow's encoding; save it with that of WKB")
    match column.get("crs", LONLAT):
        case {"id": {"authority": authority, "code": code}}:
            return label, f"{authority}:{code}"
        case str() | None as name:
            return label, name
        case definition:
            return label, json.dumps(definition)
