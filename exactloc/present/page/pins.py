"""A shortlist's candidates, as the pins that a page starts with."""

from typing import Any

from exactloc.errors import first_few, printable
from exactloc.present.maps.scene import Scene
from exactloc.present.maps.wording import BEATEN, requirement_words
from exactloc.present.page.plane import Plane
from exactloc.present.text.candidates import Candidate
from exactloc.present.text.land_use import why_outside
from exactloc.present.text.words import shortened


def pin(candidate: Candidate, scene: Scene, plane: Plane) -> dict[str, Any]:
    """Its verdict is the shortlist's own, and is not worked out again in floats."""
    allowed = candidate.is_allowed
    words = _standing(candidate, scene) if allowed else _fault(candidate, scene)
    return {
        "name": printable(candidate.name),
        "at": plane(candidate.at),
        "verdict": {"isAllowed": allowed, "words": words},
    }


def _standing(candidate: Candidate, scene: Scene) -> str:
    best = "a best compromise" if len(scene.problem.criteria) > 1 else "a best place"
    if candidate.efficient:
        return best if scene.is_exact else f"{best}, within the slack"
    if candidate.within_rounding:
        return f"within rounding of {best}"
    if candidate.beaten_by:
        return f"allowed, but beaten by {first_few(candidate.beaten_by, 2, shortened)}"
    return BEATEN


def _fault(candidate: Candidate, scene: Scene) -> str:
    problem = scene.problem
    if not candidate.in_region:
        return why_outside(problem, candidate.at).removeprefix("forbidden: ")
    stated = zip(problem.requirements, requirement_words(problem), strict=True)
    broken = (f"“{words}”" for requirement, words in stated if requirement in candidate.breaks)
    return f"breaks {' and '.join(broken)}"
