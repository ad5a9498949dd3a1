"""What the rest of exactloc may ask of a distance. It never asks which one it has.

For the exact solvers, the plane falls round each site into convex *sectors*, on each of which the
distance is one form. Sectors are parted by *rays* from the site. The distance is the greatest of
its forms.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.shape import Shape

if TYPE_CHECKING:  # numpy is slow to import
    from exactloc.exact.reals import Precision, Reals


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


class Tangents(NamedTuple):
    values: Reals
    gx: Reals
    gy: Reals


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
    takes_shapes = False
    has_axes = False
    """Whether it changes when the map is turned."""
    pulls_into_the_hull = True
    """Whether each point outside the sites' hull has one in it that is nearer to every site."""

    has_forms = True
    """Only then are there cells, and exact answers."""
    is_one_form = False
    """If so, two sites' distances differ by an affine function all over the plane."""
    is_flat = False
    """Whether its forms are affine. Then so is every criterion on a cell, and nothing is curved."""
    normals: Sequence[Vertex] = ()
    """If it is flat, the gradient on each sector."""
    reach_of_the_ball = ONE
    """The farthest along an axis that a point at distance 1 can be."""
    steepest = ONE
    """The unit of `in_reals`. If it is flat, the most that it changes in a step of at most 1
    along each axis."""

    @property
    def sectors(self) -> int:
        return len(self.normals) or 1

    @property
    def has_rays(self) -> bool:
        return self.sectors > 1

    @abstractmethod
    def between(self, site: Vertex, point: Point[Exact]) -> Exact: ...

    def to_site(self, site: Vertex | Shape, point: Point[Exact]) -> Exact:
        """From a site that may be a shape, if the distance takes those."""
        assert not isinstance(site, Shape)
        return self.between(site, point)

    @abstractmethod
    def change_at_most(self, site: Vertex, point: Vertex, step: mpq) -> mpq:
        """When the point moves by a step of this Euclidean length."""

    def total(self, terms: Iterable[Exact]) -> Exact:
        """The exact sum of some multiples of such distances."""
        total: Exact = ZERO
        for term in terms:
            total += term
        return total

    def margin_of_the_plane(self, side: mpq) -> mpq:
        """If the sites are in a box with this longer side, then for each point that is farther
        beyond it along an axis, some point within the margin is nearer to every site."""
        return side / 16

    def sum_rises_all_round(self, masses: Sequence[tuple[Vertex, mpq]], point: Vertex) -> bool:
        """True only if the weighted sum of the distances rises in every direction from a site."""
        return False

    @abstractmethod
    def in_reals(self, dx: Reals, dy: Reals, precision: Precision) -> Reals:
        """For arrays of offsets from sites, in units of `steepest`."""

    @abstractmethod
    def tangents(self, dx: Reals, dy: Reals, precision: Precision) -> Tangents:
        """The same, each with the slope of a plane that touches the distance from below there."""

    @abstractmethod
    def swing(self, tangents: Tangents, half: Reals) -> Any:
        """The most that those distances change in a step of at most `half` along each axis."""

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
