"""What was read, in words, so that it can be checked before anything is solved."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.errors import first_few, printable, quoted
from exactloc.exact.display import decimal_text
from exactloc.geometry.kernel.primitives import Box
from exactloc.memory import collector_paused
from exactloc.model.projection import crs_of
from exactloc.present.text.heading import data_lines
from exactloc.present.text.words import counted, shortened, table, wrapped
from exactloc.user_data.cells.columns import listed
from exactloc.user_data.cells.numerals import is_blank
from exactloc.user_data.layer import Drawing, Layer, weight_text
from exactloc.user_data.planes.systems import is_geographic
from exactloc.user_data.request import Request, caution_about_sites, fit_together, read_data

_DIGITS = 10
_MOST_VALUES = 30


@collector_paused()
def preview(request: Request) -> str:
    data, _ = read_data(request)
    fit_together(data, request)
    caution_about_sites(data)
    sections = [list(_sites(layer, layer.title)) for layer in data.towns]
    if data.existing:
        title = f"Existing facilities in {data.existing.title}"
        sections.append(list(_sites(data.existing, title)))
    shapes = [_shapes("Region", data.outline)] if data.outline else []
    shapes += (_shapes(f"Shapes ({layer.count:,})", layer) for layer in data.shape_layers)
    shapes += (_shapes("Forbidden", layer) for layer in data.zone_layers)
    left_out = (text for layer in data.layers for text in layer.left_out)
    cautions = (text for layer in data.layers for text in layer.cautions)
    sections += [shapes, list(data_lines(left_out, cautions))]
    return "\n\n".join("\n".join(section) for section in sections if section)


def _sites(layer: Layer, title: str) -> Iterator[str]:
    totals = [
        f"a total weight of {weight_text(sum(own))}" + (f" in {quoted(group)}" if group else "")
        for group, own in layer.weights().items()
    ]
    weights = f"with {' and '.join(totals)}" if totals else "each counted once"
    count = counted(len(layer.points), "site")
    yield f"{printable(title)}: {count}, {weights}, {_system(layer)}."
    used = [label for labels in layer.columns.values() for label in labels]
    unused = [label for label in layer.labels if label not in used and not is_blank(label)]
    for role, labels in (layer.columns | {"not used": unused}).items():
        if labels:
            yield from wrapped(f"  {printable(role)}: {listed(labels)}", "    ")
    if layer.values:
        counts = [f"{quoted(value)} ({count:,})" for value, count in Counter(layer.values).items()]
        yield from wrapped(f"  values: {first_few(counts, _MOST_VALUES)}", "    ")
    yield ""
    yield from _extremes(layer)


def _extremes(layer: Layer) -> list[str]:
    """A row that is no site is likely to be at one end of the file, or of a column."""
    xs, ys = zip(*layer.points, strict=True)
    across, up = ("lon", "lat") if is_geographic(layer) else ("x", "y")
    weights = {shortened(group or "weight"): own for group, own in layer.weights().items()}
    numbers = [(across, xs), (up, ys), *weights.items()]
    rows = [("first", 0), ("last", len(xs) - 1)]
    for label, own in numbers:
        rows += [(f"least {label}", own.index(min(own))), (f"most {label}", own.index(max(own)))]
    columns: list[Sequence[str]] = [
        ["", *(title for title, _ in rows)],
        ["", *(shortened(layer.site_text(index), 50) for _, index in rows)],
    ]
    for label, own in numbers:
        columns.append([label, *(decimal_text(mpq(own[index]), _DIGITS) for _, index in rows)])
    return table(columns, "  ")


def _shapes(role: str, layer: Layer) -> str:
    parts = layer.drawings or [Drawing(layer.lines, layer.polygons)]
    lines = [line for part in parts for line in part.lines]
    counts = [(sum(len(part.polygons) for part in parts), "polygon")]
    counts.append((sum(len(line) > 1 for line in lines), "line"))
    counts.append((sum(len(line) == 1 for line in lines), "point"))
    contents = ", ".join(counted(count, noun) for count, noun in counts if count)
    text = f"{role}: {printable(layer.title)}, {contents}, {_system(layer)}"
    if vertices := layer.vertices():
        left, bottom, right, top = (decimal_text(side, 7) for side in Box.around(vertices))
        text += f", from ({left}, {bottom}) to ({right}, {top})"
    return f"{text}."


def _system(layer: Layer) -> str:
    if layer.crs is None:
        return "on a plane"
    if is_geographic(layer):
        return "in longitude and latitude"
    return f"in {shortened(crs_of(layer.crs).name, 80)}"
