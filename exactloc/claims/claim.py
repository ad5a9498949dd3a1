"""A statement about problems that can be checked exactly on any one of them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from exactloc.claims.instance import Instance
from exactloc.generators.problems import Kind
from exactloc.model.problem import Problem
from exactloc.pickling import set_renamed_state

Objections: TypeAlias = Iterator[str]
"""What a test yields: a sentence for each way in which the claim fails. None means it holds."""


class Hypothesis(NamedTuple):
    words: str
    holds: Callable[[Instance], object]


class Outcome(NamedTuple):
    """`holds` is None where the claim does not apply. `reason` says why, or how it fails."""

    holds: bool | None
    reason: str = ""


@dataclass(frozen=True)
class Claim:
    """One of the paper's statements, or a correction of one, in our words."""

    id: str
    where: str
    statement: str
    test: Callable[[Instance], Objections] = field(repr=False)
    conditions: tuple[Hypothesis, ...] = field(default=(), repr=False)
    kind: Kind = field(default=Kind(max_sites=4, max_criteria=1), repr=False)
    """The problems to search."""
    proof: Callable[[], bool] | None = field(default=None, repr=False)
    """A symbolic proof. The test then ties the proved formula to the code."""
    recorded_true: bool = True
    corrected_by: str | None = None
    """For a statement that is wrong as printed, the id of the claim that replaces it."""
    any_distance: bool = field(default=False, repr=False)
    """Otherwise a claim whose `kind` has squared distances is about those alone."""
    instances: int = field(default=50, repr=False)
    """How many problems to search, unless told. A claim that is dear to check has fewer."""

    __setstate__ = set_renamed_state

    @property
    def hypotheses(self) -> tuple[str, ...]:
        return tuple(hypothesis.words for hypothesis in self.conditions)

    def check(self, problem: Problem) -> Outcome:
        """Check the claim, exactly, on one problem."""
        return check_on(self, Instance(problem))


def check_on(claim: Claim, instance: Instance) -> Outcome:
    if instance.problem.requirements or any(c.group for c in instance.problem.criteria):
        return Outcome(None, "it needs one population for all the criteria, and no requirements")
    is_about_squares = claim.kind.metric.is_default and not claim.any_distance
    if is_about_squares and not instance.problem.metric.is_default:
        return Outcome(None, "it needs squared distances")
    for words, holds in claim.conditions:
        if not holds(instance):
            return Outcome(None, f"it needs {words}")
    objection = next(claim.test(instance), None)
    return Outcome(True) if objection is None else Outcome(False, objection)
