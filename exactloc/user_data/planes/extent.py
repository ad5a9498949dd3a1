"""Where the sites are beside the region: in it, far from it, or in it only when swapped."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import compress

from gmpy2 import mpq

from exactloc.errors import InputError, first_few, notice, option, within
from exactloc.exact.surd import floor
from exactloc.geometry.kernel.primitives import Box, Point, Vertex
from exactloc.geometry.kernel.rings import ManyPoints, Ring
from exactloc.model.projection import as_floats, transform
from exactloc.user_data.layer import Axes, Layer, omission_text
from exactloc.user_data.planes.systems import is_geographic, swapped

_MOST_LISTED = 10
_MOST_SAMPLED = 2000


def inside(polygons: Sequence[Sequence[Ring]], points: Sequence[Vertex]) -> list[bool]:
    """Whether each point is in or on a polygon."""
    found = set[int]().union(*held_by(polygons, points))
    return [index in found for index in range(len(points))]


def held_by(polygons: Sequence[Sequence[Ring]], points: Sequence[Vertex]) -> Iterator[set[int]]:
    """For each polygon, the indices of the points in or on it."""
    many = ManyPoints(points)
    return (set(many.held_by(polygon)) for polygon in polygons)


def _turned_to(region: Layer, points: Sequence[Vertex]) -> Sequence[Vertex]:
    """In degrees, each point is moved to the turn that is nearest to the region's middle."""
    if not is_geographic(region):
        return points
    left, _, right, _ = Box.around(region.vertices())
    west = (left + right) / 2 - 180
    return [Point(x - 360 * floor((x - west) / 360), y) for x, y in points]


def _in_layer(region: Layer, points: Sequence[Vertex]) -> list[bool]:
    return inside(region.polygons, _turned_to(region, points))


def in_system_of(region: Layer, sites: Layer) -> tuple[Sequence[Vertex], list[bool]]:
    """Those sites that have a place in the region's own coordinates, and whether each has."""
    points = sites.vertices()
    has_place = [True] * len(points)
    if sites.crs and region.crs and sites.crs != region.crs:
        images = list(
            zip(*transform(sites.crs, region.crs, *as_floats(points), strict=False), strict=True)
        )
        has_place = [math.isfinite(x + y) for x, y in images]
        points = [Point(mpq(x), mpq(y)) for x, y in compress(images, has_place)]
    return _turned_to(region, points), has_place


def drop_sites_outside(sites: Layer, region: Layer) -> None:
    points, has_place = in_system_of(region, sites)
    verdicts = iter(inside(region.polygons, points))
    is_kept = [is_placed and next(verdicts) for is_placed in has_place]
    with within(sites.title):
        if not any(is_kept):
            raise InputError(f"no site is in {region.title}")
        if dropped := [index for index, is_in in enumerate(is_kept) if not is_in]:
            weights = {group: [own[i] for i in dropped] for group, own in sites.weights().items()}
            why = "that are outside the region"
            sites.leave_out(
                omission_text(dropped, len(is_kept), "site", why, weights, sites.site_text)
            )
    sites.keep_sites([index for index, is_in in enumerate(is_kept) if is_in])


def far_sites_advice(sites: Layer, region: Layer | None) -> str:
    """The sites that are over a quarter turn from the middle, and how to leave them out."""
    anchor = (region or sites).vertices()
    middle = math.degrees(cmath.phase(sum(cmath.rect(1, math.radians(x)) for x, _ in anchor)))
    gaps = [abs((float(x) - middle + 180) % 360 - 180) for x, _ in sites.vertices()]
    far = [index for index, gap in enumerate(gaps) if gap >= min(90, max(gaps))]
    remedy = f"{'' if region else 'a region and '}{option('drop_outside', True)}"
    return (
        f"Far from {'the region' if region else 'the rest'}, in {sites.title}: "
        f"{first_few(far, _MOST_LISTED, sites.site_text)}. Remove those, or give {remedy} to "
        "leave out every site that is outside the region"
    )


def check_together(sites: Layer, region: Layer) -> None:
    """Sites may lie outside the region. But if few are even near it, something may be amiss."""
    if sites.crs != region.crs and not (is_geographic(sites) and is_geographic(region)):
        return
    box = Box.around(region.vertices())
    left, bottom, right, top = box
    width, height = (right - left) / 4, (top - bottom) / 4
    near = Box(left - width, bottom - height, right + width, top + height)
    turns = (0, -360, 360) if is_geographic(sites) else (0,)

    def count(box: Box, points: Sequence[Vertex]) -> int:
        return sum(any(box.holds(Point(x + t, y)) for t in turns) for x, y in points)

    points = sites.vertices()
    if any(count(near, [point]) for point in points):
        sample = points[:: 1 + len(points) // _MOST_SAMPLED]
        if sites.crs and count(box, swapped(sample)) > count(box, sample):
            _caution_if_swapped(sites, region, sample)
        return
    exchanged = count(near, swapped(points))
    if is_geographic(sites) and 2 * exchanged > len(points):
        raise InputError(
            f"the axes of {sites.title} or of {region.title} seem to be swapped: the sites are "
            f"far from the region, but in it with longitude and latitude exchanged{_remedy(sites)}"
        )
    if is_geographic(sites) and Axes.PLANAR in (sites.axes, region.axes):
        raise InputError(
            f"{sites.title} and {region.title} seem to be in different systems: one has x and y, "
            f"the other degrees, and they are far apart. Name the system with {option('crs')}"
        )
    cause = "are the axes swapped?" if exchanged else "are they in different systems?"
    message = f"no site of {sites.title} is near {region.title}; {cause}"
    notice(message)
    if exchanged and sites.crs:
        sites.cautions.append(message)


def _caution_if_swapped(sites: Layer, region: Layer, sample: Sequence[Vertex]) -> None:
    here, exchanged = (sum(_in_layer(region, points)) for points in (sample, swapped(sample)))
    if 2 * exchanged > len(sample) and 4 * here < 3 * exchanged:
        with within(sites.title):
            sites.caution(
                f"its axes may be swapped: the region holds {here:,} of {len(sample):,} sites as "
                f"they are, and {exchanged:,} with the axes exchanged{_remedy(sites)}"
            )


def _remedy(sites: Layer) -> str:
    if not sites.axis_columns:
        return ""
    roles = ("lat", "lon") if is_geographic(sites) else ("y", "x")
    return f". To exchange the sites', give {sites.columns_as(*roles)}"
