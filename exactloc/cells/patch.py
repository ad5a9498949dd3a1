"""What the exact solvers need to know about a part of the region.

The paper's method has one patch, the whole region, in which all of a group's sites compete.
The pruned method has many small ones, in which most sites have a settled weight and the rest
compete in small groups. Both are cut into cells, and solved, by the same code.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Box, Line, Vertex
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.planar.convex import middle_of
from exactloc.model.inhabitants import Place
from exactloc.model.weights import Weights


class Contest(NamedTuple):
    """Places that take a stretch of weights in order of distance, for some of the criteria."""

    places: Sequence[Place]
    weights: dict[int, Weights]
    """By the number of the criterion."""


class Patch(NamedTuple):
    """Polygons on which each criterion is its `settled` form plus its share of the contests."""

    rings: Sequence[Ring]
    """Each with the patch on its left."""
    settled: tuple[Form, ...]
    contests: Sequence[Contest]
    seams: frozenset[Line] = frozenset()
    """Lines along which it may have been cut from the region, and on which ∂Ω is not."""

    @property
    def places(self) -> list[Place]:
        """They are numbered in this order, one contest after another."""
        return [place for contest in self.contests for place in contest.places]

    @property
    def window(self) -> Ring:
        """The corners of its bounding box."""
        return Box.around(vertex for ring in self.rings for vertex in ring).corners()

    @property
    def middle(self) -> Vertex:
        """A point strictly inside its convex hull."""
        return middle_of(tuple(vertex for ring in self.rings for vertex in ring))
