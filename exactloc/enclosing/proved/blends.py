"""The one kind of certificate that the search uses: a blend of planes, at an outline's vertices.

Let each plane be below its criterion on a box. Then any blend of the planes, with no negative
weight, is below the same blend of the criteria. It is itself a plane, so it is least at a vertex of
the outline. A requirement joins in as its planes less its bound, which are at most 0 at every
feasible point. Nothing here depends on how the weights were chosen.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactloc.exact.reals import Precision, Reals

MOST_PLANES = 5
"""The allowance is for a blend of so many, and no best blend needs more."""


class Blended(NamedTuple):
    """At every feasible point of each box, Σ weights[q]·F_q is at least the floor."""

    weights: Reals
    """Indexed by criterion and box."""
    floor: Reals


def as_weights(guess: Reals, precision: Precision) -> Reals:
    """Whatever was guessed, each is 0 or from 2⁻¹⁰⁰ to 2¹⁰⁰, and has the precision's bits."""
    return precision.array(np.where(guess >= 2.0**-100, np.minimum(guess, 2.0**100), 0))


def blended(
    criteria: Sequence[Reals], excesses: Sequence[Reals], guess: Reals, precision: Precision
) -> Blended:
    """The heights are indexed by box, plane and vertex. `guess` has a weight for each box and
    plane, first those of the criteria and then those of the requirements' excesses."""
    heights = np.concatenate([*criteria, *excesses], axis=1)
    weights = as_weights(guess, precision)
    if weights.shape[1] > MOST_PLANES:
        np.put_along_axis(weights, weights.argsort(axis=1)[:, :-MOST_PLANES], 0, axis=1)
    floor = (weights[:, :, None] * heights).sum(axis=1).min(axis=1)
    ends = np.cumsum([own.shape[1] for own in criteria])
    return Blended(
        np.array([own.sum(axis=1) for own in np.split(weights, ends, axis=1)[:-1]]), floor
    )
