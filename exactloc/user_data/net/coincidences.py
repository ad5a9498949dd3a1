"""Sites whose numbers sum up those of the sites just before them, and the chance that it is luck.

The chances are rough. A column's numbers are taken to be multiples of some *grain*, such as 1,000
if all are round thousands, and to be as likely to hit one multiple as another nearby.
"""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

WEIGHT = "weight is the sum"
SUM = "coordinates are the sum"
MEAN = "coordinates are the mean"

WEIGHT_DIGITS = 13
"""Weights are scaled to whole numbers whose sum has so many. A spreadsheet's sums have no more."""

_ROUNDING_OF_A_SUM = 20
_NOISE_IN_WEIGHTS = 2_000
"""Both are in the last of those digits."""
_NOISE_IN_COORDINATES = 1e-11
_MIDDLE_ON_PURPOSE = 1_000
"""How much likelier than by luck a site, such as a depot, is at the mean of the others."""


class Site(NamedTuple):
    number: int
    """Its index in the layer."""
    x: float
    y: float
    digit: float
    """The worth of its coordinates' last digit, or more."""
    weight: int
    """0 if the sites have no weights."""


class Coincidence(NamedTuple):
    start: int
    end: int
    """The site at `end` sums up the run from `start` to just before it."""
    chance: float
    sign: str


def coincidences(sites: Sequence[Site]) -> Iterator[Coincidence]:
    """In the order of their ends."""
    by_weight, by_place = set(_runs_by_weight(sites)), dict(_runs_by_place(sites))
    for end, start in sorted(by_weight | by_place.keys()):
        if end - start == 1:
            yield Coincidence(start, end, 1, WEIGHT)  # a province may have one town
            continue
        site, run = sites[end], sites[start:end]
        sign = by_place.get((end, start))
        chance = _chance_of_the_place(site, run) if sign else 1
        weights = [own.weight for own in run]
        if (end, start) in by_weight:
            sign = WEIGHT
            chance *= _grain(weights, _NOISE_IN_WEIGHTS) * len(run) / site.weight
        elif sign == MEAN:
            chance *= _chance_of_a_mean_weight(site.weight, weights)
        assert sign
        yield Coincidence(start, end, min(chance, 1), sign)


def _runs_by_weight(sites: Sequence[Site]) -> Iterator[tuple[int, int]]:
    """The end and the start of each."""
    if len({site.weight for site in sites}) < 2:
        return
    before = [0, *accumulate(site.weight for site in sites)]
    for end, site in enumerate(sites):
        wanted = before[end] - site.weight
        start = bisect_left(before, wanted - _ROUNDING_OF_A_SUM, hi=end)
        if start < end and before[start] <= wanted + _ROUNDING_OF_A_SUM:
            yield end, start


def _runs_by_place(sites: Sequence[Site]) -> Iterator[tuple[tuple[int, int], str]]:
    """Only those that start at the first site, or just after another such run's end."""
    start = 0
    x_sum = y_sum = 0.0
    for end, (_, x, y, digit, _) in enumerate(sites):
        count = end - start
        slack = digit / 2 + _NOISE_IN_COORDINATES * (abs(x) + abs(y))
        if count > 1 and abs(x - x_sum / count) <= slack and abs(y - y_sum / count) <= slack:
            sign = MEAN
        elif count > 1 and abs(x - x_sum) <= slack and abs(y - y_sum) <= slack:
            sign = SUM
        else:
            x_sum += x
            y_sum += y
            continue
        yield (end, start), sign
        start = end + 1
        x_sum = y_sum = 0.0


def _chance_of_the_place(site: Site, run: Sequence[Site]) -> float:
    chance = 1.0
    for own, others in ((site.x, [s.x for s in run]), (site.y, [s.y for s in run])):
        noise = _NOISE_IN_COORDINATES * max(map(abs, others))
        grain = max(_grain([own, *others], 1_000 * noise), site.digit, noise)
        chance *= _share(grain, others)
    return chance


def _chance_of_a_mean_weight(weight: int, others: Sequence[int]) -> float:
    grain = _grain([weight, *others], _NOISE_IN_WEIGHTS)
    if weight and abs(weight - sum(others) / len(others)) <= grain / 2 < max(others) - min(others):
        return _share(grain, others)
    return _MIDDLE_ON_PURPOSE


def _share(grain: float, values: Sequence[float]) -> float:
    """The chance of hitting one multiple of the grain, in the middle half of the values' range."""
    span = (max(values) - min(values)) / 2
    return grain / span if span > grain else 1


def _grain(values: Iterable[float], noise: float) -> float:
    """Their greatest common divisor, but for noise. So 1/7 and 3/7, as decimals, still have 1/7."""
    grain = 0.0
    for value in values:
        remainder = abs(value)
        while remainder > noise:
            grain, remainder = remainder, abs(math.remainder(grain, remainder))
    return grain
