"""Every part of an answer's sets and of its trade-off curve, in words."""

from collections.abc import Iterator, Sequence

from exactloc.errors import printable
from exactloc.geometry.conic.curves import Arc, CurvedArea
from exactloc.geometry.kernel.primitives import point_text
from exactloc.geometry.parts.kinds import AnyPart, Area, Segment
from exactloc.geometry.sets.pointset import PointSet, parts_of
from exactloc.model.front import FrontPiece, Values
from exactloc.model.solution import Solution, Witness, describe
from exactloc.present.text.readings import Reader
from exactloc.present.text.words import DIGITS, Places, contents, counted, short_name, value_text

_ASSUMPTIONS = {
    "1": "contours of different criteria meet in isolated points",
    "2": "each criterion has one optimal location",
}
_FOR_A_GAUGE = _ASSUMPTIONS | {"1": "no two criteria have parallel contours on a cell"}
_USUAL = "  Here contours are straight, so flat optima and Pareto sets with area are usual."


def listing(answer: Solution, places: Places, readers: Sequence[Reader]) -> Iterator[list[str]]:
    """The sections that follow the optima."""
    if answer.pareto is not None:
        yield listed("Pareto set", answer.pareto, answer, places)
    if answer.weak_pareto is not None and answer.weak_pareto != answer.pareto:
        yield listed("Weak Pareto set, which is larger", answer.weak_pareto, answer, places)
    if answer.front is not None:
        names = ", ".join(reader.name for reader in readers)
        title = f"Trade-off curve, as ({names}): {counted(len(answer.front), 'piece')}"
        stroke = "segment" if answer.problem.metric.is_flat else "arc"
        yield [title, *(line for piece in answer.front for line in _piece(piece, readers, stroke))]
    yield list(_general_position(answer))


def listed(title: str, locations: PointSet, answer: Solution, places: Places) -> list[str]:
    lines = (f"  {_part(part, answer, places)}" for part in parts_of(locations))
    return [f"{title}: {contents(locations, answer.problem)}", *lines]


def _span(start: str, end: str, closed: tuple[bool, bool]) -> str:
    marks = ["" if is_closed else " (open)" for is_closed in closed]
    return f"{start}{marks[0]} to {end}{marks[1]}"


def _curved_area(area: CurvedArea, places: Places, is_straight: bool) -> str:
    sides = [side for ring in area.rings for side in ring]
    bent = sum(not side.conic.is_line for side in sides)
    corners = ", ".join(places.bare(side.start) for side in sides[:4])
    if len(sides) > 4:
        corners += " ..."
    curved = "" if is_straight else f", {bent:,} of them curved"
    words = f"area with {counted(len(sides), 'side')}{curved}: {corners}"
    gaps = [(len(area.without_curves), "open edge"), (len(area.without_points), "point")]
    missing = " and ".join(counted(size, noun) for size, noun in gaps if size)
    return f"{words}; without {missing}" if missing else words


def _part(part: AnyPart, answer: Solution, places: Places) -> str:
    is_straight = answer.problem.metric.is_flat
    if isinstance(part, CurvedArea):
        return _curved_area(part, places, is_straight)
    if isinstance(part, Arc):
        span = _span(places.bare(part.curve.start), places.bare(part.curve.end), part.closed)
        return f"segment {span}" if is_straight else f"arc {span}"
    if isinstance(part, Segment):
        return "segment " + _span(places.bare(part.start), places.bare(part.end), part.closed)
    if not isinstance(part, Area):
        return "point " + places.named(part)
    outer, *holes = part.rings
    words = "polygon " + ", ".join(map(places.bare, outer[:8]))
    if len(outer) > 8:
        words += f" ... ({counted(len(outer), 'vertex')})"
    if holes:
        words += f" with {counted(len(holes), 'hole')}"
    if part.band:
        low, high, closed = part.band.values
        name = short_name(answer.problem.criteria[part.band.criterion])
        words += f", where {name} is from {_span(value_text(low), value_text(high), closed)}"
    return words


def _piece(piece: FrontPiece, readers: Sequence[Reader], stroke: str) -> Iterator[str]:
    def readings(values: Values) -> str:
        amounts = (reader.amount(value, 5) for reader, value in zip(readers, values, strict=True))
        return f"({', '.join(amounts)})"

    def text(values: Values) -> str:
        f, g = values
        return f"({value_text(f)}, {value_text(g)})"

    if piece.start == piece.end:
        ends = [piece.start]
        yield f"  point {text(piece.start)}"
    else:
        ends = [piece.start, piece.end]
        yield f"  {stroke} {_span(text(piece.start), text(piece.end), piece.closed)}"
    if any(reader.has_figure for reader in readers):
        yield f"    that is, {' to '.join(map(readings, ends))}"


def _general_position(answer: Solution) -> Iterator[str]:
    yield "General position (the answer is right whether or not these hold)"
    verdicts = {True: "holds", False: "fails", None: "holds wherever the pruned method looked"}
    is_flat = answer.problem.metric.is_flat
    meanings = _FOR_A_GAUGE if is_flat else _ASSUMPTIONS
    for name, assumption in answer.general_position.items():
        yield f"  ({name}) {meanings[name[-1]]}: {verdicts[assumption.holds]}"
        witnesses = assumption.witnesses[:1] if name.endswith("1") else assumption.witnesses
        for witness in witnesses:
            yield f"        {printable(_evidence(witness, answer))}"
    if is_flat:
        yield _USUAL


def _evidence(witness: Witness, answer: Solution) -> str:
    criteria = answer.problem.criteria
    if not (answer.problem.metric.is_flat and witness.cell):
        return describe(witness, criteria)
    names = " and ".join(str(criteria[index]) for index in witness.criteria)
    place = point_text(witness.points[0], DIGITS)
    return f"{names} have parallel contours, or one is flat, on the cell around {place}"
