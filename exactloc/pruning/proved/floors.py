"""Lower bounds that follow from a criterion's form at the centre of a box."""

import numpy as np

from exactloc.boxes.arrays import Flags, Floats
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.centres import AtCentres
from exactloc.pruning.proved.squares import Squares


def least_on_box(centres: AtCentres, value: Floats, gradient: Floats) -> Floats:
    """At most the least, on each box, of a form that has this value and gradient at the centre.

    Along each axis it falls by |g|·t - A·t² in a step of t, which is greatest at t = |g| / 2A if A
    is positive and that is inside the box, and otherwise at the box's side.
    """
    a = allowances.safe_curvature(centres.contests.criterion.a)
    steepness, reach = np.abs(gradient), centres.squares.reach
    steps = np.minimum(steepness, 2 * a * reach) / (2 * a) if a > 0 else reach
    least: Floats = value + ((a * steps - steepness) * steps).sum(axis=0)
    return least - allowances.for_floor(centres.allowance)


def first_floors(centres: AtCentres) -> Floats:
    """Those that need no ranks: where the criterion is nowhere below the centre's form."""
    contests, rows = centres.contests, centres.squares.rows
    is_one_form = (contests.unsettled.sizes[rows] == 0) & (contests.waiting.sizes[rows] == 0)
    is_bounded = is_one_form | contests.criterion.is_greatest_of_its_forms
    return np.where(is_bounded, least_on_box(centres, centres.value, centres.gradient), -np.inf)


def floors_elsewhere(centres: AtCentres, others: Squares, feasible: Flags) -> tuple[Floats, Flags]:
    """For a criterion that is the greatest of its forms: floors on any other boxes, and whether
    each is *uphill* from one of the `feasible` centres, and so worse all over than that centre.

    The arrays in here have a row for each of the others, and a column for each centre.
    """
    criterion = centres.contests.criterion
    a, power = allowances.safe_curvature(criterion.a), criterion.power
    offsets = np.array(
        [others.x[:, None] - centres.squares.x, others.y[:, None] - centres.squares.y]
    )
    gradient, low, high = centres.gradient[:, None], offsets - others.reach, offsets + others.reach
    if a > 0:
        steps = np.clip(-gradient / (2 * a), low, high)
    else:
        steps = np.where(2 * a * offsets + gradient > 0, low, high)
    rise = ((a * steps + gradient) * steps).sum(axis=0)

    span = np.abs(offsets).sum(axis=0) + 2 * others.reach
    radius = centres.radius + span
    allowance = allowances.for_floor_elsewhere(criterion.value_allowance(radius))
    floors = (centres.value + rise - allowance).max(axis=1)

    disorder = allowances.for_disorder(criterion.weights.total_size, radius, power)
    doubt = allowances.for_rise(criterion.relative_allowance, radius, power, span)
    return floors, (feasible & (rise > disorder + doubt)).any(axis=1)
