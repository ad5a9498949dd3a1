"""The paper's Table 1: fifteen families of criteria, each as runs of weights.

Populations that are not whole are counted in small equal units of mass, so that every site has a
whole number of them. A sum then weighs each unit by its mass, and "the farthest" is the last unit,
whatever its mass. Where populations are whole the unit is 1, and these are the paper's weights.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactloc.exact.surd import ONE, ZERO, floor
from exactloc.model.weights import Run


class Family(NamedTuple):
    """A row of Table 1."""

    parameter: str
    """The letter that stands for its parameter, or nothing."""
    kind: str
    meaning: str
    runs: Callable[[int, Any, mpq], list[Run]]
    """From the number of units, the parameter (K, N and M in units), and the mass of one unit."""


def _span(n: int, start: mpq | int, end: mpq | int, weight: mpq) -> list[Run]:
    """This weight from one position to another. A unit that is partly covered gets that part."""
    below = [floor(mpq(position)) for position in (start, end)]
    above = [-floor(mpq(-position)) for position in (start, end)]
    runs = []
    for low, high in pairwise(sorted({0, n, *below, *above})):
        covered = max(min(mpq(high), end) - max(mpq(low), start), 0)
        runs.append(Run(high - low, weight * covered / (high - low)))
    return runs


def _nearest_after(n: int, ignored: mpq | int, weight: mpq) -> list[Run]:
    """This weight on the first unit that has mass left."""
    skipped = floor(mpq(ignored))
    return _span(n, skipped, skipped + 1, weight)


def _range(n: int, ignored: mpq | int) -> list[Run]:
    m = floor(mpq(ignored))
    if n == 2 * m + 1:  # one unit is both the farthest and the nearest
        return [Run(n, ZERO)]
    return [Run(m, ZERO), Run(1, -ONE), Run(n - 2 * m - 2, ZERO), Run(1, ONE), Run(m, ZERO)]


TABLE: dict[str, Family] = {
    "weber": Family("", "pull", "the sum over all inhabitants", lambda n, _, u: [Run(n, u)]),
    "center": Family(
        "", "pull", "the farthest inhabitant", lambda n, _, u: _span(n, n - 1, n, ONE)
    ),
    "k-centrum": Family(
        "K", "pull", "the sum over the K farthest", lambda n, k, u: _span(n, n - k, n, u)
    ),
    "cent-dian": Family(
        "W",
        "pull",
        "the farthest, plus W times the others",
        lambda n, w, u: [Run(n - 1, w * u), Run(1, w * u + 1 - w)],
    ),
    "partial-center": Family(
        "N",
        "pull",
        "the farthest, once the N farthest are ignored",
        lambda n, m, u: _nearest_after(n, m, ONE)[::-1],
    ),
    "trimmed-mean": Family(
        "M",
        "pull",
        "the sum over all but the M nearest and the M farthest",
        lambda n, m, u: _span(n, m, n - m, u),
    ),
    "anti-weber": Family("", "push", "minus the sum over all", lambda n, _, u: [Run(n, -u)]),
    "anticenter": Family("", "push", "minus the nearest", lambda n, _, u: _span(n, 0, 1, -ONE)),
    "anti-k-centrum": Family(
        "K", "push", "minus the sum over the K nearest", lambda n, k, u: _span(n, 0, k, -u)
    ),
    "anticenter-maxian": Family(
        "W",
        "push",
        "minus the nearest, minus W times the others",
        lambda n, w, u: [Run(1, w - 1 - w * u), Run(n - 1, -w * u)],
    ),
    "partial-anticenter": Family(
        "N",
        "push",
        "minus the nearest, once the N nearest are ignored",
        lambda n, m, u: _nearest_after(n, m, -ONE),
    ),
    "anti-trimmed-mean": Family(
        "M",
        "push",
        "minus the sum over all but the M nearest and the M farthest",
        lambda n, m, u: _span(n, m, n - m, -u),
    ),
    "mean-difference": Family(
        "",
        "equity",
        "the sum of the differences over all pairs",
        lambda n, _, u: [Run(n, (1 - n) * u * u, 2 * u * u)],
    ),
    "range": Family("", "equity", "the farthest minus the nearest", lambda n, _, u: _range(n, 0)),
    "trimmed-range": Family(
        "M",
        "equity",
        "the range, once the M nearest and the M farthest are ignored",
        lambda n, m, u: _range(n, m),
    ),
}

_WEBER = (
    "'weber', the sum of the distances. If they are squared, as by default, it is least at the "
    "centre of gravity"
)

WORDS_FOR_COVERAGE = ("coverage", "cover", "covering", "maxcover", "maxcoverage", "mclp", "within")

OTHER_WORDS = {
    word: meant
    for words, meant in {
        "centroid mean average gravity centerofgravity centerofmass barycenter": _WEBER,
        "median 1median pmedian geometricmedian minisum minsum sum total fermat fermatweber": (
            f"{_WEBER}, and not at the point of least plain distance; or "
            "'partial-center:50%', the median inhabitant's distance"
        ),
        "minimax minmax max farthest furthest worst 1center pcenter circumcenter": "'center'",
        "maximin maxmin nearest obnoxious largestemptycircle": "'anticenter'",
        "maxisum maxsum maxian antimedian": "'anti-weber'",
        "gini equity fairness inequality envy": "'mean-difference', or 'range'",
        "spread annulus": "'range'",
        "cvar kcentra": "'k-centrum:10%', for the farthest tenth",
        "quantile percentile": "'partial-center:10%', for the 90th percentile",
    }.items()
    for word in words.split()
}
"""What people mean by the usual words, which are given here without case, hyphens or spaces."""
