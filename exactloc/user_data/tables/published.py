"""Tables whose layout their publisher fixes: GeoNames' dumps and Solomon's routing problems."""

import re

from exactloc.errors import InputError, notice
from exactloc.user_data.tables.grids import MAX_CELLS, Grid, filled_rows, too_many_cells, width_of

_DEGREES = r"-?[0-9]+(?:\.[0-9]+)?\t"
_CELL = r"[^\t\r\n]*\t"
_GEONAMES = {
    "places": (
        rf"[0-9][0-9.,]*\t({_CELL}){{5}}[AHLPRSTUV]?\t[A-Z0-9]*\t([A-Z]{{2}})?\t({_CELL}){{8}}"
        r"([A-Za-z]+/[^\t\r\n]+)?\t[0-9]",
        "geonameid name asciiname alternatenames latitude longitude feature_class feature_code "
        "country_code cc2 admin1_code admin2_code admin3_code admin4_code population elevation "
        "dem timezone modification_date",
    ),
    "postal codes": (
        rf"[A-Z]{{2}}\t({_CELL}){{8}}({_DEGREES}){{2}}[0-9]?(\r|\n|$)",
        "country_code postal_code name admin_name1 admin_code1 admin_name2 admin_code2 "
        "admin_name3 admin_code3 latitude longitude accuracy",
    ),
}
_SOLOMON = re.compile(
    r"\s*CUST\s+NO\.\s+XCOORD\.\s+YCOORD\.\s+DEMAND\s+READY\s+TIME\s+DUE\s+DATE\s+SERVICE\s+TIME\s*"
)
_SOLOMON_LABELS = [
    "CUST NO.",
    "XCOORD.",
    "YCOORD.",
    "DEMAND",
    "READY TIME",
    "DUE DATE",
    "SERVICE TIME",
]
_LINE_BREAK = re.compile(r"\r\n?|\n")


def _geonames_labels(text: str) -> list[str] | None:
    for contents, (first_row, labels) in _GEONAMES.items():
        if re.match(first_row, text):
            notice(f"it was read as a GeoNames dump of {contents}")
            return labels.split()
    return None


def with_published_header(grid: Grid) -> Grid:
    """For a dump that a spreadsheet has saved again, with quotation marks or another delimiter."""
    labels = grid.rows and _geonames_labels("\t".join(map(str, grid.rows[0][1])))
    return grid._replace(rows=[(0, labels), *grid.rows]) if labels else grid


def published_grid(text: str) -> Grid | None:
    if labels := _geonames_labels(text.lstrip("\r\n")):
        return _grid(text, 0, labels, "\t")
    for index, line in enumerate(_LINE_BREAK.split(text[:2000])):
        if _SOLOMON.fullmatch(line):
            if index:
                notice(f"it was read as a Solomon problem, whose sites follow line {index + 1}")
            return _grid(text, index + 1, _SOLOMON_LABELS, None)
    return None


def _grid(text: str, skipped: int, labels: list[str], separator: str | None) -> Grid:
    """Neither has quoting: in GeoNames, a quotation mark is part of a name."""
    if sum(map(text.count, separator or " \t")) > MAX_CELLS:
        raise too_many_cells()
    lines = enumerate(_LINE_BREAK.split(text)[skipped:], skipped + 1)
    rows = filled_rows((number, line.split(separator)) for number, line in lines)
    for number, cells in rows:
        if not width_of(cells) <= len(labels) <= len(cells):
            raise InputError(f"line {number} has {len(cells)} cells, and should have {len(labels)}")
    return Grid([(0, labels), *rows], separator or " ")
