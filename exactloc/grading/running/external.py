"""Run someone else's solver, and say how it went wrong, if it did."""

import json
import re
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from decimal import Decimal

from exactloc.boxes.budget import WORK_LIMIT
from exactloc.deadline import time_limit
from exactloc.errors import InputError, quoted
from exactloc.files import decode
from exactloc.grading.leeway import Leeway
from exactloc.grading.referee import Referee
from exactloc.grading.report import float_advice
from exactloc.grading.running.runs import Failure, Runner
from exactloc.grading.submission import read_submission
from exactloc.json_format.problems import encode_problem
from exactloc.model.exactness import why_not_exact
from exactloc.model.problem import Problem

_WORK_FOR_AN_ENCLOSURE = 150_000
"""A few seconds, so that a flat optimum is soon given up as undecided."""


def doubles_json(problem: Problem) -> str:
    """The problem with every coordinate and weight as a JSON number, in full.

    The numbers must be doubles. Any JSON library then reads just the value that exactloc does.
    """
    text = json.dumps(encode_problem(problem, lambda value: f"<{Decimal(float(value)):f}>"))
    return re.sub(r'"<([-0-9.]+)>"', r"\1", text) + "\n"


def _unsupervised() -> AbstractContextManager[Callable[[], bool]]:
    return nullcontext(lambda: False)


@dataclass
class ExternalSolver:
    runner: Runner
    timeout: float
    leeway: Leeway
    each: bool
    slowest: float = 0.0
    """The most seconds that a run has taken to end by itself."""
    graded: set[str] = field(default_factory=set)
    """The parts of answers that have been graded so far."""
    ungraded: set[str] = field(default_factory=set)
    undecided: int = 0
    """How many answers could be neither passed nor failed."""
    supervision: Callable[[], AbstractContextManager[Callable[[], bool]]] = _unsupervised
    """It surrounds each run, and gives a test of whether the run is no longer wanted."""

    def learn_from(self, copy: "ExternalSolver") -> None:
        """Count the runs of a copy as this one's own."""
        self.slowest = max(self.slowest, copy.slowest)
        self.graded |= copy.graded
        self.ungraded |= copy.ungraded
        self.undecided += copy.undecided

    def failure_on(self, problem: Problem, timeout: float | None = None) -> Failure | None:
        """None if it passes, or is undecided."""
        with self.supervision() as is_unwanted:
            ran = self.runner.run(doubles_json(problem), timeout or self.timeout, is_unwanted)
        if isinstance(ran, Failure):
            return ran
        output, seconds = ran
        self.slowest = max(self.slowest, seconds)
        try:
            with time_limit(self.timeout):
                submission = read_submission(decode(output), problem)
        except InputError as error:
            shown = quoted(output[:1000].decode(errors="replace"))
            return Failure("garbage", f"Its output, {shown}, is not an answer: {error}")
        work_limit = _WORK_FOR_AN_ENCLOSURE if why_not_exact(problem, self.each) else WORK_LIMIT
        grade = Referee(problem, self.each, work_limit=work_limit).grade(submission, self.leeway)
        if grade.is_undecided:
            self.undecided += 1
            return None
        for finding in grade.findings:
            part, _, _ = finding.subject.partition("[")
            if finding.is_graded:
                self.graded.add(part)
            else:
                self.ungraded.add(part)
        if grade.passed:
            return None
        lines = [str(own) for own in grade.findings if not own.ok or own.kind == "advice"]
        if submission.has_decimals and self.leeway.is_exact:
            lines.append(float_advice())
        return Failure("wrong", "\n".join(lines))
