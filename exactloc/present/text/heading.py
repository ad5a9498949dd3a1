"""The top of a summary: what was asked, and why the answer may mislead."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import compress

from exactloc.errors import option, printable
from exactloc.exact.display import decimal_text
from exactloc.geometry.kernel.primitives import Box, Location
from exactloc.geometry.kernel.rings import contains
from exactloc.geometry.sets.region import hull_of
from exactloc.model.inhabitants import Inhabitants
from exactloc.model.problem import Problem
from exactloc.model.projection import crs_of
from exactloc.present.measuring.nearby import groups_in_use, inhabited_sites
from exactloc.present.text.distances import distance_lines
from exactloc.present.text.land_use import forbidden_lines, parcel_lines
from exactloc.present.text.readings import Reader, requirement_texts
from exactloc.present.text.words import counted, short_name, shortened, value_text, wrapped


def heading(problem: Problem, optimal: Sequence[Iterable[Location]], claim: str) -> Iterator[str]:
    """`optimal` has some optimal points for each criterion. `claim` says what holds of the
    result."""
    yield _sites_and_region(problem)
    yield from forbidden_lines(problem)
    yield from parcel_lines(problem)
    yield from projection_lines(problem, claim)
    yield from distance_lines(problem)
    groups = [
        f"{shortened(name)}, {_people(group)} at {counted(sum(map(bool, group.counts)), 'site')}"
        for name, group in groups_in_use(problem).items()
        if name is not None
    ]
    if groups:
        yield from wrapped(f"Groups: {'; '.join(groups)}.")
    yield from data_lines(problem.left_out, problem.cautions)
    yield from island_warning(problem, optimal)


def data_lines(left_out: Iterable[str], cautions: Iterable[str]) -> Iterator[str]:
    yield from (f"Left out: {printable(text)}" for text in left_out)
    yield from (f"Warning: {printable(text)}" for text in cautions)


def island_warning(problem: Problem, optimal: Sequence[Iterable[Location]]) -> Iterator[str]:
    if names := _optimal_where_no_site_is(problem, optimal):
        yield from wrapped(
            f"Warning: an optimum of {' and of '.join(names)} is on a part of the region that "
            f"holds no site. If that is an island, {option('inhabited_parts', True)} leaves it out."
        )


def question(problem: Problem, readers: Sequence[Reader]) -> Iterator[str]:
    """What each criterion means here, and what is required."""
    if readers:
        yield "Criteria"
    for reader in readers:
        yield from wrapped(f"  {reader.name} is {reader.meaning}; {reader.preference}.", "    ")
    if problem.requirements:
        yield from wrapped(f"Required: {'; '.join(requirement_texts(problem))}.")


def _people(group: Inhabitants) -> str:
    if group.unit == 1:
        return counted(group.total, "inhabitant")
    return f"a total weight of {decimal_text(group.total * group.unit, 15)}"


def _sites_and_region(problem: Problem) -> str:
    words = counted(len(problem.sites), "site")
    sites = inhabited_sites(problem)
    if None in groups_in_use(problem) and set(problem.populations) != {1}:
        words += f" with {_people(problem.inhabitants)}"
    if empty := len(problem.sites) - len(sites):
        words += f" ({counted(empty, 'site')} of population 0 left out)"
    if problem.is_on_the_plane:
        return f"{words}; the region is the whole plane."
    ring, *others = problem.region.rings
    shape = f"has {counted(len(problem.region.polygons), 'part')}"
    if not others and set(ring) <= set(sites) and ring == hull_of(sites):
        shape = "is their convex hull"
    vertices = counted(sum(map(len, problem.region.rings)), "vertex")
    return f"{words}; the region {shape}, with {vertices}."


def projection_lines(problem: Problem, claim: str) -> Iterator[str]:
    if projection := problem.projection:
        crs = crs_of(projection.crs)
        unit = crs.axis_info[0].unit_name
        yield f"Projection: {printable(projection.crs if len(projection.crs) < 120 else crs.name)}"
        grid = f", rounded to {value_text(projection.grid)} {unit}" if projection.grid else ""
        percentage = 100 * projection.distortion
        size = decimal_text(percentage, 2) if percentage < 99 else f"{float(percentage):.0f}"
        yield f"Its worst distortion of scale is {size}%."
        units = f"{unit}s".replace("foots", "feet")
        yield f"{claim} for the projected data, in {units}{grid}."


def _optimal_where_no_site_is(problem: Problem, optimal: Sequence[Iterable[Location]]) -> list[str]:
    """The criteria with an optimum on a part that holds no site, if another part holds one."""
    polygons = problem.region.polygons
    if len(polygons) == 1:
        return []
    boxes = [Box.around(rings[0]) for rings in polygons]
    of_shapes = set(compress(problem.sites, problem.shapes or ()))  # which are on no one part
    sites = [site for site in inhabited_sites(problem) if site not in of_shapes]

    def holds(index: int, point: Location) -> bool:
        return boxes[index].holds(point) and contains(polygons[index], point)

    @cache
    def is_inhabited(index: int) -> bool:
        return any(holds(index, site) for site in sites)

    def is_remote(point: Location) -> bool:
        return not any(holds(i, point) and is_inhabited(i) for i in range(len(polygons)))

    names = [
        short_name(criterion)
        for criterion, points in zip(problem.criteria, optimal, strict=True)
        if any(map(is_remote, points))
    ]
    largest_first = sorted(range(len(polygons)), key=lambda index: -len(polygons[index][0]))
    return names if names and any(map(is_inhabited, largest_first)) else []
