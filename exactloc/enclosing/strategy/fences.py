"""Narrowing the doubt about the feasible land, until it is a small share of that land's area."""

from itertools import count

import numpy as np

from exactloc.boxes.arrays import Floats, Indices
from exactloc.enclosing.proved.fences import Fences
from exactloc.enclosing.strategy.effort import Effort
from exactloc.geometry.kernel.rings import signed_area
from exactloc.progress import track

_FOR_CUTTING_A_BOX = 25
_FEW_BOXES, _FINEST_SHARE = 600, 1e-6
"""While there are so few boxes it goes on, up to this share, since that takes no time."""


def narrow(fences: Fences, share: float, negligible: float, effort: Effort) -> bool:
    """Whether the doubt seems to be within the share, or below an area of the sheet that is
    negligible. The cutting that is to follow is paid for."""
    is_enough = _split_until(fences, share, negligible, effort)
    effort.spent += _FOR_CUTTING_A_BOX * fences.plots.count
    return is_enough


def _split_until(fences: Fences, share: float, negligible: float, effort: Effort) -> bool:
    for _ in track(count(), "bounds", 4):
        doubts, area = _doubts_and_area(fences)
        is_enough = doubts.sum() <= max(share * area, negligible)
        is_fine = doubts.sum() <= max(_FINEST_SHARE * area, negligible)
        if is_enough and (is_fine or fences.plots.count > _FEW_BOXES):
            return True
        room = effort.left / _FOR_CUTTING_A_BOX - fences.plots.count
        wanted = _most_doubtful(fences, doubts)[: max(int(room / 4), 0)]
        chosen = effort.splittable(fences.survey, fences.plots, wanted) if len(wanted) else wanted
        if not len(chosen):
            return bool(is_enough)
        fences.split(chosen)
    raise AssertionError


def _doubts_and_area(fences: Fences) -> tuple[Floats, float]:
    """In units of the sheet: about how much of each box is in doubt, and how much land is sure."""
    plots, outer, inner = fences.plots, fences.outer.shares, fences.inner.shares
    areas = 4 * plots.squares.half.astype(float) ** 2
    doubts = np.minimum((outer - inner).clip(0).sum(axis=0), outer.min(axis=0))
    sure = (1 - (1 - inner).sum(axis=0)).clip(0) * areas
    for box in np.flatnonzero(~plots.are_inland() & (sure > 0)).tolist():
        shore = plots.shores[box]
        land = sum(map(signed_area, shore.region.rings)) / (shore.box.right - shore.box.left) ** 2
        sure[box] *= float(land)
    return doubts * areas, float(sure.sum())


def _most_doubtful(fences: Fences, doubts: Floats) -> Indices:
    """The boxes that have half of the doubt between them, the worst first."""
    doubts = np.where(fences.plots.squares.can_be_split(fences.survey.precision), doubts, 0)
    order = (-doubts).argsort(kind="stable")
    before = doubts[order].cumsum() - doubts[order]
    worst: Indices = order[before < doubts.sum() / 2]
    return worst
