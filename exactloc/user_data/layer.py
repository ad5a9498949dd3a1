"""What every reader gives: points or polygons as written, and what is known of their system."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from exactloc.geometry.primitives import Location, Vertex, as_vertex
from exactloc.geometry.rings import Ring
from exactloc.model.inhabitants import Population


class Axes(Enum):
    """What a source says about its coordinates."""

    LONLAT = auto()
    PLANAR = auto()
    GEOJSON = auto()
    """Longitude and latitude by the standard, though planar data is often written so too."""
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
    """The name of a workbook's sheet or of a GeoPackage's layer."""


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

    def vertices(self) -> list[Vertex]:
        corners = [vertex for polygon in self.polygons for ring in polygon for vertex in ring]
        return corners or list(map(as_vertex, self.points))
