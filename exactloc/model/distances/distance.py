"""What the rest of exactloc may ask of a distance. It never asks which one it has.

Round each site the plane falls into convex *sectors*, on each of which the distance is one form.
Sectors are parted by *rays* from the site. The distance is the greatest of its forms.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.geometry.kernel.rings import Ring


class Wording(NamedTuple):
    """How a distance is spoken of."""

    adjective: str
    """To stand before "distances"."""
    definition: str
    term: str = "distance"
    """What a criterion adds up."""
    average: str = "mean"
    """What the reading of a sum is, in a word."""
    average_in_full: str = "mean"


class Distance(ABC):
    """How far a point is from a site. It is convex, and 0 only at the site."""

    stated: str | Ring
    """As `Problem.distance` has it."""
    name: str
    """Of its kind. Every ball of the user's own is "polygonal"."""
    wording: Wording

    is_default = False
    """Whether it is the paper's, and so goes without saying."""
    format_version = 2
    """The first version of the problem file that has it."""
    power = 1
    """A value is a length to this power."""
    takes_scales = True
    has_axes = False
    """Whether it changes when the map is turned."""
    pulls_into_the_hull = True
    """Whether each point outside the sites' hull has one in it that is nearer to every site."""

    is_one_form = False
    """If so, two sites' distances differ by an affine function all over the plane."""
    is_flat = False
    """Whether its forms are affine. Then so is every criterion on a cell, and nothing is curved."""
    normals: Sequence[Vertex] = ()
    """If it is flat, the gradient on each sector."""
    steepest = ONE
    """The unit of `in_floats`. If it is flat, the most that it changes in a step of at most 1
    along each axis."""

    @property
    def sectors(self) -> int:
        return len(self.normals) or 1

    @property
    def has_rays(self) -> bool:
        return self.sectors > 1

    @abstractmethod
    def between(self, site: Vertex, point: Point[Exact]) -> Exact: ...

    @abstractmethod
    def change_at_most(self, site: Vertex, point: Vertex, step: mpq) -> mpq:
        """When the point moves by a step of this Euclidean length."""

    @abstractmethod
    def in_floats(self, dx: Any, dy: Any) -> Any:
        """For arrays of offsets from sites, in units of `steepest`. Nothing is promised of its
        rounding but that it is small."""

    def resembles(self, other: Distance, share: mpq) -> bool:
        """Whether the two differ nowhere by more than this share."""
        return self.stated == other.stated

    @abstractmethod
    def sector_of(self, site: Vertex, point: Vertex) -> int: ...

    @abstractmethod
    def form(self, site: Vertex, sector: int) -> Form: ...

    @abstractmethod
    def walls(self, site: Vertex, sector: int) -> list[Affine]:
        """Affine functions, 0 on the sector's first and second ray, and at most 0 just on it."""
