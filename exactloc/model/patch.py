"""What the exact solvers need to know about a part of the region.

The paper's method has one patch, the whole region, in which all of a group's sites compete.
The pruned method has many small ones, in which most sites have a settled weight and the rest
compete in small groups. Both are cut into cells, and solved, by the same code.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from operator import le
from typing import NamedTuple, TypeAlias

from exactloc.errors import LimitError
from exactloc.geometry.form import Form
from exactloc.geometry.primitives import Box, Line, Vertex
from exactloc.geometry.rings import Ring
from exactloc.model.inhabitants import Place
from exactloc.model.problem import Problem
from exactloc.model.weights import Weights

MAX_PAPER_SITES = 500
MAX_PAPER_BISECTORS = 1_000

Ties: TypeAlias = dict[Line, list[tuple[int, int]]]
"""Bisectors, each with the pairs of places that are tied along it."""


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


def whole_patch(problem: Problem) -> Patch:
    """The whole problem as one patch, unless its arrangement would be too large to hold."""
    places = [place for group in problem.counted for place in group.places]
    advice = "Only `solve` and `check` can go further, by the pruned method, which is their default"
    if len(places) > MAX_PAPER_SITES:
        raise LimitError(
            f"{len(places):,} distinct sites are too many for the full arrangement: the limit is "
            f"{MAX_PAPER_SITES} sites and {MAX_PAPER_BISECTORS:,} distinct bisectors. {advice}"
        )
    window = problem.region.bounds.corners()
    lines: set[Line] = set()
    for line, _, _ in (
        each for group in problem.counted for each in bisectors(group.places, window)
    ):
        lines.add(line)
        if len(lines) > MAX_PAPER_BISECTORS:
            raise LimitError(
                f"{len(places):,} distinct sites are too many for the full arrangement: the limit "
                f"is {MAX_PAPER_BISECTORS:,} distinct bisectors across the region's bounding box, "
                f"which is 45 sites in general position. {advice}"
            )
    contests = [
        Contest(
            group.places,
            {q: o.weights for q, o in enumerate(problem.objectives) if o.inhabitants is group},
        )
        for group in problem.counted
    ]
    return Patch(problem.region.rings, (Form(),) * len(problem.criteria), contests)


def bisectors(places: Sequence[Place], window: Sequence[Vertex]) -> Iterator[tuple[Line, int, int]]:
    """The bisectors that meet the hull of the window's points, each with its pair of places."""
    heights = [
        [x * (x - 2 * u) + y * (y - 2 * v) for u, v in window] for (x, y), _, _ in places
    ]  # the squared distances, less a part that is the same for all
    for (i, one), (j, other) in combinations(enumerate(heights), 2):
        if any(map(le, one, other)) and any(map(le, other, one)):
            yield Line.bisecting(places[i].point, places[j].point), i, j


def ties_in(patch: Patch) -> Ties:
    """The bisectors across the patch's box. Places are numbered one contest after another."""
    window = window_of(patch)
    ties: Ties = {}
    offset = 0
    for places, _ in patch.contests:
        for line, i, j in bisectors(places, window):
            ties.setdefault(line, []).append((offset + i, offset + j))
        offset += len(places)
    return ties


def window_of(patch: Patch) -> tuple[Vertex, ...]:
    """The corners of the patch's bounding box."""
    return Box.around(vertex for ring in patch.rings for vertex in ring).corners()
