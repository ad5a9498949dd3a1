"""Hypothesis strategies over the constructions in `exactloc.generators`."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from hypothesis import strategies as st

from exactloc.generators.problems import (
    Kind,
    make_criterion,
    make_problem,
    sites_in_general_position,
)
from exactloc.generators.scales import SCALES, Small
from exactloc.generators.shapes import Pick
from exactloc.geometry.kernel.primitives import Vertex
from exactloc.geometry.sets.region import Region
from exactloc.model.criteria import Criterion
from exactloc.model.problem import Problem

T = TypeVar("T")


@st.composite
def _made_by(draw: st.DrawFn, make: Callable[[Pick], T]) -> T:
    return make(lambda low, high: draw(st.integers(low, high)))


def sites(
    *, min_sites: int = 1, max_sites: int = 5, general_position: bool = False, scale: str = "small"
) -> st.SearchStrategy[list[Vertex]]:
    """Lists of sites: scattered, collinear, cocircular, on a grid, mirrored, repeated, or one
    unit in a double's last place from any of those. In general position they are none of these.
    """
    Kind(min_sites=min_sites, max_sites=max_sites, scale=scale)  # which checks them
    made = _made_by(
        lambda pick: _alone(scale, pick).sites(
            pick(min_sites, max_sites), general_position, 8 * max_sites
        )
    )
    return made.filter(sites_in_general_position) if general_position else made


def regions(
    *, convex: bool = False, box: bool = False, scale: str = "small"
) -> st.SearchStrategy[Region]:
    """Regions: boxes, convex, or also with notches, holes, islands and parts that touch."""
    Kind(scale=scale)
    return _made_by(lambda pick: _alone(scale, pick).region(convex, box))


def _alone(scale: str, pick: Pick) -> Small:
    """The scale in its plainest frame, so that sites and regions drawn apart lie together."""
    maker = SCALES[scale](min)
    maker.pick = pick
    return maker


def criteria(
    inhabitants: int,
    *,
    names: Sequence[str] | None = None,
    convex: bool = False,
    scale: str = "small",
    distance: Any = "squared",
) -> st.SearchStrategy[Criterion]:
    """Criteria for so many inhabitants, from the `names` of Table 1 and "weights".

    The `distance` decides which are convex.
    """
    kind = Kind(
        criteria=Kind.names_from(names), convex_criteria=convex, scale=scale, distance=distance
    )
    return _made_by(lambda pick: make_criterion(pick, inhabitants, kind))


def problems(
    *,
    min_sites: int = 1,
    max_sites: int = 5,
    min_criteria: int = 1,
    max_criteria: int = 2,
    criteria: Sequence[str] | None = None,
    populations: bool = True,
    convex_criteria: bool = False,
    convex_region: bool = False,
    general_position: bool = False,
    box_region: bool = False,
    scale: str = "small",
    distance: Any = "squared",
    site_scales: bool = False,
    region: bool = True,
) -> st.SearchStrategy[Problem]:
    """Whole problems. Some have a side of the region on a bisector, or break (a-1) or (a-2).

    With `general_position` the sites are in general position and both assumptions hold. `scale` is
    "small", "map" or "extreme". `distance` is any that `Problem` takes, or "polygonal" or
    "symmetric" for all manner of such balls. With `site_scales`, half of the problems have scales.
    Without `region` they are on the whole plane, and their criteria only pull.
    """
    kind = Kind(
        min_sites=min_sites,
        max_sites=max_sites,
        min_criteria=min_criteria,
        max_criteria=max_criteria,
        criteria=Kind.names_from(criteria),
        populations=populations,
        convex_criteria=convex_criteria,
        convex_region=convex_region,
        general_position=general_position,
        box_region=box_region,
        scale=scale,
        distance=distance,
        site_scales=site_scales,
        region=region,
    )
    return _made_by(lambda pick: make_problem(pick, kind)).filter(kind.admits)
