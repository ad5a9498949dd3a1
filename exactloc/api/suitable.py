"""`suitable_land`, and the `SuitableLand` that it gives."""

import html
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exactloc.api.drawable import Drawable
from exactloc.api.enclosure import enclose, read_share
from exactloc.boxes.budget import WORK_LIMIT, Budget, require_problem
from exactloc.errors import InputError, notice, option
from exactloc.exact.surd import ZERO
from exactloc.files import FilePath
from exactloc.geometry.approximate.thumbnail import land, thumbnail
from exactloc.geometry.sets.region import Region
from exactloc.model.enclosed import EnclosedWithLand
from exactloc.model.near_best import within_a_share
from exactloc.model.problem import Problem
from exactloc.present.measuring.nearby import longer_side
from exactloc.present.text.suitable import area_between, summary
from exactloc.progress import showing_progress

SHARE_IN_DOUBT = mpq(1, 100)


@dataclass(frozen=True, repr=False)
class SuitableLand:
    """The land that meets a problem's requirements. Its border is curved, so it is given between
    two polygonal regions, which are proved."""

    problem: Problem
    """With `within`, its last requirements are those that the share came to."""
    inner: Region | None
    """Every point of it meets the requirements. None if no area is proved to."""
    outer: Region
    """Every point that meets them is in it."""
    within: mpq | None
    reached: bool
    """Whether the two areas are as close as was aimed at."""

    @property
    def area(self) -> tuple[mpq, mpq]:
        """At least and at most, in the problem's own unit."""
        return self.inner.area if self.inner else ZERO, self.outer.area

    def summary(self, *, full: bool = False) -> str:
        """What `exactloc solve` prints. `full` lists every part, as --all does."""
        return summary(self.problem, self.inner, self.outer, self.within, self.reached, full=full)

    def plot(self, axes: Any = None, *, title: str | None = None) -> Any:
        """The map, with the outer region, and each criterion's best place."""
        optima, own_title = to_draw(self)
        return optima.plot(axes, title=title or own_title)

    def page(self, path: FilePath | None = None, *, title: str | None = None) -> str:
        """Likewise, as `Answer.page`."""
        optima, own_title = to_draw(self)
        return optima.page(path, title=title or own_title)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        from exactloc.present.gis.geojson import land_collection  # shapely is slow to import

        return land_collection(self.problem, self.inner, self.outer, self.reached)

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        return f"<SuitableLand: {area_between(*self.area, self.problem.metres)}>"

    def _repr_html_(self) -> str:
        picture = thumbnail([land(self.outer.rings)], "the land that would do") or ""
        return f"{picture}<pre>{html.escape(str(self))}</pre>"


def suitable_land(
    problem: Problem,
    *,
    within: object = None,
    slack: object = None,
    work_limit: int = WORK_LIMIT,
    progress: bool = False,
) -> SuitableLand:
    """All the land that meets the requirements. The problem needs no criteria.

    `within` is a share, such as "5%". Each criterion must then be within that share of its best.
    `slack` is the share of the area that may stay in doubt, which is at most 1% by default.
    `work_limit` and `progress` are as for `enclose`.

    >>> problem = Problem([(0, 0)], [], [(0, 0), (4, 0), (0, 4)], requirements="anticenter>=2")
    >>> suitable_land(problem)  # 8 - π
    <SuitableLand: 4.858>
    """
    from exactloc.enclosing.suitable import enclose_land  # numpy is slow to import

    require_problem(problem, needs_criteria=within is not None)
    share, aim = read_share(within, "within"), read_share(slack) or SHARE_IN_DOUBT
    with showing_progress() if progress else nullcontext():
        if share is not None:
            problem = _near_the_best(problem, share, work_limit)
        elif problem.is_on_the_plane and not problem.requirements:
            raise InputError("with no requirement, all of the plane would do")
        inner, outer, reached = enclose_land(problem, aim, Budget(work_limit).limit)
    return SuitableLand(problem, inner, outer, share, reached)


class _OptimaWithLand(EnclosedWithLand, Drawable):
    """It is only ever drawn."""


def to_draw(suitable: SuitableLand) -> tuple[_OptimaWithLand, str]:
    """The land with the optima in it, and a title.

    With no criteria, the requirements' own show where each is met most amply.
    """
    problem = suitable.problem
    criteria = problem.criteria or dict.fromkeys(own.criterion for own in problem.requirements)
    shown = problem.replace(criteria=list(criteria))
    if problem.is_on_the_plane:
        box = suitable.outer.bounds
        shown = shown.replace(region=box.grown(longer_side(box) / 10).corners())
    area = area_between(*suitable.area, problem.metres)
    optima = _OptimaWithLand(**vars(enclose(shown, each=True)), land=suitable.outer.polygons)
    return optima, f"Land that meets the requirements: {area}"


def _near_the_best(problem: Problem, share: mpq, work_limit: int) -> Problem:
    enclosure = enclose(problem, digits=12, each=True, work_limit=work_limit)
    added = []
    for objective, optimum in zip(problem.objectives, enclosure.optima, strict=True):
        if optimum.upper is None:
            raise InputError(
                f"no feasible location was found, nor ruled out, so there is no best to be near. A "
                f"higher {option('work_limit')} may find one"
            )
        if (optimum.upper - optimum.lower) * 1000 > share * abs(optimum.upper) > 0:
            notice(f"the best of {optimum.criterion} is known only roughly; the best found is used")
        added.append(within_a_share(objective, optimum.upper, share, problem.metres))
    return problem.replace(requirements=[*problem.requirements, *added])
