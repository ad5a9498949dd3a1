"""The nodes of TSPLIB files, and the demands of the routing problems that share their format."""

import re
from typing import TypeAlias

from exactloc.errors import InputError, LimitError, notice, quoted, within
from exactloc.exact.reading import rational, whole
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.model.inhabitants import Population
from exactloc.model.stating.site_lists import MAX_SITES, read_population
from exactloc.user_data.cells.columns import group_columns, population_column
from exactloc.user_data.layer import Axes, Layer, Reading

_NumberedLines: TypeAlias = list[tuple[int, str]]

_SIGN = re.compile(
    r"(^|\r)[ \t]*(NODE_COORD_SECTION|DISPLAY_DATA_SECTION|EDGE_WEIGHT_TYPE\s*:)", re.M
)
_SECTION = re.compile(r"(EOF|\w+_SECTION)\s*:?")
_FACT = re.compile(r"([A-Za-z]\w*)\s*:(.*)")
_OTHER_DISTANCES = {"MAN_2D": "Manhattan", "MAX_2D": "Chebyshev"}
_LATITUDE_FIRST = ("GEO", "GEOM")


def is_tsplib(text: str) -> bool:
    return bool(_SIGN.search(text[:100_000]))


def tsplib_layer(text: str, reading: Reading) -> Layer:
    """Nodes of type GEOM are latitude and longitude; those of type GEO are too, as DDD.MM."""
    facts, sections = _parts(text)
    kind = facts.get("EDGE_WEIGHT_TYPE", "")
    nodes = _node_lines(sections)
    if kind in _OTHER_DISTANCES:
        notice(
            f"its type, {kind}, means {_OTHER_DISTANCES[kind]} distances; only its nodes were read"
        )
    if len(nodes) > MAX_SITES or whole(facts.get("DIMENSION", 0)) > MAX_SITES:
        raise _too_many()
    layer = Layer(Axes.LONLAT if kind in _LATITUDE_FIRST else Axes.PLANAR)
    for line, content in nodes:
        with within(f"line {line}"):
            layer.points.append(_node(content, kind))
        layer.places.append(f"line {line}")
    stated = whole(facts.get("DIMENSION", len(nodes)))
    if stated != len(nodes):
        raise InputError(f"its DIMENSION is {stated:,}, but it has {len(nodes):,} nodes")
    if not nodes:
        raise InputError("it has no nodes")
    demands = None if reading.surds else sections.get("DEMAND_SECTION")
    if demands is not None and not reading.any_shape:
        _add_demands(layer, nodes, demands, reading)
    return layer


def _node_lines(sections: dict[str, _NumberedLines]) -> _NumberedLines:
    if "NODE_COORD_SECTION" in sections:
        return sections["NODE_COORD_SECTION"]
    if "DISPLAY_DATA_SECTION" not in sections:
        raise InputError("this TSPLIB file has no NODE_COORD_SECTION, so no coordinates")
    notice("its coordinates are only for display, and need not agree with its distances")
    return sections["DISPLAY_DATA_SECTION"]


def _node(content: str, kind: str) -> Vertex:
    cells = content.split()
    if len(cells) != 3:
        raise InputError(f"expected a node's number, x and y, not {quoted(content)}")
    x, y = map(rational, cells[1:])
    if kind == "GEO":
        x, y = (int(value) + (value - int(value)) * 100 / 60 for value in (x, y))
    return Point(y, x) if kind in _LATITUDE_FIRST else Point(x, y)


def _add_demands(
    layer: Layer, nodes: _NumberedLines, demands: _NumberedLines, reading: Reading
) -> None:
    """They count as a column called "demand"."""
    layer.labels = ["demand"]
    numbers = [content.split()[0] for _, content in nodes]
    if population_column(reading, layer.labels) is not None:
        layer.populations = _demands(demands, numbers)
    for name in group_columns(reading, layer.labels):
        layer.groups[name] = _demands(demands, numbers)


def _too_many() -> LimitError:
    return LimitError(f"it has more nodes than the limit of {MAX_SITES:,}")


def _parts(text: str) -> tuple[dict[str, str], dict[str, _NumberedLines]]:
    if max(text.count("\n"), text.count("\r")) > 4 * MAX_SITES:
        raise _too_many()
    facts: dict[str, str] = {}
    sections: dict[str, _NumberedLines] = {}
    current: _NumberedLines = []
    for line, content in enumerate(map(str.strip, text.splitlines()), 1):
        if section := _SECTION.fullmatch(content):
            current = sections.setdefault(section[1], [])
        elif fact := _FACT.fullmatch(content):
            facts[fact[1]] = fact[2].strip()
        elif content:
            current.append((line, content))
    return facts, sections


def _demands(lines: _NumberedLines, nodes: list[str]) -> list[Population]:
    """By the nodes' numbers, since the two sections need not be in one order."""
    demands: dict[int, Population] = {}
    for line, content in lines:
        with within(f"line {line}"):
            cells = content.split()
            if len(cells) != 2:
                raise InputError(f"expected a node's number and its demand, not {quoted(content)}")
            if whole(cells[0]) in demands:
                raise InputError(f"node {cells[0]} has a demand already")
            demands[whole(cells[0])] = read_population(cells[1])
    numbers = list(map(whole, nodes))
    if odd := sorted(demands.keys() ^ set(numbers)):
        raise InputError(
            f"node {odd[0]} has {'no coordinates' if odd[0] in demands else 'no demand'}"
        )
    if len(numbers) > len(demands):
        raise InputError("two of its nodes have one number, so their demands are not clear")
    return [demands[number] for number in numbers]
