"""What the page says of a place besides its readings: its zone, its parcel and who is near it."""

from typing import Any

from gmpy2 import mpq

from exactloc.errors import printable
from exactloc.model.problem import Problem
from exactloc.present.page.plane import Plane
from exactloc.present.text.land_use import zone_text
from exactloc.present.text.remarks import count_heading, counted_groups

_FAR = mpq(10**200)


def land_use(problem: Problem, plane: Plane) -> dict[str, Any]:
    """`counts` has an entry for each group in use, or none."""
    return {
        "zones": [
            {"words": zone_text(zone, problem), "rings": plane.rings(zone.rings)}
            for zone in problem.zones
        ],
        "parcels": [
            {"name": printable(parcel.name), "rings": plane.rings(parcel.rings)}
            for parcel in problem.parcels
        ],
        "counts": [
            {
                "heading": " ".join(count_heading(problem, name, group)),
                "reach": _reach(problem, plane),
                "unit": float(group.unit),
            }
            for name, group in counted_groups(problem).items()
        ],
    }


def _reach(problem: Problem, plane: Plane) -> float:
    """The distance that is counted within, as the page measures distances."""
    assert problem.counting_distance is not None
    metric = problem.metric
    return float(
        min((problem.counting_distance / plane.unit) ** metric.power / metric.steepest, _FAR)
    )
