"""Every allowance for rounding that pruning makes. The manual's page on pruning derives each.

The symbols are the manual's:

    u   a double's unit roundoff
    R   `radius`: at least every coordinate and every distance concerned, for one box
    k   `power`: 2 for squared distances, and 1 for a gauge
    W   `total_size`: at least the sum of the sizes of the sites' weights
    s   `terms`: the number of sites, plus the number of runs of weights
"""

from typing import Any

import numpy as np

from exactloc.boxes.arrays import Floats

UNIT_ROUNDOFF = 2.0**-53

DISTANCE = 32 * UNIT_ROUNDOFF
VALUE = 32 * UNIT_ROUNDOFF
DISORDER = 32 * UNIT_ROUNDOFF
VARIATION = 8 * UNIT_ROUNDOFF
DIRECTION = 16 * UNIT_ROUNDOFF
CORNER = 4 * UNIT_ROUNDOFF
LEVEL = 4 * UNIT_ROUNDOFF
SUM_OF_SIZES = 2.0**-20
UNDERFLOW = 2.0**-900
LEAST_CURVATURE = 2.0**-200

# These are multiples of E, the allowance on a value.
GRADIENT = 2
FLOOR = 3
FLOOR_ELSEWHERE = 4
UPHILL = 4
BLEND = 4


def for_distance(radius: Floats, power: int) -> Floats:
    """δ: more than the error of one site's distance, anywhere in the box."""
    return DISTANCE * radius**power + UNDERFLOW


def relative_to_radius(terms: int, total_size: float) -> float:
    """E / Rᵏ, which is the same on every box."""
    return VALUE * (terms + 64) * total_size


def for_value(relative: float, radius: Floats, power: int) -> Floats:
    """E: more than the error of a criterion's value at a point."""
    return relative * radius**power + UNDERFLOW


def for_gradient(relative: float, radius: Floats, power: int) -> Floats:
    """2E / R: more than the error of either coordinate of its gradient."""
    return GRADIENT * relative * radius ** (power - 1) + UNDERFLOW


def for_floor(value_allowance: Floats) -> Floats:
    """For a lower bound on the box whose centre gave the value and the gradient."""
    return FLOOR * value_allowance


def for_floor_elsewhere(value_allowance: Floats) -> Floats:
    """For a lower bound on another box. E must be for an R that reaches that box too."""
    return FLOOR_ELSEWHERE * value_allowance


def for_blend(value_allowance: Floats) -> Floats:
    """For each criterion's part in a lower bound on λ·F + G."""
    return BLEND * value_allowance


def for_disorder(total_size: float, radius: Floats, power: int) -> Floats:
    """More than a criterion with rising weights is above the form of the computed order."""
    return DISORDER * total_size * radius**power + UNDERFLOW


def for_rise(relative: float, radius: Floats, power: int, span: Floats) -> Floats:
    """More than the error of a form's rise along a step whose coordinates' sizes sum to `span`."""
    return UPHILL * relative * radius ** (power - 1) * span


def for_variation(runs: int, total_variation: Floats) -> Floats:
    """More than is lost from a difference of two running sums of the steps between weights."""
    return VARIATION * runs * (total_variation + 1)


def rounded_up(sum_of_sizes: Floats) -> Floats:
    """At least the true sum of some terms, none negative, given their computed sum."""
    return (1 + SUM_OF_SIZES) * sum_of_sizes


def for_slope(sum_of_sizes: Floats) -> Floats:
    """More than the error of a slope along a direction, given the sizes of its terms."""
    return DIRECTION * sum_of_sizes + UNDERFLOW


def for_corner(weighted_f: Floats, g: Floats) -> Floats:
    """More than the error of λ·f + g."""
    allowance: Floats = CORNER * (np.abs(weighted_f) + np.abs(g)) + UNDERFLOW
    return allowance


def for_level(rounded: Any) -> Any:
    """More than the error of rounding an exact value."""
    return LEVEL * abs(rounded) + UNDERFLOW


def safe_curvature(a: float) -> float:
    """No more than A, and safe to divide by if it is positive."""
    if 0 < a <= LEAST_CURVATURE:
        return 0.0
    return a
