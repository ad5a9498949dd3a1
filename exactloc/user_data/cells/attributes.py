"""What sites have beside their places: names, weights, groups and scales."""

from collections.abc import Mapping, Sequence

from exactloc.user_data.cells.columns import group_columns, named_column
from exactloc.user_data.cells.marks import Marks
from exactloc.user_data.cells.rows import Rows, value_text
from exactloc.user_data.cells.values import read_scale_cells, read_weights, readable_weights
from exactloc.user_data.layer import Layer, Reading, omission_text


def add_attributes(
    layer: Layer,
    rows: Rows,
    reading: Reading,
    weights: Marks | None,
    coordinates: Sequence[Marks] = (),
) -> None:
    """The layer has a point for each chosen row. `coordinates` may show the decimal mark."""

    def marks(index: int) -> Marks:
        own = rows.weight_marks(index, reading.decimal)
        own.others = coordinates
        return own

    layer.places = rows.pick(rows.places)
    layer.names = rows.names and rows.pick(rows.names)
    groups = {name: marks(index) for name, index in group_columns(reading, rows.labels).items()}
    counted = {group: own for group, own in [(None, weights), *groups.items()] if own}
    if weights:
        layer.populations = read_weights(weights, rows)
        layer.columns["weight"] = [weights.label]
    for name, own in groups.items():
        layer.groups[name] = read_weights(own, rows)
        layer.columns[f"group {name}"] = [own.label]

    if reading.scales is not None:
        scales = marks(named_column(reading.scales, rows.labels))
        layer.scales = read_scale_cells(scales, rows)
        layer.columns["scale"] = [scales.label]
    if reading.by is not None:
        values = list(map(value_text, rows.column(named_column(reading.by, rows.labels))))
        layer.values = rows.pick(values)
        layer.all_values = list(dict.fromkeys(values[row] for row in rows.wanted))
    _report_omissions(layer, rows, counted)


def _report_omissions(layer: Layer, rows: Rows, counted: Mapping[str | None, Marks]) -> None:
    for omitted, why, may_mislead in rows.omissions:
        weights = {group: readable_weights(marks, omitted) for group, marks in counted.items()}
        text = omission_text(omitted, len(rows.places), rows.noun, why, weights, rows.text)
        if may_mislead:
            layer.caution(f"left out {text}")
        else:
            layer.leave_out(text)
