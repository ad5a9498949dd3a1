"""Whole problems of a stated kind, many of which break the paper's assumptions on purpose."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from gmpy2 import mpq

from exactloc.cells.subdivision import subdivide
from exactloc.errors import InputError, option, unknown
from exactloc.exact.surd import ZERO
from exactloc.generators.scales import SCALES
from exactloc.generators.shapes import Pick, any_ball, on_bisector, one_of
from exactloc.generators.traps import trap
from exactloc.geometry.kernel.primitives import Line, Vertex, turn
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.region import Region
from exactloc.model.criteria import Criterion, greatest
from exactloc.model.distances.distance import Distance
from exactloc.model.distances.reading import distance_for, read_distance
from exactloc.model.problem import Problem
from exactloc.model.stating.stated_region import PLANE
from exactloc.model.table import TABLE
from exactloc.solvers.general_position import contours_cross, optima_are_unique
from exactloc.solvers.methods import optima_on

NAMES = (*TABLE, "weights")
_CONVEX_FOR_GAUGES = ("weber", "center", "k-centrum", "cent-dian", "weights")
CONVEX_NAMES = (*_CONVEX_FOR_GAUGES, "mean-difference", "range")

ANY_BALL, SYMMETRIC_BALL = MANY_BALLS = "polygonal", "symmetric"

_MAX_TRIES = 2_000


@dataclass(frozen=True, kw_only=True)
class Kind:
    """Which problems to make. The manual's page on testing describes each field."""

    min_sites: int = 1
    max_sites: int = 5
    min_criteria: int = 1
    max_criteria: int = 2
    criteria: tuple[str, ...] = NAMES
    populations: bool = True
    convex_criteria: bool = False
    convex_region: bool = False
    general_position: bool = False
    box_region: bool = False
    scale: str = "small"
    distance: str | Ring = "squared"
    site_scales: bool = False
    region: bool = True

    def __post_init__(self) -> None:
        if not self.region and self.box_region:
            raise InputError(f"{option('box_region', True)} needs a region")
        if self.distance not in MANY_BALLS:
            object.__setattr__(self, "distance", read_distance(self.distance))
        if self.site_scales and not self.metric.takes_scales:
            raise InputError(
                f"{option('site_scales', True)} needs a {option('distance')} that is not squared"
            )
        if self.scale not in SCALES:
            raise unknown("scale", self.scale, SCALES)
        for name in self.criteria:
            if name not in NAMES:
                raise unknown("criterion name", name, NAMES)
        for noun in ("sites", "criteria"):
            least, most = getattr(self, f"min_{noun}"), getattr(self, f"max_{noun}")
            if not 1 <= least <= most:
                raise InputError(f"need 1 <= min_{noun} <= max_{noun}, not {least} and {most}")
        if not self.names:
            needed = "is always convex" if self.region else "will do: with no region they must pull"
            raise InputError(f"none of the criteria {list(self.criteria)} {needed}")

    @staticmethod
    def names_from(names: Sequence[str] | None) -> tuple[str, ...]:
        """The field `criteria`, from a user's argument."""
        if names is None:
            return NAMES
        return (names,) if isinstance(names, str) else tuple(names)

    @property
    def metric(self) -> Distance:
        """Its distance; or if any ball will do, one of them."""
        return distance_for("rectilinear" if self.distance in MANY_BALLS else self.distance)

    @property
    def names(self) -> list[str]:
        convex = CONVEX_NAMES if self.metric.is_one_form else _CONVEX_FOR_GAUGES
        names = [name for name in self.criteria if name in convex or not self.convex_criteria]
        return [n for n in names if self.region or n == "weights" or TABLE[n].kind == "pull"]

    def admits(self, problem: Problem) -> bool:
        return (
            self.min_sites <= len(problem.sites) <= self.max_sites
            and self.min_criteria <= len(problem.criteria) <= self.max_criteria
            and all(map(self._admits_criterion, problem.criteria))
            and (self.populations or set(problem.populations) == {1})
            and self._admits_distance(problem)
            and problem.is_on_the_plane != self.region
            and (self.site_scales or not problem.scales)
            and (problem.region.is_convex or not self.convex_region)
            and (not self.box_region or _is_a_box(problem.region))
            and _fits_doubles(problem)
            and (not self.general_position or _in_general_position(problem))
        )

    def _admits_distance(self, problem: Problem) -> bool:
        if self.distance not in MANY_BALLS:
            return problem.distance == self.distance
        normals = set(problem.metric.normals)
        is_symmetric = normals == {(-a, -b) for a, b in normals}
        return problem.metric.has_rays and (is_symmetric or self.distance == ANY_BALL)

    def _admits_criterion(self, criterion: Criterion) -> bool:
        if criterion.name == "weights" and self.convex_criteria:
            weights = list(criterion.parameters)
            least = sum(weights) if self.metric.is_one_form else weights[0]
            if weights != sorted(weights) or least < 0:
                return False
        return criterion.name in self.names


def make_criterion(pick: Pick, inhabitants: int, kind: Kind) -> Criterion:
    named = [name for name in kind.names if name != "weights"]
    names = kind.names
    if "weights" in names:  # which is then four times as likely as any other
        names = [*names, "weights", "weights", "weights"]
    name = one_of(pick, named if named and _is_a_crowd(inhabitants, kind) else names)
    if name == "weights":
        weights = [one_of(pick, SCALES[kind.scale].weights) for _ in range(inhabitants)]
        if not kind.region:
            weights = [abs(mpq(weight)) for weight in weights]
            weights[-1] = weights[-1] or 1
        if kind.convex_criteria:  # rising, with a sum that is often exactly zero
            weights = sorted(weights if kind.metric.is_one_form else map(abs, map(mpq, weights)))
            weights[-1] -= min(sum(weights, ZERO), ZERO)
        return Criterion(weights)
    letter = TABLE[name].parameter
    if letter == "W":
        return Criterion(f"{name}:{one_of(pick, ['1/2', '1/4', '0', '1'])}")
    if letter:
        least = 1 if letter == "K" else 0
        return Criterion(f"{name}:{pick(least, greatest(name, inhabitants))}")
    return Criterion(name)


def make_problem(pick: Pick, kind: Kind) -> Problem:
    """A problem that is usually of the kind. The caller checks it with `Kind.admits`."""
    scale = SCALES[kind.scale](pick)
    fewest = kind.min_sites
    if kind.general_position:
        fewest = min(max(fewest, 3), kind.max_sites)
    sites = scale.sites(pick(fewest, kind.max_sites), kind.general_position)
    populations = scale.populations(len(sites)) if kind.populations else [1] * len(sites)
    weights = None
    if not (kind.metric.has_forms or kind.general_position) and pick(0, 1):
        sites, weights = trap(pick, sites)
    as_scales = kind.site_scales and weights and (not kind.populations or pick(0, 1))
    if weights and kind.populations and not as_scales:
        populations = weights
    if set(kind.names) == {"weights"} and _is_a_crowd(sum(populations), kind):
        populations = [1] * len(sites)
    is_free = not (kind.general_position or kind.box_region)
    region: Region | str
    if not kind.region:
        region = PLANE
    elif is_free and sites[0] != sites[-1] and pick(0, 7) == 7:
        region = on_bisector(pick, sites[-1], sites[0])
    else:
        region = scale.region(kind.convex_region, kind.box_region)
    criteria = _make_criteria(pick, sum(populations), kind)
    distance = kind.distance
    if distance in MANY_BALLS:
        distance = any_ball(pick, symmetric=distance == SYMMETRIC_BALL)
    scales: Sequence[int | mpq] | None = weights if as_scales else None
    if kind.site_scales and not as_scales and pick(0, 1):
        scales = [one_of(pick, scale.scales) for _ in sites]
    return Problem(
        sites, criteria, region, populations=populations, distance=distance, scales=scales
    )


def _make_criteria(pick: Pick, inhabitants: int, kind: Kind) -> list[Criterion]:
    criteria: list[Criterion] = []
    has_lists = "weights" in kind.names and not _is_a_crowd(inhabitants, kind)
    for _ in range(pick(kind.min_criteria, kind.max_criteria)):
        if criteria and has_lists and not kind.general_position and pick(0, 5) == 5:
            criteria.append(_kindred(pick, criteria[-1].weights(inhabitants), kind))
        else:
            criteria.append(make_criterion(pick, inhabitants, kind))
    return criteria


def _is_a_crowd(inhabitants: int, kind: Kind) -> bool:
    """Whether there are too many to give each a weight."""
    has_large_populations = kind.scale != "small" or not kind.metric.has_forms
    return has_large_populations and inhabitants > max(99, kind.max_sites)


def _is_a_box(region: Region) -> bool:
    return region.rings == [region.bounds.corners()]


def _kindred(pick: Pick, weights: tuple[mpq, ...], kind: Kind) -> Criterion:
    """A criterion that shares its contours with the one given, on all cells or on some."""
    if kind.convex_criteria or not kind.region:
        return Criterion([2 * weight for weight in weights])
    factor = one_of(pick, [-1, -2, 1])
    related = [factor * weight for weight in weights]
    if len(related) > 2 and pick(0, 1):  # this cancels where evenly spaced sites come in a row
        start = pick(0, len(related) - 3)
        for offset, change in enumerate(one_of(pick, [(1, -2, 1), (-1, 2, -1), (-2, 1, 1)])):
            related[start + offset] += change
    return Criterion(related)


def random_problem(seed: object, kind: Kind) -> Problem:
    """The problem of this kind that the seed stands for, on any machine."""
    pick = random.Random(str(seed)).randint
    for _ in range(_MAX_TRIES):
        problem = make_problem(pick, kind)
        if kind.admits(problem):
            return problem
    raise InputError(f"no problem of the kind asked for turned up in {_MAX_TRIES:,} tries")


def numbers_in(problem: Problem) -> Iterator[mpq]:
    ball = () if isinstance(problem.distance, str) else problem.distance
    yield from problem.scales or ()
    rings = [] if problem.is_on_the_plane else problem.region.rings
    for points in (problem.sites, ball, *rings):
        for point in points:
            yield from point
    for criterion in problem.criteria:
        yield from criterion.parameters


def _fits_doubles(problem: Problem) -> bool:
    return all(mpq(float(value)) == value for value in numbers_in(problem))


def sites_in_general_position(sites: Sequence[Vertex]) -> bool:
    """No two alike, no three on a line and no four on a circle."""
    if len(set(sites)) < len(sites) or not all(turn(*three) for three in combinations(sites, 3)):
        return False
    for first, *others in combinations(sites, 4):
        (a, b, c), (d, e, f), (g, h, i) = (Line.bisecting(first, other) for other in others)
        if a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) == 0:  # concurrent
            return False
    return True


def _in_general_position(problem: Problem) -> bool:
    if not sites_in_general_position(problem.sites):
        return False
    if not problem.metric.has_forms:  # the paper's assumptions are about cells
        return True
    graph = subdivide(problem)
    crossing = contours_cross([(range(len(problem.criteria)), graph)], whole_region=True)
    return bool(crossing.holds and optima_are_unique(optima_on([graph], problem)).holds)
