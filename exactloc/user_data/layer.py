"""What every reader gives: shapes as written, and what is known of their system."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import notice, option, quoted
from exactloc.geometry.kernel.primitives import Location, Vertex, as_vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.model.inhabitants import Population


class Axes(Enum):
    """What a source says about its coordinates."""

    LONLAT = auto()
    PLANAR = auto()
    GEOJSON = auto()
    """Longitude and latitude by the standard, though planar data is often written so too."""
    EAST_FIRST = auto()
    """A GIS tool's export: in the right order, but in degrees only if it looks so."""
    UNKNOWN = auto()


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
    """Whether points and lines are wanted beside polygons."""
    advice: str = ""
    """What to add to a message about points and lines that are not wanted."""
    scales: str | None = None
    """The column of factors on the sites' distances."""


class SecondPair(NamedTuple):
    """The longitudes and latitudes of a table whose points were read from its x and y."""

    xy_columns: list[object]
    lonlat_columns: list[object]
    lonlats: list[Vertex | None]
    """None for a row that has none."""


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

    def vertices(self) -> list[Vertex]:
        corners = [vertex for polygon in self.polygons for ring in polygon for vertex in ring]
        corners += (vertex for line in self.lines for vertex in line)
        return corners or list(map(as_vertex, self.points))

    def site_text(self, index: int) -> str:
        place = (self.places[index] if self.places else "") or f"point {index + 1}"
        return place + (f" ({quoted(self.names[index])})" if self.names else "")

    def columns_as(self, first: str, second: str) -> str:
        """The option that gives its two columns of coordinates these roles."""
        assert self.axis_columns
        return option("columns", f"{first}={self.axis_columns[0]},{second}={self.axis_columns[1]}")

    def caution(self, text: str) -> None:
        """A notice that the answer's summary repeats, since the answer may mislead without it."""
        notice(text)
        self.cautions.append(f"{self.title}: {text}" if self.title else text)
