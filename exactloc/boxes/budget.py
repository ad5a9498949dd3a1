"""When to prune, how finely, and when to give up."""

from collections.abc import Iterable
from dataclasses import dataclass

from exactloc.errors import InputError, LimitError, in_flags, option, unknown
from exactloc.geometry.kernel.form import Form
from exactloc.model.exactness import require_exact
from exactloc.model.problem import Problem

METHODS = ("auto", "paper", "pruned")

WORK_LIMIT = 1_000_000
"""The default. At this limit a solve stays within 2 GB."""

_BITS_OF_A_SHORT_NUMBER = 1_000
_MOST_SITES_FOR_PAPER = 12
_MOST_RAYS_FOR_PAPER = 32
_MOST_VERTICES_FOR_PAPER = 2_000


def require_problem(problem: object, *, needs_criteria: bool = True) -> None:
    if not isinstance(problem, Problem):
        raise TypeError(f"expected a Problem, not {type(problem).__name__}; see load_problem")
    if needs_criteria and not problem.criteria:
        way = "`exactloc solve` alone" if in_flags() else "suitable_land(problem)"
        raise InputError(
            f"there are no criteria; give at least one, such as 'center'. Without one, {way} "
            "gives the land that meets the requirements"
        )


def wants_pruning(problem: Problem, method: str) -> bool:
    require_problem(problem)
    require_exact(problem, each=True)
    if method not in METHODS:
        raise unknown("method", method, METHODS)
    if method != "auto":
        return method == "pruned"
    if sum(map(len, problem.region.rings)) > _MOST_VERTICES_FOR_PAPER:
        return True
    groups = {*problem.counted, *(objective.inhabitants for objective, _ in problem.constraints)}
    if len(problem.sites) > 20 * _MOST_SITES_FOR_PAPER:
        return True
    places = sum(len(group.places) for group in groups)
    rays = places * problem.metric.sectors
    return places > _MOST_SITES_FOR_PAPER or rays > _MOST_RAYS_FOR_PAPER


@dataclass
class Budget:
    """Counts the work of one solve: boxes bounded, exact cuts, and the size of what is kept."""

    limit: int = WORK_LIMIT
    spent: int = 0
    weight: int = 1
    """How many times each unit counts, for the length of the numbers."""
    leaf_pairs: int = 8
    """A box is solved exactly once no more pairs of sites than this can change places in it."""
    patch_pairs: int = 28
    """A box with more pairs than this in its contests is first cut along their bisectors."""
    least_depth: int = 0
    """Tests raise this, so that even a tiny problem is cut into many boxes."""

    def __post_init__(self) -> None:
        if self.limit < 1:
            raise InputError(f"the work limit must be at least 1, not {self.limit}")

    def weigh(self, forms: Iterable[Form]) -> None:
        """Hear of the criteria on some cells. Arithmetic slows with the square of their length."""
        numbers = (number for form in forms for number in form)
        bits = max(
            (n.numerator.bit_length() + n.denominator.bit_length() for n in numbers), default=0
        )
        self.weight = max(self.weight, (bits // _BITS_OF_A_SHORT_NUMBER) ** 2)

    def spend(self, units: int, holding: int = 0) -> None:
        """`holding` is for memory that is in use now but will be given back."""
        self.spent += units * self.weight
        if self.spent + holding > self.limit:
            enclosing = "--enclose" if in_flags() else "enclose(problem)"
            raise LimitError(
                f"stopped at the work limit of {self.limit:,} units: {self._cause()}. To go on, "
                f"raise {option('work_limit')}; time and memory grow in proportion. Or ask for "
                f"proved bounds, which are quick, with {enclosing}"
            )

    def _cause(self) -> str:
        if self.weight == 1:
            return "the answer, or the part of the region that cannot be ruled out, is very large"
        return (
            f"the problem's numbers are so long that each step counts {self.weight:,} times, and "
            "rounding them would help"
        )
