"""The region as a caller states it, which may be "hull", "bbox" or "plane"."""

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from exactloc.errors import InputError, option, unknown
from exactloc.geometry.kernel.primitives import Box, Vertex
from exactloc.geometry.sets.region import Region, canonical_region, hull_of
from exactloc.model.criteria import Criterion, only_pulls
from exactloc.model.distances.distance import Distance

PLANE = "plane"
REGIONS = ("hull", "bbox", PLANE)


def read_region(
    region: object,
    sites: Iterable[Vertex],
    criteria: Sequence[Criterion],
    distance: Distance,
    has_caps: bool = False,
) -> Region:
    """Sites on one line have no hull. But if every criterion only pulls, each point off their
    hull is beaten by the nearest on it, so a box round them gives the same answer. For a gauge
    that holds only if the hull is one point."""
    if not isinstance(region, str):
        return Region(region)
    if region not in REGIONS:
        raise unknown("region", region, REGIONS)
    if region == PLANE:
        return _box_for_the_plane(sites, criteria, distance)
    ring = hull_of(sites if region == "hull" else Box.around(sites).corners())
    if len(ring) < 3:
        is_in_the_hull = (len(ring) == 1 or distance.pulls_into_the_hull) and not has_caps
        if not (is_in_the_hull and all(map(only_pulls, criteria))):
            shape = "convex hull" if region == "hull" else "bounding box"
            raise InputError(f"the sites' {shape} has no area; give a region ({option('region')})")
        box = Box.around(ring)
        margin = max(box.right - box.left, box.top - box.bottom) / 4 or mpq(1)
        ring = box.grown(margin).corners()
    return canonical_region(((ring,),))


def _box_for_the_plane(
    sites: Iterable[Vertex], criteria: Sequence[Criterion], distance: Distance
) -> Region:
    """Each point outside it is farther from every site than some point inside. So if every
    criterion only pulls, that point is beaten on all of them, and the box gives the whole plane's
    answer."""
    for criterion in criteria:
        if not only_pulls(criterion):
            raise InputError(
                f"{criterion} runs away on the whole plane: it has a negative weight or no "
                "positive one, so its best locations may be ever farther off. Give a region "
                f"({option('region')})"
            )
    box = Box.around(sites)
    side = max(box.right - box.left, box.top - box.bottom) or mpq(1)
    return canonical_region(((box.grown(distance.margin_of_the_plane(side)).corners(),),))
