"""A shortlist's candidates, on the map or beside the trade-off curve."""

from collections.abc import Callable, Sequence
from typing import Any

from exactloc.present.figure.canvas import AxesPoint
from exactloc.present.figure.names import Name
from exactloc.present.text.candidates import Candidate

_ALLOWED: dict[str, Any] = {"marker": "d", "color": "#4B2991", "label": "candidates"}
_BARRED: dict[str, Any] = {"marker": "x", "color": "#B0003A", "label": "candidates not allowed"}


def draw_candidates(
    axes: Any, candidates: Sequence[Candidate], at: Callable[[Candidate], AxesPoint]
) -> list[Name]:
    """Gives their names, which are yet to be written."""
    allowed = [candidate for candidate in candidates if candidate.is_allowed]
    barred = [candidate for candidate in candidates if not candidate.is_allowed]
    names: list[Name] = []
    for own, style in ((allowed, _ALLOWED), (barred, _BARRED)):
        if own:
            axes.plot(*zip(*map(at, own), strict=True), ls="none", ms=6, mew=1.6, zorder=8, **style)
            names += (Name(each.name, at(each), style["color"], is_needed=True) for each in own)
    return names
