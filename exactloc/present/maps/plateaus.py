"""A plateau in words: an area that ties, since existing facilities serve those who decide it."""

from collections.abc import Sequence

from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.rings import Polygon, signed_area
from exactloc.model.enclosed import EnclosedOptimum
from exactloc.model.objective import Objective, values_before
from exactloc.model.problem import Problem
from exactloc.model.readings import area_text
from exactloc.present.text.readings import Reader
from exactloc.present.text.words import Places


def plateau_sentence(
    optimum: EnclosedOptimum, drawn: Sequence[Polygon], objective: Objective, problem: Problem
) -> str:
    """Nothing, unless its boxes as `drawn` are worth calling an area, and its slack is small."""
    slack = optimum.slack
    if not problem.existing or slack is None or not optimum.reached:
        return ""
    area = sum((signed_area(ring) for polygon in drawn for ring in polygon), ZERO)
    if 1000 * area < problem.region.area:
        return ""
    (before,) = values_before([objective])
    if 100 * slack > max(before, -before, abs(optimum.lower)):
        return ""
    reader = Reader(objective, problem, Places(problem))
    return (
        f"A plateau of about {area_text(area, problem.metres, 2)} does as well as the best for "
        f"{reader.label or reader.name}, to within {reader.change(slack, [optimum.lower + slack])}."
    )
