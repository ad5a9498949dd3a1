"""What every reader gives: shapes as written, and what is known of their system."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.errors import first_few, notice, option, quoted
from exactloc.exact.display import decimal_text
from exactloc.geometry.kernel.primitives import Box, Location, Vertex, as_vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.model.inhabitants import Population

T = TypeVar("T")

_MOST_NAMED = 5


class Axes(Enum):
    """What a source says about its coordinates."""

    LONLAT = auto()
    PLANAR = auto()
    GEOJSON = auto()
    """Longitude and latitude by the standard, though planar data is often written so too."""
    EAST_FIRST = auto()
    """A GIS tool's export: in the right order, but in degrees only if it looks so."""
    UNKNOWN = auto()


class Incomplete(Enum):
    """What becomes of a row that has no coordinates."""

    REFUSE = auto()
    OFFER = auto()
    """It is refused, and the message names the option that leaves it out."""
    SKIP = auto()


class Reading(NamedTuple):
    """The user's choices, and what the reader is to look for."""

    population: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    prefer_planar: bool = False
    """For a table that has both x and y, and longitude and latitude."""
    surds: bool = False
    part: str | None = None
    """What follows the file's name: a sheet, a layer, a feature, or LAYER:FEATURE."""
    columns: Mapping[str, str] = MappingProxyType({})
    """The column that the user named for each role."""
    repair: bool = False
    is_planar: bool = False
    """Whether the user said that nothing is in degrees."""
    groups: tuple[str, ...] = ()
    """Further columns of weights, to be read if they are there."""
    only_groups: bool = False
    """Whether those are all that is counted, so that no population is missed."""
    any_shape: bool = False
    """Whether points, lines and polygons are all wanted, and as they are."""
    advice: str = ""
    """What to add to a message about points and lines that are not wanted."""
    scales: str | None = None
    """The column of factors on the sites' distances."""
    where: Mapping[str, Sequence[str]] = MappingProxyType({})
    """For some columns, the values of the rows that are to be kept."""
    incomplete: Incomplete = Incomplete.REFUSE
    by: str | None = None
    """The column whose values each get a problem of their own."""


class SecondPair(NamedTuple):
    """The longitudes and latitudes of a table whose points were read from its x and y."""

    xy_columns: list[object]
    lonlat_columns: list[object]
    lonlats: list[Vertex | None]
    """None for a row that has none."""


class Drawing(NamedTuple):
    """A site that is a shape, as it is written."""

    lines: list[tuple[Vertex, ...]]
    polygons: list[list[Ring]]
    places: Sequence[str] = ()
    """Where each polygon is in the source, if they come from several features."""

    def vertices(self) -> Iterator[Vertex]:
        for run in (*self.lines, *(ring for polygon in self.polygons for ring in polygon)):
            yield from run


@dataclass
class Layer:
    axes: Axes
    points: list[Location] = field(default_factory=list)
    polygons: list[list[Ring]] = field(default_factory=list)
    names: list[str] | None = None
    populations: list[Population] | None = None
    crs: str | None = None
    """The coordinate system, if the source names one or it has been worked out."""
    title: str = ""
    """What messages call it."""
    places: list[str] = field(default_factory=list)
    """Where in the source each point or each polygon is, if it has lines or features."""
    axis_columns: tuple[str, str] | None = None
    """The columns that were read as x and y, or as longitude and latitude."""
    is_order_assumed: bool = False
    """Whether only their positions, or the letters x and y, said which of those is east."""
    cautions: list[str] = field(default_factory=list)
    lines: list[tuple[Vertex, ...]] = field(default_factory=list)
    """The lines and the points of a layer that is to be kept away from."""
    is_one_ring: bool = False
    """Whether it is a list of points that was read as a polygon."""
    groups: dict[str, list[Population]] = field(default_factory=dict)
    labels: list[object] = field(default_factory=list)
    """Those of its columns that are not coordinates."""
    scales: list[mpq] | None = None
    second_pair: SecondPair | None = None
    columns: dict[str, list[object]] = field(default_factory=dict)
    """The labels of those that were read, by what they were read as."""
    left_out: list[str] = field(default_factory=list)
    values: list[str] = field(default_factory=list)
    """For each point or each polygon, its value in the column `Reading.by`, if there is one."""
    all_values: list[str] = field(default_factory=list)
    """The different ones, with those whose rows all turned out to be no sites."""
    signs_of_totals: list[str] = field(default_factory=list)
    """For each point, why it seems to be a total, or nothing. It is empty if none does."""
    named: list[tuple[str, list[list[Ring]]]] = field(default_factory=list)
    """The name and the polygons of each feature that has both, as they were read."""
    drawings: list[Drawing] = field(default_factory=list)
    """The sites of a layer of shapes, which has no `points`."""

    @property
    def count(self) -> int:
        """Of its sites."""
        return len(self.points or self.drawings)

    @property
    def box(self) -> Box:
        return Box.around(self.vertices())

    def vertices(self) -> list[Vertex]:
        corners = [vertex for polygon in self.polygons for ring in polygon for vertex in ring]
        corners += (vertex for drawing in self.drawings for vertex in drawing.vertices())
        corners += (vertex for line in self.lines for vertex in line)
        return corners or list(map(as_vertex, self.points))

    def site_text(self, index: int) -> str:
        place = (self.places[index] if self.places else "") or f"point {index + 1}"
        name = self.names[index] if self.names else ""
        return f"{place} ({quoted(name)})" if name else place

    def weights(self) -> dict[str | None, list[Population]]:
        """Each column of them, by its group. The plain populations are under None."""
        columns = [(None, self.populations), *self.groups.items()]
        return {group: own for group, own in columns if own}

    def keep_sites(self, indices: Sequence[int]) -> None:
        def kept(values: list[T]) -> list[T]:
            return values and [values[index] for index in indices]

        self.points = kept(self.points)
        self.drawings = kept(self.drawings)
        self.places = kept(self.places)
        self.values = kept(self.values)
        self.signs_of_totals = kept(self.signs_of_totals)
        self.names = self.names and kept(self.names)
        self.populations = self.populations and kept(self.populations)
        self.scales = self.scales and kept(self.scales)
        self.groups = {name: kept(own) for name, own in self.groups.items()}

    def columns_as(self, first: str, second: str) -> str:
        """The option that gives its two columns of coordinates these roles."""
        assert self.axis_columns
        return option("columns", f"{first}={self.axis_columns[0]},{second}={self.axis_columns[1]}")

    def caution(self, text: str) -> None:
        """A notice that the answer's summary repeats, since the answer may mislead without it."""
        notice(text)
        self.cautions.append(self._titled(text))

    def leave_out(self, what: str) -> None:
        """Say what was not used, in a notice and in the answer's summary."""
        notice(f"left out {what}")
        self.left_out.append(self._titled(what))

    def set_title(self, title: str) -> None:
        self.title = title
        self.cautions = list(map(self._titled, self.cautions))
        self.left_out = list(map(self._titled, self.left_out))

    def _titled(self, text: str) -> str:
        return f"{self.title}: {text}" if self.title else text


def omission_text(
    omitted: Sequence[int],
    total: int,
    noun: str,
    why: str,
    weights: Mapping[str | None, Sequence[Population]],
    name: Callable[[int], str],
) -> str:
    """`weights` has, by group, those of the omitted rows' weights that are known."""
    words = [f"{len(omitted):,} of {total:,} {noun}s", why]
    for group, known in weights.items():
        if known:
            least = "at least " if len(known) < len(omitted) else ""
            of_group = "" if group is None else f" in {quoted(group)}"
            words.append(f"of weight {least}{weight_text(sum(known))}{of_group}")
    return f"{', '.join(words)}: {first_few(omitted, _MOST_NAMED, name)}"


def weight_text(weight: Population) -> str:
    is_plain = weight == int(weight) and weight < 10**15
    return f"{int(weight):,}" if is_plain else decimal_text(mpq(weight), 12)
