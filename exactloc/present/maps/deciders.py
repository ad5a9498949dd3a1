"""The sites that decide an optimum: those at the ranks that its criterion weighs.

For `center` they are the farthest, of which two or three usually tie. Floats find them, since they
are only ever named.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import Box, Location, as_vertex
from exactloc.geometry.sets.shape import vertices_of
from exactloc.model.inhabitants import Place
from exactloc.model.objective import Objective
from exactloc.present.measuring.float_distances import FloatDistances
from exactloc.present.measuring.nearby import Sketch, longer_side

_MOST = 6
"""More than so many are a crowd, and naming them would explain nothing."""
_TIED = 1e-6
"""As a share of the distance. An enclosure's best point is not quite the optimum."""


class Decider(NamedTuple):
    place: Place
    at: Location
    """The site or, of a shape, its point that is nearest to the optimum."""
    optimum: Location | None
    """None if an existing facility is the nearer, so that the new one cannot help it."""


def deciders(objective: Objective, optima: Sequence[Location]) -> list[Decider]:
    """There are none if every inhabitant counts, as for `weber`."""
    if len(optima) > _MOST or all(run.first or run.step for run in objective.weights.runs):
        return []
    group = objective.inhabitants
    box = Box.around(vertices_of(place.shape or place.point for place in group.places))
    sketch, size = Sketch(box), longer_side(box) or ONE
    capped, plain = (FloatDistances(own, sketch, size) for own in (group, group.without_caps))
    found = []
    for optimum in optima:
        distances, to_the_new = capped(sketch(optimum)), plain(sketch(optimum))
        indices = sorted(set(_weighed(objective, distances)))
        if len(indices) > _MOST:
            return []
        for index in indices:
            place = group.places[index]
            at = place.shape.nearest_to(as_vertex(optimum)) if place.shape else place.point
            is_served = to_the_new[index] <= distances[index] * (1 + _TIED)
            found.append(Decider(place, at, optimum if is_served else None))
    return found


def _weighed(objective: Objective, distances: Any) -> Iterator[int]:
    """The places that are as far as some inhabitant whose weight is not 0."""
    _, group, weights = objective
    order = distances.argsort().tolist()
    ends = list(accumulate(group.places[index].population for index in order))
    for start, run in zip(weights.starts, weights.runs, strict=False):
        if run.first or run.step:
            low, high = (
                order[bisect_right(ends, rank)] for rank in (start, start + run.length - 1)
            )
            is_as_far = distances >= distances[low] * (1 - _TIED)
            is_as_near = distances <= distances[high] * (1 + _TIED)
            yield from np.flatnonzero(is_as_far & is_as_near).tolist()
