"""A header that is one cell short, because the rows start with a name or a number, as R's do."""

from collections.abc import Sequence

from exactloc.errors import notice
from exactloc.user_data.cells.columns import column_for, key, named_coordinates, role
from exactloc.user_data.cells.numerals import is_blank, looks_numeric
from exactloc.user_data.layer import Reading
from exactloc.user_data.tables.grids import Grid, count_coordinates, width_of

_OF_NUMBERS = ("x", "y", "lon", "lat", "population")
_OF_TEXT = ("name", "note")
_SAMPLE_ROWS = 200
_FEWEST_COUNTED = 3
_SHIFTED = "its header is one cell short, so the first cell of each row was taken as its name"


def with_row_names(
    labels: Sequence[object], body: Grid, reading: Reading
) -> tuple[Sequence[object], Grid]:
    """The labels move one column along, if all fit there and some do not fit where they are.

    The rows may instead end with a separator, or with a column that has no label.
    """
    width = width_of(labels)
    top = body._replace(rows=[r for r in body.rows[:_SAMPLE_ROWS] if count_coordinates(r[1]) > 1])
    if not (width and top.rows) or is_blank(labels[0]):
        return labels, body
    if any(len(cells) <= width for _, cells in top.rows):
        return labels, body
    columns = [top.column(index) for index in range(width + 1)]
    is_last_filled = not all(map(is_blank, columns[-1]))
    if len(set(map(str, columns[0]))) < len(top.rows):
        return labels, body

    named = [*named_coordinates(reading.columns)[1], reading.population, *reading.groups]
    numeric = {key(name) for name in named if name}
    roles = ["x" if key(label) in numeric else role(label) for label in labels[:width]]
    misfits = list(map(_fits, roles, columns)).count(False)
    is_padded = len(labels) > width and not is_last_filled  # as a spreadsheet pads every row
    if misfits < (2 if is_padded else 1) or not all(map(_fits, roles, columns[1:])):
        return labels, body
    if is_last_filled and len(labels) == width:
        notice(_SHIFTED)
    else:
        doubt = f"{_SHIFTED}; if not, give the header as many cells as the rows, each with a label"
        body = body._replace(cautions=(*body.cautions, doubt))
    has_names = column_for("name", labels) is not None or any(map(looks_numeric, columns[0]))
    return ["" if has_names else "name", *labels], body


def _fits(role: str | None, cells: Sequence[object]) -> bool:
    has_numbers = 2 * count_coordinates(cells) > len(cells)
    if role in _OF_TEXT:
        return not has_numbers
    if role in _OF_NUMBERS:
        return has_numbers and not _counts_the_rows(cells)
    return True


def _counts_the_rows(cells: Sequence[object]) -> bool:
    texts = [str(cell).strip() for cell in cells]
    counting = (list(map(str, range(start, start + len(texts)))) for start in (0, 1))
    return len(texts) >= _FEWEST_COUNTED and texts in counting
